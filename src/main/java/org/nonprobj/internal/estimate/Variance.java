package org.nonprobj.internal.estimate;

/** A variance, with its parts from the two samples where they are estimated apart, else NaN. */
record Variance(double total, double survey, double sample) {
  static final Variance NONE = new Variance(Double.NaN, Double.NaN, Double.NaN);

  static Variance of(double survey, double sample) {
    return new Variance(survey + sample, survey, sample);
  }
}
