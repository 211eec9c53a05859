package org.nonprobj.internal.numeric;

import org.apache.commons.statistics.distribution.NormalDistribution;

/** The standard normal distribution, as intervals and tests need it. */
public final class Normal {
  private Normal() {}

  /** Returns the multiple of the standard error on each side of a 1 − α interval. */
  public static double criticalValue(double alpha) {
    return NormalDistribution.of(0, 1).inverseSurvivalProbability(alpha / 2);
  }
}
