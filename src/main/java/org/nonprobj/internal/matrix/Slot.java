package org.nonprobj.internal.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Columns of a model matrix of which each row fills at most one: the intercept, a number, a factor,
 * or a factor times a number. The arrays are shared and never written.
 *
 * @param label the term, for messages
 * @param levels each code's label, for messages
 * @param columnOfCode each code's column in the matrix, or -1 where it has none
 * @param codes each row's code; null when every row has code 0
 * @param values each row's value; null when every row has value 1
 */
public record Slot(
    String label,
    List<String> levels,
    int[] columnOfCode,
    int @Nullable [] codes,
    double @Nullable [] values)
    implements Serializable {
  static Slot numeric(String name, int column, double[] values) {
    return new Slot(name, List.of(name), new int[] {column}, null, values);
  }

  boolean lacks(int row) {
    return code(row) < 0 || Double.isNaN(value(row));
  }

  int code(int row) {
    return codes == null ? 0 : codes[row];
  }

  double value(int row) {
    return values == null ? 1 : values[row];
  }

  int size() {
    return columnOfCode.length;
  }

  boolean intercept() {
    return codes == null && values == null;
  }

  /** Returns the column that a row fills, or -1. */
  int column(int row) {
    return columnOfCode[code(row)];
  }

  IntStream columns() {
    return Arrays.stream(columnOfCode).filter(column -> column >= 0);
  }

  /** Adds each code's sum to its column's, in sums by column that start at a given place. */
  void addToColumns(double[] byCode, double[] into, int at) {
    for (int code = 0; code < byCode.length; code++) {
      if (columnOfCode[code] >= 0) {
        into[at + columnOfCode[code]] += byCode[code];
      }
    }
  }

  Slot renumbered(IntUnaryOperator number) {
    int[] columns =
        Arrays.stream(columnOfCode).map(c -> c < 0 ? -1 : number.applyAsInt(c)).toArray();
    return new Slot(label, levels, columns, codes, values);
  }

  Slot rows(int[] rows) {
    return new Slot(
        label,
        levels,
        columnOfCode,
        codes == null ? null : Vectors.gather(codes, rows),
        values == null ? null : Vectors.gather(values, rows));
  }

  Slot rows(int from, int to) {
    return new Slot(
        label,
        levels,
        columnOfCode,
        codes == null ? null : Arrays.copyOfRange(codes, from, to),
        values == null ? null : Arrays.copyOfRange(values, from, to));
  }

  boolean sameAs(Slot other) {
    return Arrays.equals(columnOfCode, other.columnOfCode)
        && Arrays.equals(codes, other.codes)
        && Arrays.equals(values, other.values);
  }
}
