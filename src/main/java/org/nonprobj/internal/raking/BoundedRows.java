package org.nonprobj.internal.raking;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.matrix.Weighted;
import org.nonprobj.internal.numeric.Run;

/**
 * One block's rows as a calibration sums them. The bounds hold for a·F, so rows with base weights
 * have bounds of their own on F, and cannot be collapsed.
 *
 * @param own each row's bounds; null where all have the common ones
 */
record BoundedRows(Weighted rows, BoundedWeights common, BoundedWeights @Nullable [] own) {
  static View<BoundedRows> of(Covariates x, BoundedWeights bounds) {
    View<Patterns> columns = x.view();
    return new View<>(
        (block, run) -> {
          Patterns patterns = columns.on(block, run);
          if (block.base() == null || !bounds.binds()) {
            return new BoundedRows(patterns.weighted(block.weights()), bounds, null);
          }
          BoundedWeights[] own = new BoundedWeights[block.size()];
          Arrays.setAll(own, i -> bounds.on(block.base(i)));
          return new BoundedRows(new Weighted(patterns.rows(), block.weights()), bounds, own);
        });
  }

  private BoundedWeights bounds(int row) {
    return own == null ? common : own[row];
  }

  /** Returns Σ w·v·x and its derivative, with this share of that left to rows at a bound. */
  Passes.Sums sums(double[] lambda, double atBound, Run run) {
    double[] w = rows.weights();
    Covariates.Curve slope = common.distance().slope();
    return Passes.sums(
        rows.matrix(),
        lambda,
        (from, count, eta, score, curvature) -> {
          for (int i = 0; i < count; i++) {
            BoundedWeights f = bounds(from + i);
            double v = w[from + i] == 0 ? 0 : f.weight(eta[i]);
            score[i] = w[from + i] * v;
            curvature[i] = w[from + i] * slope.applyAsDouble(v) * (f.free(eta[i]) ? 1 : atBound);
          }
        },
        Curvature.FULL,
        run);
  }

  /** Returns Σ w·∫v dη. */
  double integral(double[] lambda, Run run) {
    double[] w = rows.weights();
    double[] eta = Passes.times(rows.matrix(), lambda, run);
    Run.RowSums terms =
        (from, to, sum) -> {
          for (int i = from; i < to; i++) {
            sum[0] += w[i] == 0 ? 0 : w[i] * bounds(i).integral(eta[i]);
          }
        };
    return run.sum(w.length, 1, terms)[0];
  }
}
