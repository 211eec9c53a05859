package org.nonprobj.internal.files;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.nonprobj.internal.table.Column;

/** A file's rows, ready to be written in some format with columns of numbers added. */
@FunctionalInterface
interface Copy {
  /**
   * A column to add.
   *
   * @param name legal in every format, and not taken in any case
   * @param values one for each row; NaN is missing
   */
  record Added(String name, String title, double[] values) {
    StoredColumn column() {
      return new StoredColumn(
          new StoredVariable(name, title, Map.of()), new Column.Numeric(values));
    }
  }

  /** Writes the copy, and leaves the stream open. The first of the columns is the weight. */
  void write(List<Added> added, OutputStream bytes) throws IOException;
}
