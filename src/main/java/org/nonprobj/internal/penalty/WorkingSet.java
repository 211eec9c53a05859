package org.nonprobj.internal.penalty;

import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The columns that have been active on a path, with a local quadratic model of the equations on
 * them. Coordinate descent runs on that model, so a sweep costs nothing for the rows.
 */
final class WorkingSet {
  private static final int MOST_SWEEPS = 10_000;

  /** How far θ may move, in the equations' unit, before the curvature is computed in full. */
  private static final double STALE = 0.1;

  private final int[] columns;
  private final Penalisable equations;
  private final Standardisation scaling;
  private final double size;
  private final double unit;

  /** Where the curvature was last computed in full. */
  private double @Nullable [] anchor;

  private double[] score = new double[0];
  private double[][] curvature = new double[0][];

  /** The first column is the intercept. */
  WorkingSet(Penalisable all, Standardisation scaling, int[] columns, double unit) {
    this.columns = columns;
    this.unit = unit;
    this.equations = all.on(columns);
    this.scaling = scaling.on(columns);
    this.size = all.size();
  }

  int[] columns() {
    return columns;
  }

  /**
   * Expands the equations about θ. Returns false where they are not finite. The solution depends on
   * the score and the diagonal alone, so nearby the other entries are only rescaled, unless {@code
   * exact}.
   */
  boolean expand(double[] theta, boolean exact, Run run) {
    double[] moved = anchor == null ? null : Vectors.plus(theta, -1, anchor);
    boolean full = exact || moved == null || Math.sqrt(Vectors.dot(moved, moved)) > STALE * unit;
    Passes.Sums sums =
        equations.at(scaling.original(theta), full ? Curvature.FULL : Curvature.DIAGONAL, run);
    score = scaling.score(sums.score(), size);
    if (full) {
      anchor = theta;
      curvature = scaling.curvature(sums.curvature(), size);
    } else {
      rescale(scaling.diagonal(sums.curvature(), size));
    }
    return Double.isFinite(Vectors.sum(score)) && curvature[0][0] > 0;
  }

  private void rescale(double[] diagonal) {
    double[] ratios =
        Vectors.of(
            diagonal.length,
            j -> curvature[j][j] > 0 ? Math.sqrt(Math.max(0, diagonal[j]) / curvature[j][j]) : 0);
    for (int j = 0; j < ratios.length; j++) {
      double[] row = curvature[j];
      double own = ratios[j];
      for (int k = 0; k < row.length; k++) {
        row[k] *= own * ratios[k];
      }
    }
  }

  /**
   * Returns the fixed point of θ_j ← threshold(G_j + v_j·θ_j) / v_j on the model, and moves the
   * model there. Returns null if the sweeps do not settle.
   */
  double @Nullable [] descend(
      double[] from, Threshold penalty, double lambda, double tolerance, Run run) {
    double[] theta = from.clone();
    double enough = tolerance;
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      double change = sweep(theta, penalty, lambda);
      if (change <= enough) {
        return theta;
      }
      if (sweep == 0) {
        // A long step is followed by a new expansion, so it need not be exact.
        enough = Math.max(tolerance, 1e-4 * change);
      }
      run.checkCancelled();
    }
    return null;
  }

  private double sweep(double[] theta, Threshold penalty, double lambda) {
    double[] g = score;
    double largest = 0;
    for (int j = 0; j < theta.length; j++) {
      double[] row = curvature[j];
      double z = g[j] + row[j] * theta[j];
      double change = row[j] > 0 ? (j == 0 ? z : penalty.apply(z, lambda)) / row[j] - theta[j] : 0;
      if (change != 0) {
        theta[j] += change;
        for (int k = 0; k < g.length; k++) {
          g[k] -= change * row[k];
        }
        largest = Math.max(largest, Math.abs(change));
      }
    }
    return largest;
  }
}
