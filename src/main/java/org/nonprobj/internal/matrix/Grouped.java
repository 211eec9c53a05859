package org.nonprobj.internal.matrix;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Sums by group, added to an array from a given place. A row's code is its group, or -1 for none;
 * null codes put every row in group 0.
 */
public final class Grouped {
  private Grouped() {}

  /** Adds each group's Σ v. */
  public static void addSums(double[] v, int @Nullable [] codes, double[] into, int at) {
    if (codes == null) {
      into[at] += BlockKernels.sum(v, v.length);
      return;
    }
    for (int i = 0; i < v.length; i++) {
      if (codes[i] >= 0) {
        into[at + codes[i]] += v[i];
      }
    }
  }

  /** Adds Σ v for each pair of groups of two splits, row after row of {@code width} cells. */
  public static void addTable(
      double[] v,
      int @Nullable [] rows,
      int @Nullable [] columns,
      int width,
      double[] into,
      int at) {
    if (rows == null || columns == null) {
      addSums(v, rows == null ? columns : rows, into, at);
      return;
    }
    for (int i = 0; i < v.length; i++) {
      if (rows[i] >= 0 && columns[i] >= 0) {
        into[at + rows[i] * width + columns[i]] += v[i];
      }
    }
  }

  /** Adds each group's Σ v·x, group after group. */
  public static void addTotals(
      ModelMatrix x, double[] v, int @Nullable [] codes, double[] into, int at) {
    int p = x.columns();
    for (Slot slot : x.slots()) {
      double[] values = slot.values();
      int[] levels = slot.codes();
      int[] columns = slot.columnOfCode();
      if (codes == null && levels == null) {
        into[at + columns[0]] +=
            values == null ? BlockKernels.sum(v, v.length) : Vectors.dot(v, values, v.length);
        continue;
      }
      double[] terms = values == null ? v : Vectors.times(v, values);
      if (codes == null && levels != null) {
        double[] byLevel = new double[columns.length];
        BlockKernels.scatter(terms, levels, terms.length, byLevel, 0, 1);
        slot.addToColumns(byLevel, into, at);
      } else if (codes != null) {
        for (int i = 0; i < terms.length; i++) {
          int column = columns[levels == null ? 0 : levels[i]];
          if (codes[i] >= 0 && column >= 0) {
            into[at + codes[i] * p + column] += terms[i];
          }
        }
      }
    }
  }

  /** Adds the lower triangle of Σ w·xx' for dense columns, in a square of their number. */
  public static void addGram(List<double[]> columns, double[] w, double[] into, int at) {
    int size = columns.size();
    // The kernels count columns from 1.
    double[][] x = new double[size + 1][];
    for (int j = 0; j < size; j++) {
      x[j + 1] = columns.get(j);
    }
    for (int j = 0; j < size; j += 2) {
      double[] first = Vectors.times(w, x[j + 1]);
      int row = at + j * size - 1;
      if (j + 1 < size) {
        BlockKernels.pairedDots(
            first, Vectors.times(w, x[j + 2]), x, j + 3, 0, w.length, into, row, row + size);
      } else {
        BlockKernels.dots(first, x, j + 2, 0, w.length, into, row);
      }
    }
  }
}
