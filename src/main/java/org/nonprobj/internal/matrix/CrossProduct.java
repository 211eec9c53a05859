package org.nonprobj.internal.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;

/**
 * Accumulates X'v and X'WX in one flat array, with a table for each pair of slots. A row then costs
 * the square of its slots, however many levels they have.
 *
 * <p>The numeric columns are numbered from 1, after a column of ones that is always summed.
 */
final class CrossProduct {
  private final int columns;
  private final int dense;
  private final double[][] numbers;
  private final int[] denseColumns;
  private final Slot[] factors;
  private final int[] scoreAt;
  private final int denseAt;
  private final int[] withDenseAt;

  /** Where the table of factors f and g ≤ f starts; for g = f it is the diagonal alone. */
  private final int[][] pairAt;

  private final int width;

  CrossProduct(ModelMatrix x, boolean withCurvature) {
    columns = x.columns();
    List<Slot> numeric = new ArrayList<>();
    List<Slot> coded = new ArrayList<>();
    for (Slot slot : x.slots()) {
      if (slot.codes() != null) {
        coded.add(slot);
      } else if (slot.values() != null) {
        numeric.add(slot);
      }
    }
    factors = coded.toArray(new Slot[0]);
    dense = numeric.size() + 1;
    numbers = new double[dense][];
    denseColumns = new int[dense];
    denseColumns[0] = x.intercept();
    for (int j = 1; j < dense; j++) {
      numbers[j] = Objects.requireNonNull(numeric.get(j - 1).values());
      denseColumns[j] = numeric.get(j - 1).columnOfCode()[0];
    }
    scoreAt = new int[factors.length];
    withDenseAt = new int[factors.length];
    pairAt = new int[factors.length][];
    int next = dense;
    for (int f = 0; f < factors.length; f++) {
      scoreAt[f] = next;
      next += factors[f].size();
    }
    denseAt = next;
    width = withCurvature ? placeTables(next + dense * dense) : next;
  }

  private int placeTables(int start) {
    int next = start;
    for (int f = 0; f < factors.length; f++) {
      withDenseAt[f] = next;
      next = Math.addExact(next, Math.multiplyExact(factors[f].size(), dense));
      pairAt[f] = new int[f + 1];
      for (int g = 0; g <= f; g++) {
        pairAt[f][g] = next;
        next =
            Math.addExact(
                next, Math.multiplyExact(factors[f].size(), g == f ? 1 : factors[g].size()));
      }
    }
    return next;
  }

  int width() {
    return width;
  }

  void addScore(int from, int count, double[] v, double[] scratch, double[] into) {
    into[0] += BlockKernels.sum(v, count);
    BlockKernels.dots(v, numbers, 1, dense, from, count, into, 0);
    for (int f = 0; f < factors.length; f++) {
      BlockKernels.scatter(
          scaled(factors[f], v, from, count, scratch), codes(f), from, count, into, scoreAt[f], 1);
    }
  }

  /** The arrays a, b and c are scratch space. */
  void addCurvature(
      int from, int count, double[] w, double[] a, double[] b, double[] c, double[] into) {
    // Two weighted columns at a time, so that each value loaded serves two products.
    for (int j = 0; j < dense; j += 2) {
      double[] first = j == 0 ? w : BlockKernels.multiply(w, numbers[j], from, count, a);
      int row = denseAt + j * dense;
      into[row] += BlockKernels.sum(first, count);
      addWithFactors(first, j, from, count, c, into);
      if (j + 1 == dense) {
        BlockKernels.dots(first, numbers, 1, dense, from, count, into, row);
      } else {
        double[] second = BlockKernels.multiply(w, numbers[j + 1], from, count, b);
        into[row + dense] += BlockKernels.sum(second, count);
        BlockKernels.pairedDots(
            first, second, numbers, 1, j + 2, from, count, into, row, row + dense);
        addWithFactors(second, j + 1, from, count, c, into);
      }
    }
    for (int f = 0; f < factors.length; f++) {
      double[] weighted = scaled(factors[f], w, from, count, a);
      if (factors[f].values() != null) {
        BlockKernels.scatter(
            scaled(factors[f], weighted, from, count, b),
            codes(f),
            from,
            count,
            into,
            pairAt[f][f],
            1);
      }
      for (int g = 0; g < f; g++) {
        BlockKernels.tabulate(
            scaled(factors[g], weighted, from, count, b),
            codes(f),
            codes(g),
            from,
            count,
            into,
            pairAt[f][g],
            factors[g].size());
      }
    }
  }

  private void addWithFactors(
      double[] weighted, int j, int from, int count, double[] scratch, double[] into) {
    for (int f = 0; f < factors.length; f++) {
      BlockKernels.scatter(
          scaled(factors[f], weighted, from, count, scratch),
          codes(f),
          from,
          count,
          into,
          withDenseAt[f] + j,
          dense);
    }
  }

  private int[] codes(int factor) {
    return Objects.requireNonNull(factors[factor].codes());
  }

  private static double[] scaled(Slot slot, double[] v, int from, int count, double[] scratch) {
    return slot.values() == null
        ? v
        : BlockKernels.multiply(v, slot.values(), from, count, scratch);
  }

  double[] score(double[] sums) {
    double[] score = new double[columns];
    for (int j = 0; j < dense; j++) {
      if (denseColumns[j] >= 0) {
        score[denseColumns[j]] = sums[j];
      }
    }
    for (int f = 0; f < factors.length; f++) {
      int[] columnOfCode = factors[f].columnOfCode();
      for (int code = 0; code < columnOfCode.length; code++) {
        if (columnOfCode[code] >= 0) {
          score[columnOfCode[code]] += sums[scoreAt[f] + code];
        }
      }
    }
    return score;
  }

  DMatrixRMaj curvature(double[] sums) {
    DMatrixRMaj matrix = new DMatrixRMaj(columns, columns);
    for (int j = 0; j < dense; j++) {
      for (int k = 0; k <= j; k++) {
        place(matrix, denseColumns[j], denseColumns[k], sums[denseAt + j * dense + k]);
      }
    }
    for (int f = 0; f < factors.length; f++) {
      for (int code = 0; code < factors[f].size(); code++) {
        int column = factors[f].columnOfCode()[code];
        int withDense = withDenseAt[f] + code * dense;
        // An indicator is its own square.
        place(
            matrix,
            column,
            column,
            sums[factors[f].values() == null ? withDense : pairAt[f][f] + code]);
        for (int j = 0; j < dense; j++) {
          place(matrix, column, denseColumns[j], sums[withDense + j]);
        }
        for (int g = 0; g < f; g++) {
          int[] others = factors[g].columnOfCode();
          for (int other = 0; other < others.length; other++) {
            place(matrix, column, others[other], sums[pairAt[f][g] + code * others.length + other]);
          }
        }
      }
    }
    return matrix;
  }

  private void place(DMatrixRMaj matrix, int row, int column, double value) {
    if (row >= 0 && column >= 0) {
      matrix.data[row * columns + column] += value;
      matrix.data[column * columns + row] = matrix.data[row * columns + column];
    }
  }
}
