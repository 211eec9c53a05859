package org.nonprobj.internal.estimate;

/**
 * A variance or a covariance, with its parts from the reference and from the non-probability
 * sample. NaN is one that was not estimated.
 */
public record Variance(double total, double survey, double sample) {
  static final Variance UNKNOWN = new Variance(Double.NaN, Double.NaN, Double.NaN);

  /** Returns the standard error. */
  public double se() {
    return Math.sqrt(total);
  }
}
