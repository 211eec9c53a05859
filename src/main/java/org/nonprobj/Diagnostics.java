package org.nonprobj;

import java.util.List;

/**
 * Figures that say how far to trust an estimate. One that does not apply is NaN: mass imputation
 * has no weights, and known totals have no rows to overlap with.
 *
 * @param effectiveSize Kish's effective size of the weighted non-probability sample
 * @param largestWeight the largest inverse propensity
 * @param largestWeightShare that weight's share of the sum of all weights
 * @param uncoveredShare the share of the population whose propensity is below every sampled unit's;
 *     for mass imputation, the largest share beyond the sample's range in any one column
 * @param balance one entry for each column of the models but the intercept
 * @param warnings the figures that are bad, in words; the result's warnings hold them too
 */
public record Diagnostics(
    double effectiveSize,
    double largestWeight,
    double largestWeightShare,
    double uncoveredShare,
    List<Balance> balance,
    List<Warning> warnings) {
  /**
   * One column's mean in the sample beside the population's. Differences are in pooled standard
   * deviations, or the sample's with known totals.
   *
   * @param column the column's name
   * @param sampleMean its mean under the case weights
   * @param weightedMean its mean under the inverse propensity weights
   * @param referenceMean its mean in the survey or the totals
   * @param before the standardised difference without weighting
   * @param after the standardised difference with weighting
   */
  public record Balance(
      String column,
      double sampleMean,
      double weightedMean,
      double referenceMean,
      double before,
      double after) {}

  /** Copies the lists. */
  public Diagnostics {
    balance = List.copyOf(balance);
    warnings = List.copyOf(warnings);
  }
}
