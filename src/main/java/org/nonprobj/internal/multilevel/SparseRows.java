package org.nonprobj.internal.multilevel;

import java.util.Arrays;

/** A growing list of sparse rows. Row i has the entries from start[i] to start[i + 1]. */
final class SparseRows {
  final int[] start;
  int[] columns = new int[1024];
  double[] values = new double[1024];
  int count;

  private final int[] table;
  private int end;
  private long hash;

  SparseRows(int most) {
    start = new int[most + 1];
    table = new int[4 * Integer.highestOneBit(most)];
  }

  /** Adds an entry to the open row, to the right of those it has. */
  void add(int column, double value) {
    if (end == columns.length) {
      int capacity = Math.addExact(end, end / 2);
      columns = Arrays.copyOf(columns, capacity);
      values = Arrays.copyOf(values, capacity);
    }
    columns[end] = column;
    values[end++] = value;
    hash += column + Double.doubleToRawLongBits(value);
    hash = (hash ^ (hash >>> 32)) * 0x9e3779b97f4a7c15L;
  }

  /**
   * Closes the open row and returns its number. If an equal row lies at {@code since} or later, the
   * open row is dropped in its favour.
   */
  int close(int since) {
    int at = (int) (((hash + since) * 0x9e3779b97f4a7c15L) >>> 33) & (table.length - 1);
    hash = 0;
    // A place that holds a row from before `since` counts as free.
    for (; table[at] > since; at = (at + 1) & (table.length - 1)) {
      int from = start[table[at] - 1];
      int to = start[table[at]];
      if (Arrays.equals(values, from, to, values, start[count], end)
          && Arrays.equals(columns, from, to, columns, start[count], end)) {
        end = start[count];
        return table[at] - 1;
      }
    }
    start[++count] = end;
    table[at] = count;
    return count - 1;
  }
}
