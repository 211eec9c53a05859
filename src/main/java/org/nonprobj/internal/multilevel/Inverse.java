package org.nonprobj.internal.multilevel;

import java.util.Arrays;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** The parts of H⁻¹ that lie where H is not zero, and the sums that the criterion needs of it. */
final class Inverse {
  /** The dense block. */
  final double[][] dense;

  /** The diagonal, for every fitted coefficient. */
  final double[] diagonal;

  /** The block between the largest term and the dense part, at {@link SampleCells#coupled}. */
  private final double[][] coupling;

  private final SampleCells cells;
  private final Elimination system;

  Inverse(SampleCells cells, Elimination system, Run run) {
    this.cells = cells;
    this.system = system;
    dense = system.denseInverse(run);
    diagonal = new double[cells.layout.fitted];
    for (int j = 0; j < dense.length; j++) {
      diagonal[j] = dense[j][j];
    }
    coupling = new double[cells.coupled.length][];
    run.forEach(cells.pieces(), p -> cells.forLevels(p, run, this::invertLevel));
  }

  private void invertLevel(int level) {
    int[] columns = cells.coupled[level];
    double[] values = system.coupling[level];
    double own = system.diagonal[level];
    double[] row = new double[columns.length];
    for (int a = 0; a < columns.length; a++) {
      row[a] = -Elimination.sparseDot(columns, values, dense[columns[a]]) / own;
    }
    coupling[level] = row;
    diagonal[dense.length + level] = (1 - Vectors.dot(row, values)) / own;
  }

  /** Returns the derivative of log det H in the coefficients: Σ w·m″·(A'H⁻¹A)·A. */
  double[] determinantSlope(double[] mean, Run run) {
    double[] slope = new double[cells.layout.fitted];
    double[][] parts = new double[cells.pieces()][dense.length];
    run.forEach(
        parts.length,
        p -> {
          double[] withLevel = new double[dense.length];
          cells.forLevels(
              p,
              run,
              level -> slope[dense.length + level] = addLevel(level, mean, withLevel, parts[p]));
        });
    Arrays.stream(parts).forEach(part -> Vectors.addTo(slope, 1, part));
    return slope;
  }

  private double addLevel(int level, double[] mean, double[] withLevel, double[] into) {
    for (int a = 0; a < coupling[level].length; a++) {
      withLevel[cells.coupled[level][a]] = coupling[level][a];
    }
    SparseRows rows = cells.rows;
    double sum = 0;
    for (int cell = cells.firstCell[level]; cell < cells.firstCell[level + 1]; cell++) {
      double leverage = diagonal[dense.length + level] + denseLeverage(cell, withLevel);
      double term = cells.weight[cell] * cells.family.bend(mean[cell]) * leverage;
      sum += term;
      for (int a = rows.start[cell]; a < rows.start[cell + 1]; a++) {
        into[rows.columns[a]] += term * rows.values[a];
      }
    }
    return sum;
  }

  private double denseLeverage(int cell, double[] withLevel) {
    int[] columns = cells.rows.columns;
    double[] values = cells.rows.values;
    int from = cells.rows.start[cell];
    double sum = 0;
    for (int a = from; a < cells.rows.start[cell + 1]; a++) {
      double[] row = dense[columns[a]];
      double others = withLevel[columns[a]];
      for (int b = from; b < a; b++) {
        others += row[columns[b]] * values[b];
      }
      sum += values[a] * (2 * others + row[columns[a]] * values[a]);
    }
    return sum;
  }

  /** Returns the sum of squares of the block of H⁻¹ for each pair of terms. */
  double[][] blockSquares(Run run) {
    Layout layout = cells.layout;
    int largest = layout.largest;
    double[][] squares = new double[layout.levels.length][layout.levels.length];
    double[][] product = timesCouplingSquares(run);
    for (int i = 0; i < dense.length; i++) {
      for (int j = 0; j < dense.length; j++) {
        squares[largest][largest] += product[i][j] * product[j][i];
        if (i >= layout.fixed && j >= layout.fixed) {
          squares[layout.termAt[i]][layout.termAt[j]] += dense[i][j] * dense[i][j];
        }
      }
      if (i >= layout.fixed) {
        squares[layout.termAt[i]][largest] += Vectors.dot(product[i], dense[i]);
        squares[largest][layout.termAt[i]] = squares[layout.termAt[i]][largest];
      }
    }
    for (int level = 0; level < coupling.length; level++) {
      double alone = 1 / system.diagonal[level];
      squares[largest][largest] += alone * (2 * diagonal[dense.length + level] - alone);
    }
    return squares;
  }

  // S⁻¹·Σ cc'/D², which gives those sums without the largest term's own, full, block.
  private double[][] timesCouplingSquares(Run run) {
    int size = dense.length;
    double[] lower = new double[size * size];
    system.addOuterProducts(
        lower, Arrays.stream(system.diagonal).map(d -> 1 / (d * d)).toArray(), run);
    double[][] full = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        full[i][j] = lower[i * size + j];
        full[j][i] = full[i][j];
      }
    }
    double[][] product = new double[size][size];
    run.forEach(
        size,
        i -> {
          for (int k = 0; k < size; k++) {
            Vectors.addTo(product[i], dense[i][k], full[k]);
          }
        });
    return product;
  }
}
