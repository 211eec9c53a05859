package org.nonprobj.internal.access;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.List;
import org.nonprobj.Csv;
import org.nonprobj.MrpmmResult;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.design.DesignColumns;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Frame;

/**
 * Opens the public classes to the library's other packages. Their own members for this are not
 * public, so that no internal type shows in the API, and they need not know of this class.
 */
public final class Internals {
  private Internals() {}

  /** Returns a table's frame. */
  public static Frame frame(Table table) {
    return field(table, "frame", Frame.class);
  }

  /** Returns a table of a frame. */
  public static Table table(Frame frame) {
    return wrap(frame, Table.class);
  }

  /** Returns what a fit is asked for. */
  public static Request request(Nonprob nonprob) {
    return field(nonprob, "request", Request.class);
  }

  /** Returns what a design was told. */
  public static DesignColumns columns(SurveyDesign design) {
    return field(design, "columns", DesignColumns.class);
  }

  /** Returns what is said about a file. */
  public static ReadOptions settings(Csv.Options options) {
    return field(options, "settings", ReadOptions.class);
  }

  /** Returns all that is behind a result. */
  public static Fitted fitted(NonprobResult result) {
    return field(result, "fitted", Fitted.class);
  }

  /** Returns the result of a fit. */
  public static NonprobResult result(Fitted fitted) {
    return wrap(fitted, NonprobResult.class);
  }

  /** Returns the warnings of a result, with their options as data. */
  public static List<Notice> notices(MrpmmResult result) {
    return List.of(field(result, "notices", Notice[].class));
  }

  private static <T> T field(Object holder, String name, Class<T> type) {
    try {
      Field field = holder.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return type.cast(field.get(holder));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  private static <T> T wrap(Object content, Class<T> type) {
    try {
      Constructor<T> constructor = type.getDeclaredConstructor(content.getClass());
      constructor.setAccessible(true);
      return constructor.newInstance(content);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(type.getName(), e);
    }
  }
}
