package org.nonprobj.internal.estimate;

import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.problem.Target;

/**
 * One line of the table of results.
 *
 * @param value NaN where a sample that the estimator needs has no row
 * @param cell where its influences are; null for one that covaries with no other
 * @param totalError null unless it was asked for
 */
public record Row(
    Key key,
    double value,
    Variance variance,
    Bounds bounds,
    Support support,
    Estimation.@Nullable Cell cell,
    @Nullable Bias totalError) {
  /**
   * What is estimated.
   *
   * @param estimand its name, such as "mean"
   * @param target with its variable and level
   * @param domain null for the whole population
   * @param p the probability of a quantile; else NaN
   */
  public record Key(String estimand, Target target, @Nullable Domain domain, double p) {}

  /**
   * A part of the population.
   *
   * @param breakdown the name of the variables that it is a group of
   * @param level the group, such as "North"
   * @param label with several breakdowns it names its own, as in "region=North"
   */
  public record Domain(String breakdown, String level, String label) {}

  /**
   * The rows that an estimate rests on.
   *
   * @param rows those of the non-probability sample with a weight, whether they answered or not
   * @param answers those that answered the target
   * @param weighted the sum of their final weights, where all the sample's add up to its number of
   *     respondents; NaN for an estimator without weights
   * @param effective Kish's effective size of their weights
   * @param naive their mean under the case weights
   * @param share whether every answer, in any domain, is 0 or 1
   * @param referenceRows those of a domain in the survey
   */
  public record Support(
      double rows,
      double answers,
      double weighted,
      double effective,
      double naive,
      boolean share,
      double referenceRows) {}

  /** The likely size of an estimate's bias, and the interval that counts it. */
  public record Bias(double sd, Bounds bounds) {}

  /** Returns the target's name, such as "wage" or "party=Green". */
  public String target() {
    return key.target.name();
  }

  /** Returns the domain's label, or null for the whole population. */
  public @Nullable String label() {
    return key.domain == null ? null : key.domain.label;
  }

  /** Returns its name in contrasts: the target, and after a colon any domain. */
  public String name() {
    return key.domain == null ? target() : target() + ":" + key.domain.label;
  }

  Row with(Bias bias) {
    return new Row(key, value, variance, bounds, support, cell, bias);
  }
}
