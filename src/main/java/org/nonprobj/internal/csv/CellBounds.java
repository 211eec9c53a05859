package org.nonprobj.internal.csv;

import java.util.Arrays;

/** Where the wanted cells of some rows stand in a window. It is used again for later rows. */
final class CellBounds {
  private final int[] columns;
  private byte[] bytes = new byte[0];
  // Column after column, each with room for as many rows as `lines`.
  private int[] bounds = new int[0];
  private int[] lines = new int[0];
  private int rows;
  private int firstRow;
  private long firstLine;

  /** Prepares for the cells at these positions of a record. */
  CellBounds(int[] columns) {
    this.columns = columns;
  }

  /** Takes the rows that start before {@code until}. */
  void fill(Records records, int until, RowCounter counter) {
    bytes = records.bytes();
    long base = records.nextLine();
    int row = 0;
    while (records.position() < until && records.next()) {
      if (counter.accept(records)) {
        if (row == lines.length) {
          grow();
        }
        int step = 2 * lines.length;
        int at = 2 * row;
        for (int column : columns) {
          bounds[at] = records.start(column);
          bounds[at + 1] = records.end(column);
          at += step;
        }
        lines[row++] = (int) (records.line() - base);
      }
    }
    rows = row;
  }

  /** Sets the row, from 0, and the line of the file at which the block starts. */
  void place(int row, long line) {
    firstRow = row;
    firstLine = line;
  }

  int rows() {
    return rows;
  }

  int row(int index) {
    return firstRow + index;
  }

  long line(int index) {
    return firstLine + lines[index];
  }

  byte[] bytes() {
    return bytes;
  }

  /** Returns where a cell starts, as {@link Records#start} does. */
  int start(int column, int index) {
    return bounds[2 * (column * lines.length + index)];
  }

  int end(int column, int index) {
    return bounds[2 * (column * lines.length + index) + 1];
  }

  String cell(int column, int index) {
    return Records.text(bytes, start(column, index), end(column, index));
  }

  private void grow() {
    int old = lines.length;
    // An odd size keeps the columns from meeting in the processor's cache.
    lines = Arrays.copyOf(lines, (old + old / 2 + 2) | 1);
    int[] wider = new int[2 * lines.length * columns.length];
    for (int column = 0; column < columns.length; column++) {
      System.arraycopy(bounds, 2 * column * old, wider, 2 * column * lines.length, 2 * old);
    }
    bounds = wider;
  }
}
