package org.nonprobj.internal.files;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.Spelling;

/** The rows of a file whose columns have types, one at a time. */
interface Cases extends Closeable {
  /** Starts on a file, which the caller closes. The encoding is the user's, in place of its own. */
  @FunctionalInterface
  interface Opener {
    Cases open(Source source, Binary in, @Nullable Charset encoding) throws IOException;
  }

  /** Writes a cell as text. */
  static String spelled(Object cell) {
    if (cell instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    }
    return cell instanceof Double number ? Spelling.label(number) : cell.toString();
  }

  List<StoredVariable> variables();

  /**
   * Moves to the next row, and says whether there is one.
   *
   * @param wanted the same for every row: the columns whose cells will each be taken once
   */
  boolean next(int[] wanted) throws IOException;

  /** Takes a Double, a Boolean, a String, or null for a cell that is missing or declared so. */
  @Nullable Object cell(int column) throws IOException;

  @Override
  default void close() throws IOException {}
}
