package org.nonprobj.internal.survey;

/** Sets of replicate weights, made one at a time so that memory does not grow with their number. */
public interface Replicates {
  /** Returns the number of sets. */
  int count();

  /**
   * Returns a new array with set r's full weight for each row. It depends on the seed and r alone.
   */
  double[] weights(int r);

  /**
   * Says whether the sets vary as the sample does, so that Σ(μ_r − μ)² / (count − 1) is the
   * variance and another sample can be resampled in the same replicate.
   */
  boolean unitScale();

  /** Says whether the sets are a jackknife, which overstates the variance of matching. */
  boolean jackknife();

  /**
   * Returns the variance from each set's estimate and the full sample's. NaN marks a failed set,
   * which is left out while the others are scaled up.
   */
  double variance(double[] estimates, double full);

  /** Returns the factor on the whole sum of squared deviations. */
  double scale();

  /** Returns each set's own factor. Never write it. */
  double[] rscales();
}
