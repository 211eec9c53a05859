package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Estimate;
import org.nonprobj.Interval;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.internal.numeric.Normal;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Problem;

/** Warns of intervals that cannot be right, or that are known to be too short or too long. */
final class IntervalReview {
  private static final double MOST_EXCESS_VARIANCE = 0.15;
  private static final double MOST_T_OVER_Z = 1.1;
  private static final double ROUNDING = 1e-9;
  private static final String ADJUST = " Use `interval = \"adjusted\"`.";

  private IntervalReview() {}

  /** The estimates are in the order of the set's entries. */
  static void warn(Problem problem, EstimateSet set, List<Estimate> estimates, Run run) {
    Intervals intervals = set.intervals();
    boolean normal = intervals.kind() == Interval.NORMAL;
    Map<String, List<String>> impossible = new LinkedHashMap<>();
    List<String> tooShort = new ArrayList<>();
    for (int q = 0; q < estimates.size(); q++) {
      Estimate e = estimates.get(q);
      EstimateSet.Entry entry = set.entries().get(q);
      String fault = fault(e, problem.tally(run).share(entry.series().target()), normal);
      if (fault != null) {
        impossible.computeIfAbsent(fault, unused -> new ArrayList<>()).add(entry.name());
      }
      if (normal
          && e.se() > 0
          && intervals.freedom() < 100
          && intervals.student(e.se() * e.se(), e.seProb() * e.seProb())
              > MOST_T_OVER_Z * Normal.criticalValue(intervals.alpha())) {
        tooShort.add(entry.name());
      }
    }
    impossible.forEach(
        (fault, names) -> run.warn("impossible_interval", "For %s, " + fault, names));
    if (!tooShort.isEmpty()) {
      run.warn(
          "few_degrees_of_freedom",
          "The survey's variance has only %s degrees of freedom, so the normal interval of %s is"
              + " over 10% too short."
              + ADJUST,
          intervals.freedom(),
          tooShort);
    }
    warnIfConservative(problem, estimates.subList(0, problem.targets().size()), run);
  }

  private static @Nullable String fault(Estimate e, boolean share, boolean normal) {
    if (share && (e.mean() < -ROUNDING || e.mean() > 1 + ROUNDING)) {
      return "the estimated share lies outside 0 to 1. Use `family_outcome = \"binomial\"` or"
          + " weights alone, and drop any `pop_size`.";
    }
    if (e.upperBound() - e.lowerBound()
        <= (share ? 4 * Intervals.NO_ERROR : ROUNDING * Math.abs(e.mean()))) {
      return "the interval has no width: the target does not vary there, or the models determine"
          + " it. Check the column."
          + (share ? ADJUST : "");
    }
    return share && normal && (e.lowerBound() < -ROUNDING || e.upperBound() > 1 + ROUNDING)
        ? "the interval of the share reaches outside 0 to 1." + ADJUST
        : null;
  }

  // Neither resampling with replacement nor the GLM's sandwich has a factor for the units observed.
  private static void warnIfConservative(Problem problem, List<Estimate> estimates, Run run) {
    if (!problem.settings().bootstrap()
        && (problem.selection() != null || problem.settings().method() != OutcomeMethod.GLM)) {
      return;
    }
    double fraction = problem.tally(run).size() / problem.reference().size();
    for (Estimate e : estimates) {
      double sampleShare =
          Double.isNaN(e.seNonprob()) && e.se() > 0 ? 0.5 : Math.pow(e.seNonprob() / e.se(), 2);
      if (fraction * sampleShare > MOST_EXCESS_VARIANCE) {
        run.warn(
            "conservative_variance",
            "The non-probability sample is %s% of the population, and this variance has no finite"
                + " population correction for it, so the interval may be too wide. The analytic"
                + " variance of a doubly robust estimate has one.",
            Math.round(100 * fraction));
      }
    }
  }
}
