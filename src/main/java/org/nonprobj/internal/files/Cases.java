package org.nonprobj.internal.files;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a file whose columns have types, one at a time. */
interface Cases extends Closeable {
  /** Opens a file; the encoding is the user's, in place of the file's own. */
  @FunctionalInterface
  interface Opener {
    Cases open(Source source, @Nullable Charset encoding) throws IOException;
  }

  List<Variable> variables();

  /**
   * Moves to the next row, and says whether there is one. Each wanted cell becomes a Double, a
   * Boolean, a String, or null if it is missing or declared so.
   *
   * @param wanted the same for every row
   */
  boolean next(boolean[] wanted, @Nullable Object[] cells) throws IOException;
}
