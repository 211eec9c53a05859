package org.nonprobj.internal.matrix;

import java.util.Arrays;

/** Reads a model matrix whose gaps are not yet filled. */
public final class GappedRows {
  private GappedRows() {}

  /** Writes one row, dense, with NaN in each column of a term that the row lacks. */
  public static void read(ModelMatrix x, int row, double[] into) {
    Arrays.fill(into, 0, x.columns(), 0);
    for (Slot slot : x.slots()) {
      int code = slot.code(row);
      if (code < 0 || Double.isNaN(slot.value(row))) {
        for (int column : slot.columnOfCode()) {
          if (column >= 0) {
            into[column] = Double.NaN;
          }
        }
      } else if (slot.columnOfCode()[code] >= 0) {
        into[slot.columnOfCode()[code]] = slot.value(row);
      }
    }
  }
}
