package org.nonprobj.internal.table;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Table;

/** Gives other packages the frame inside a {@link Table}, which the public API does not show. */
public final class Tables {
  private static volatile @Nullable Access access;

  private record Access(Function<Table, Frame> frame, Function<Frame, Table> table) {}

  private Tables() {}

  /** Takes the two conversions from {@link Table}, as that class is initialised. */
  public static void register(Function<Table, Frame> frame, Function<Frame, Table> table) {
    access = new Access(frame, table);
  }

  /** Returns a table's frame. */
  public static Frame frame(Table table) {
    return access().frame().apply(table);
  }

  /** Returns a table of a frame. */
  public static Table table(Frame frame) {
    return access().table().apply(frame);
  }

  private static Access access() {
    try {
      MethodHandles.lookup().ensureInitialized(Table.class);
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
    return Objects.requireNonNull(access);
  }
}
