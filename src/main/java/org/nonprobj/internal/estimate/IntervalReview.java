package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Interval;
import org.nonprobj.internal.numeric.Normal;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.problem.Problem;

/** Warns of intervals that cannot be right, or that are known to be too short or too long. */
final class IntervalReview {
  private static final double MOST_EXCESS_VARIANCE = 0.15;
  private static final double MOST_T_OVER_Z = 1.1;
  private static final double ROUNDING = 1e-9;
  private static final String ADJUST = " Use `interval = \"adjusted\"`.";

  private IntervalReview() {}

  static void warn(Problem problem, Results results, Run run) {
    Intervals intervals = results.intervals();
    boolean normal = intervals.kind() == Interval.NORMAL;
    Map<String, List<String>> impossible = new LinkedHashMap<>();
    List<String> tooShort = new ArrayList<>();
    for (Row row : results.rows(Results.MEAN)) {
      String fault = fault(row.value(), row.bounds(), row.support().share(), normal);
      if (fault != null) {
        impossible.computeIfAbsent(fault, unused -> new ArrayList<>()).add(row.name());
      }
      if (normal
          && row.variance().total() > 0
          && intervals.freedom() < 100
          && intervals.student(row.variance())
              > MOST_T_OVER_Z * Normal.criticalValue(intervals.alpha())) {
        tooShort.add(row.name());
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
    warnIfConservative(problem, results.overall(), run);
  }

  private static @Nullable String fault(double mean, Bounds bounds, boolean share, boolean normal) {
    if (share && (mean < -ROUNDING || mean > 1 + ROUNDING)) {
      return "the estimated share lies outside 0 to 1. Use `family_outcome = \"binomial\"` or"
          + " weights alone, and drop any `pop_size`.";
    }
    if (bounds.upper() - bounds.lower()
        <= (share ? 4 * Intervals.NO_ERROR : ROUNDING * Math.abs(mean))) {
      return "the interval has no width: the target does not vary there, or the models determine"
          + " it. Check the column."
          + (share ? ADJUST : "");
    }
    return share && normal && (bounds.lower() < -ROUNDING || bounds.upper() > 1 + ROUNDING)
        ? "the interval of the share reaches outside 0 to 1." + ADJUST
        : null;
  }

  // Neither resampling with replacement nor the GLM's sandwich has a factor for the units observed.
  private static void warnIfConservative(Problem problem, List<Row> means, Run run) {
    Plan plan = problem.plan();
    if (!plan.has(Choice.BOOTSTRAP)
        && !(plan.has(Choice.MASS_IMPUTATION, Choice.REGRESSION) && !plan.has(Choice.PMM))) {
      return;
    }
    double fraction = problem.tally(run).size() / problem.reference().size();
    for (Row row : means) {
      Variance v = row.variance();
      double sampleShare = Double.isNaN(v.sample()) && v.total() > 0 ? 0.5 : v.sample() / v.total();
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
