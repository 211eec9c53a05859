package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Groups;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.survey.Design;

/** Checks that the reference describes a population that can hold the sample. */
final class SizeChecks {
  private static final double SIZE_MISMATCH = 0.1;

  /** A survey of over four fifths of its population would state an fpc. */
  private static final double LEAST_MEAN_WEIGHT = 1.2;

  private static final double MANY_ERRORS = 3;
  private static final double MOST_BIAS_IN_ERRORS = 0.5;
  private static final double MOST_INFLATION = 1.5;
  private static final String PROPORTIONS = "`pop_size = Inf` if only proportions count";

  private SizeChecks() {}

  static void check(Problem problem, Run run) {
    Reference reference = problem.reference();
    if (reference.infinite()) {
      return;
    }
    Groups groups = problem.groups();
    // Each wave is a sample of the population, but all of them together need not fit into it.
    double n =
        groups != null && groups.shares() == Groups.Shares.ROWS
            ? groups.all().stream().mapToDouble(g -> g.problem().tally(run).size()).max().orElse(0)
            : problem.tally(run).size();
    String sample = "the " + Words.number(n) + " units of the non-probability sample";
    // A propensity of 1 for everyone has no finite coefficients either.
    DoublePredicate tooSmall = size -> size < n || (size == n && problem.selection() != null);
    if (reference.sizeKnown() && tooSmall.test(reference.popSize())) {
      throw badInput(
          "The population size %s is not above %s. Check `pop_size` or the total of '(Intercept)',"
              + " and `case_weights`, which are frequencies. Set "
              + PROPORTIONS
              + ".",
          reference.popSize(),
          sample);
    }
    // Raking takes only proportions from a survey once N is known.
    if (reference.surveys().isEmpty()
        || (reference.sizeKnown()
            && problem.plan().has(Choice.RAKING)
            && problem.outcomes().isEmpty())) {
      return;
    }
    Design survey = reference.surveys().get(0);
    double weights = Vectors.sum(survey.weights());
    if (tooSmall.test(weights)) {
      throw badInput(
          "The survey's weights add up to a population size of %s, which is not above %s. Was"
              + " `svydesign` declared without weights, or with weights scaled to the sample size?"
              + " Give weights that add up to the population, or set "
              + PROPORTIONS
              + ".",
          weights,
          sample);
    }
    int rows = Vectors.support(survey.weights()).length;
    if (!survey.finite() && weights < LEAST_MEAN_WEIGHT * rows) {
      run.warn(
          "normalised_weights",
          "The survey's `weights` add up to %s over %s rows, so they look scaled to a mean of 1."
              + " That sum is taken as the population's size, which moves the estimate and shortens"
              + " its interval. Give weights that add up to the population, or set "
              + PROPORTIONS
              + ".",
          weights,
          rows);
    }
    if (reference.sizeKnown() && Math.abs(weights / reference.popSize() - 1) > SIZE_MISMATCH) {
      warnOfMismatch(problem, weights, run);
    }
  }

  private static void warnOfMismatch(Problem problem, double weights, Run run) {
    run.warn(
        "pop_size_mismatch",
        "`pop_size` is %s, but the survey's weights add up to %s%s Check both, or drop `pop_size`.",
        problem.reference().popSize(),
        weights,
        problem.plan().has(Choice.RAKING)
            ? ". The two parts of a total then differ in scale."
            : Message.of(". Means are divided by `pop_size`, so they scale with that ratio."));
  }

  /** Warns where dividing by a given N, and not by the weights' own sum, biases or blurs a mean. */
  static void review(Problem problem, Estimator estimator, List<Row> estimates, Run run) {
    Reference reference = problem.reference();
    if (reference.design() == null || !problem.dividesBySize()) {
      return;
    }
    double weights = Vectors.sum(reference.weights());
    double off = Math.abs(weights / reference.popSize() - 1);
    double noise =
        problem.plan().se()
            ? Math.sqrt(reference.variance(Vectors.filled(reference.surveyRows(), 1)))
                / reference.popSize()
            : 0;
    for (int t = 0; t < estimates.size(); t++) {
      if (problem.targets().get(t).base() != null) {
        continue;
      }
      Variance estimate = estimates.get(t).variance();
      double size = Math.abs(estimates.get(t).value());
      if (off > MANY_ERRORS * noise
          && (problem.plan().se()
              ? off * size > MOST_BIAS_IN_ERRORS * estimate.se()
              : off > SIZE_MISMATCH / 5)) {
        warnOfMismatch(problem, weights, run);
      }
      if (noise * size > estimate.se() / 4) {
        warnOfInflation(problem, estimator, t, run);
      }
    }
  }

  private static void warnOfInflation(Problem problem, Estimator estimator, int target, Run run) {
    Batch both =
        new Batch(
            List.of(problem.mean(target), new Series(target, -1, 1, Series.Divisor.HAJEK)), false);
    double[] variances = estimator.variances(List.of(both), run.aside()).get(0).total()[0];
    double ratio = Math.sqrt(variances[0] / variances[1]);
    if (ratio > MOST_INFLATION && variances[1] > 1e-12 * variances[0]) {
      run.warn(
          "pop_size_inflates_se",
          "Dividing by `pop_size` makes the SE of '%s' %s times as large, because the survey's"
              + " weights add up to it only by chance. Drop `pop_size`, or calibrate the survey to"
              + " it.",
          problem.targets().get(target).name(),
          String.format(Locale.ROOT, "%.1f", ratio));
    }
  }
}
