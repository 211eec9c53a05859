package org.nonprobj.internal.survey;

import java.util.function.IntFunction;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Replicates whose variance is scale·Σ rscales·(μ_r − μ)².
 *
 * @param sets makes the weights of one set
 */
record ReplicateSets(
    IntFunction<double[]> sets,
    double scale,
    double[] rscales,
    boolean unitScale,
    boolean jackknife)
    implements Replicates {

  /** Returns random sets whose squared deviations need this factor beside 1 / (count − 1). */
  static ReplicateSets random(int count, double factor, IntFunction<double[]> sets) {
    return new ReplicateSets(
        sets, factor / (count - 1), Vectors.filled(count, 1), factor == 1, false);
  }

  @Override
  public int count() {
    return rscales.length;
  }

  @Override
  public double[] weights(int r) {
    return sets.apply(r);
  }

  @Override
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
