package org.nonprobj.internal.survey;

import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Sets of replicate weights, made one at a time so that memory does not grow with their number.
 * Their variance is scale·Σ rscales·(μ_r − μ)².
 *
 * @param sets makes the weights of one set
 * @param unitScale whether the sets vary as the sample does, so that Σ(μ_r − μ)² / (count − 1) is
 *     the variance and another sample can be resampled in the same replicate
 * @param jackknife whether the sets are a jackknife, which overstates the variance of matching
 */
public record Replicates(
    IntFunction<double[]> sets,
    double scale,
    double[] rscales,
    boolean unitScale,
    boolean jackknife) {
  /** Returns random sets whose squared deviations need this factor beside 1 / (count − 1). */
  static Replicates random(int count, double factor, IntFunction<double[]> sets) {
    return new Replicates(sets, factor / (count - 1), Vectors.filled(count, 1), factor == 1, false);
  }

  /** Returns the sets with their weights changed. */
  Replicates changed(UnaryOperator<double[]> change) {
    return new Replicates(r -> change.apply(weights(r)), scale, rscales, unitScale, jackknife);
  }

  /** Returns the number of sets. */
  public int count() {
    return rscales.length;
  }

  /**
   * Returns a new array with set r's full weight for each row. It depends on the seed and r alone.
   */
  public double[] weights(int r) {
    return sets.apply(r);
  }

  /**
   * Returns the variance from each set's estimate and the full sample's. NaN marks a failed set,
   * which is left out while the others are scaled up.
   */
  public double variance(double[] estimates, double full) {
    double squares = 0;
    double all = 0;
    double kept = 0;
    for (int r = 0; r < rscales.length; r++) {
      all += rscales[r];
      if (!Double.isNaN(estimates[r])) {
        kept += rscales[r];
        squares += rscales[r] * (estimates[r] - full) * (estimates[r] - full);
      }
    }
    if (kept == all) {
      return scale * squares;
    }
    return scale * squares * (unitScale ? (all - 1) / (kept - 1) : all / kept);
  }
}
