package org.nonprobj.internal.estimate;

import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.nonprobj.ControlInf;
import org.nonprobj.Interval;
import org.nonprobj.internal.numeric.Normal;
import org.nonprobj.internal.problem.Problem;

/**
 * Turns variances into confidence intervals.
 *
 * @param freedom the degrees of freedom of the survey's variance
 */
public record Intervals(Interval kind, double alpha, double freedom) {
  /** A share's SE below this is rounding, as when calibration fixes the share. */
  static final double NO_ERROR = 1e-7;

  private static final double AS_GOOD_AS_NORMAL = 1e7;

  static Intervals of(Problem problem) {
    ControlInf control = problem.plan().inference();
    return new Intervals(
        control.interval(), control.alpha(), problem.reference().degreesOfFreedom());
  }

  /** Returns the multiple of the SE on each side. */
  public double critical(Variance variance) {
    return kind == Interval.NORMAL ? Normal.criticalValue(alpha) : student(variance);
  }

  /** Returns t on Satterthwaite's degrees of freedom; on the survey's when its part is unknown. */
  double student(Variance variance) {
    double effective =
        Math.max(1, freedom)
            * (Double.isNaN(variance.survey())
                ? 1
                : Math.pow(variance.total() / variance.survey(), 2));
    return effective < AS_GOOD_AS_NORMAL
        ? TDistribution.of(Math.max(1, effective)).inverseSurvivalProbability(alpha / 2)
        : Normal.criticalValue(alpha);
  }

  /** Returns the bounds of any estimate. */
  public Bounds around(double estimate, Variance variance) {
    double margin = critical(variance) * variance.se();
    return new Bounds(estimate - margin, estimate + margin);
  }

  /** Returns the bounds of a share, whose weights have this effective size (Korn and Graubard). */
  public Bounds ofShare(double estimate, Variance variance, double kish) {
    if (kind == Interval.NORMAL || Double.isNaN(estimate + variance.total())) {
      return around(estimate, variance);
    }
    double p = Math.min(1, Math.max(0, estimate));
    boolean known = variance.total() > NO_ERROR * NO_ERROR && Math.min(p, 1 - p) > NO_ERROR;
    double size =
        known
            ? p
                * (1 - p)
                / variance.total()
                * Math.pow(Normal.criticalValue(alpha) / student(variance), 2)
            : kish;
    return new Bounds(
        p * size < NO_ERROR
            ? 0
            : BetaDistribution.of(size * p, size * (1 - p) + 1)
                .inverseCumulativeProbability(alpha / 2),
        (1 - p) * size < NO_ERROR
            ? 1
            : BetaDistribution.of(size * p + 1, size * (1 - p))
                .inverseSurvivalProbability(alpha / 2));
  }
}
