package org.nonprobj.internal.estimate;

import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.nonprobj.ControlInf;
import org.nonprobj.Interval;
import org.nonprobj.internal.numeric.BetaQuantile;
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

  /** Returns the two-sided p-value of so many SEs: alpha for the critical value. */
  public double twoSidedP(double statistic, Variance variance) {
    double effective = kind == Interval.NORMAL ? AS_GOOD_AS_NORMAL : satterthwaite(variance);
    ContinuousDistribution law =
        effective < AS_GOOD_AS_NORMAL ? TDistribution.of(effective) : NormalDistribution.of(0, 1);
    return 2 * law.survivalProbability(Math.abs(statistic));
  }

  double student(Variance variance) {
    double effective = satterthwaite(variance);
    return effective < AS_GOOD_AS_NORMAL
        ? TDistribution.of(effective).inverseSurvivalProbability(alpha / 2)
        : Normal.criticalValue(alpha);
  }

  /** Returns Satterthwaite's degrees of freedom, or the survey's when its part is unknown. */
  private double satterthwaite(Variance variance) {
    double gain =
        Double.isNaN(variance.survey()) ? 1 : Math.pow(variance.total() / variance.survey(), 2);
    return Math.max(1, Math.max(1, freedom) * gain);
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
        p * size < NO_ERROR ? 0 : BetaQuantile.lower(size * p, size * (1 - p) + 1, alpha / 2),
        (1 - p) * size < NO_ERROR
            ? 1
            : BetaQuantile.upper(size * p + 1, size * (1 - p), alpha / 2));
  }
}
