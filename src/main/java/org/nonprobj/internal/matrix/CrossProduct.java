package org.nonprobj.internal.matrix;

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
  private final Curvature wanted;
  private final int dense;
  private final double[][] numbers;
  private final int[] denseColumns;
  private final FactorGroup[] factors;
  private final int[][][] columnsOfCells;
  private final int[] scoreAt;
  private final int denseAt;
  private final int[] withDenseAt;

  /** Where the table of factors f and g ≤ f starts; for g = f it is the diagonal alone. */
  private final int[][] pairAt;

  private final int width;

  CrossProduct(ModelMatrix x, Curvature wanted) {
    this.wanted = wanted;
    columns = x.columns();
    List<Slot> numeric =
        x.slots().stream().filter(slot -> slot.codes() == null && slot.values() != null).toList();
    dense = numeric.size() + 1;
    numbers = new double[dense][];
    denseColumns = new int[dense];
    denseColumns[0] = x.intercept();
    for (int j = 1; j < dense; j++) {
      numbers[j] = Objects.requireNonNull(numeric.get(j - 1).values());
      denseColumns[j] = numeric.get(j - 1).columnOfCode()[0];
    }
    factors = FactorGroup.of(x).toArray(new FactorGroup[0]);
    columnsOfCells = new int[factors.length][][];
    scoreAt = new int[factors.length];
    withDenseAt = new int[factors.length];
    pairAt = new int[factors.length][];
    int next = dense;
    for (int f = 0; f < factors.length; f++) {
      columnsOfCells[f] = factors[f].columnsOfCells();
      scoreAt[f] = next;
      next += factors[f].size();
    }
    denseAt = next;
    width = wanted == Curvature.NONE ? next : placeTables(next + dense * dense);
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

  /** Adds blocks of rows to one array of sums, with scratch space of its own. */
  final class Adder {
    private final double[] into;
    private final int[][] cells = new int[factors.length][Passes.BLOCK];
    private final double[] a = new double[Passes.BLOCK];
    private final double[] b = new double[Passes.BLOCK];
    private final double[] c = new double[Passes.BLOCK];
    private int from;
    private int count;

    Adder(double[] into) {
      this.into = into;
    }

    void add(int first, int rows, double[] score, double[] curvature) {
      from = first;
      count = rows;
      into[0] += BlockKernels.sum(score, count);
      BlockKernels.dots(score, numbers, dense, from, count, into, 0);
      for (int f = 0; f < factors.length; f++) {
        factors[f].cells(from, count, cells[f]);
        BlockKernels.scatter(scaled(f, score, a), cells[f], count, into, scoreAt[f], 1);
      }
      if (wanted == Curvature.FULL) {
        addDense(curvature);
        addFactors(curvature);
      } else if (wanted == Curvature.DIAGONAL) {
        into[denseAt] += BlockKernels.sum(curvature, count);
        BlockKernels.moments(curvature, numbers, from, count, into, denseAt);
        addWithFactors(curvature, 0);
        addFactors(curvature);
      }
    }

    // Two weighted columns at a time, so that each value loaded serves two products.
    private void addDense(double[] w) {
      for (int j = 0; j < dense; j += 2) {
        double[] first = j == 0 ? w : BlockKernels.multiply(w, numbers[j], from, count, a);
        int row = denseAt + j * dense;
        into[row] += BlockKernels.sum(first, count);
        addWithFactors(first, j);
        if (j + 1 == dense) {
          BlockKernels.dots(first, numbers, dense, from, count, into, row);
        } else {
          double[] second = BlockKernels.multiply(w, numbers[j + 1], from, count, b);
          into[row + dense] += BlockKernels.sum(second, count);
          BlockKernels.pairedDots(
              first, second, numbers, j + 2, from, count, into, row, row + dense);
          addWithFactors(second, j + 1);
        }
      }
    }

    private void addWithFactors(double[] weighted, int j) {
      for (int f = 0; f < factors.length; f++) {
        BlockKernels.scatter(
            scaled(f, weighted, c), cells[f], count, into, withDenseAt[f] + j, dense);
      }
    }

    private void addFactors(double[] w) {
      for (int f = 0; f < factors.length; f++) {
        double[] weighted = scaled(f, w, a);
        if (factors[f].values() != null) {
          BlockKernels.scatter(scaled(f, weighted, b), cells[f], count, into, pairAt[f][f], 1);
        }
        for (int g = 0; g < f && wanted == Curvature.FULL; g++) {
          BlockKernels.tabulate(
              scaled(g, weighted, b),
              cells[f],
              cells[g],
              count,
              into,
              pairAt[f][g],
              factors[g].size());
        }
      }
    }

    private double[] scaled(int factor, double[] v, double[] scratch) {
      double[] values = factors[factor].values();
      return values == null ? v : BlockKernels.multiply(v, values, from, count, scratch);
    }
  }

  double[] score(double[] sums) {
    double[] score = new double[columns];
    for (int j = 0; j < dense; j++) {
      if (denseColumns[j] >= 0) {
        score[denseColumns[j]] = sums[j];
      }
    }
    for (int f = 0; f < factors.length; f++) {
      for (int cell = 0; cell < factors[f].size(); cell++) {
        for (int column : columnsOfCells[f][cell]) {
          if (column >= 0) {
            score[column] += sums[scoreAt[f] + cell];
          }
        }
      }
    }
    return score;
  }

  DMatrixRMaj curvature(double[] sums) {
    if (wanted == Curvature.NONE) {
      return new DMatrixRMaj(0, 0);
    }
    DMatrixRMaj matrix = new DMatrixRMaj(columns, columns);
    for (int j = 0; j < dense; j++) {
      for (int k = 0; k <= j; k++) {
        place(matrix, denseColumns[j], denseColumns[k], sums[denseAt + j * dense + k]);
      }
    }
    for (int f = 0; f < factors.length; f++) {
      for (int cell = 0; cell < factors[f].size(); cell++) {
        placeCell(matrix, sums, f, cell);
      }
    }
    return matrix;
  }

  private void placeCell(DMatrixRMaj matrix, double[] sums, int f, int cell) {
    int[] own = columnsOfCells[f][cell];
    int withDense = withDenseAt[f] + cell * dense;
    // An indicator is its own square.
    double square = sums[factors[f].values() == null ? withDense : pairAt[f][f] + cell];
    for (int m = 0; m < own.length; m++) {
      for (int k = 0; k <= m; k++) {
        place(matrix, own[m], own[k], square);
      }
      for (int j = 0; j < dense; j++) {
        place(matrix, own[m], denseColumns[j], sums[withDense + j]);
      }
      for (int g = 0; g < f; g++) {
        int[][] others = columnsOfCells[g];
        for (int other = 0; other < others.length; other++) {
          for (int column : others[other]) {
            place(matrix, own[m], column, sums[pairAt[f][g] + cell * others.length + other]);
          }
        }
      }
    }
  }

  private void place(DMatrixRMaj matrix, int row, int column, double value) {
    if (value != 0 && row >= 0 && column >= 0) {
      matrix.data[row * columns + column] += value;
      matrix.data[column * columns + row] = matrix.data[row * columns + column];
    }
  }
}
