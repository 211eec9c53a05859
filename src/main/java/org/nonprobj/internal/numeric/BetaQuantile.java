package org.nonprobj.internal.numeric;

import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.statistics.distribution.BetaDistribution;

/**
 * Quantiles of the beta distribution. The library's search evaluates the distribution some twenty
 * times, and a questionnaire has thousands of intervals. Halley's method needs two or three.
 */
public final class BetaQuantile {
  private static final int MOST_STEPS = 6;

  /** A step of so few standard deviations leaves an error of about its cube. */
  private static final double LAST_STEP = 1e-4;

  private BetaQuantile() {}

  /** Returns the value that has this probability below it. */
  public static double lower(double a, double b, double tail) {
    double x = byHalley(a, b, tail);
    return Double.isNaN(x) ? BetaDistribution.of(a, b).inverseCumulativeProbability(tail) : x;
  }

  /** Returns the value that has this probability above it. */
  public static double upper(double a, double b, double tail) {
    double rest = byHalley(b, a, tail);
    // One less the rest keeps too few digits of a very small value.
    return rest < 0.999 ? 1 - rest : BetaDistribution.of(a, b).inverseSurvivalProbability(tail);
  }

  /** Returns NaN unless it converges. */
  private static double byHalley(double a, double b, double tail) {
    if (!(a > 2 && b > 2 && a + b < 1e8)) {
      return Double.NaN;
    }
    // The start is formula 26.5.22 of Abramowitz and Stegun.
    double z = Normal.criticalValue(2 * tail);
    double lambda = (z * z - 3) / 6;
    double h = 2 / (1 / (2 * a - 1) + 1 / (2 * b - 1));
    double w =
        z * Math.sqrt(h + lambda) / h
            - (1 / (2 * b - 1) - 1 / (2 * a - 1)) * (lambda + 5.0 / 6 - 2 / (3 * h));
    double x = a / (a + b * Math.exp(2 * w));
    double logBeta = LogBeta.value(a, b);
    for (int k = 0; k < MOST_STEPS && x > 0 && x < 1; k++) {
      double density = Math.exp((a - 1) * Math.log(x) + (b - 1) * Math.log1p(-x) - logBeta);
      double newton = (RegularizedBeta.value(x, a, b) - tail) / density;
      double step = newton / (1 - newton * ((a - 1) / x - (b - 1) / (1 - x)) / 2);
      x -= step;
      double scale = Math.min(x * (1 - x), Math.sqrt(x * (1 - x) / (a + b)));
      if (Math.abs(newton) < LAST_STEP * scale) {
        return x;
      }
    }
    return Double.NaN;
  }
}
