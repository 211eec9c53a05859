package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import org.nonprobj.Family;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.outcome.ExponentialFamily;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Tally;
import org.nonprobj.internal.problem.Target;

/** Refuses a non-probability sample whose weights or targets no estimator can use. */
final class SampleChecks {
  private static final double LARGEST = 1e100;

  private SampleChecks() {}

  static void check(Problem problem, Run run) {
    Family family = problem.plan().family();
    List<String> names = problem.targets().stream().map(Target::name).toList();
    List<Family> families =
        problem.targets().stream().map(t -> t.categorical() ? Family.GAUSSIAN : family).toList();
    boolean gaps = problem.plan().has(Choice.UNANSWERED);
    Kernel<double[]> answered =
        (block, own) -> {
          checkWeights(block);
          double[] counts = new double[names.size()];
          own.forEach(
              counts.length,
              t -> counts[t] = checkTarget(block, t, names.get(t), families.get(t), gaps));
          return counts;
        };
    double[] answers = problem.sample().sum(answered, run);
    checkSize(problem, run);
    for (int t = 0; t < answers.length; t++) {
      if (answers[t] == 0) {
        throw badInput(
            "The target '%s' is missing in every row that has a weight. Leave it out.",
            names.get(t));
      }
    }
    reviewCaseWeights(problem, problem.tally(run), run);
  }

  /** Refuses a sample of too few units. */
  static void checkSize(Problem problem, Run run) {
    Tally tally = problem.tally(run);
    if (tally.weighted() == 0) {
      throw badInput(
          "The non-probability sample is empty: no row with a positive weight is left. Check"
              + " `data`, `subset`, `case_weights` and missing values.");
    }
    if (problem.plan().se() && tally.units() < 2) {
      throw badInput(
          "The non-probability sample has one unit, which gives no variance. Add rows, or set `se ="
              + " FALSE`.");
    }
  }

  private static void reviewCaseWeights(Problem problem, Tally tally, Run run) {
    if (!tally.whole()) {
      run.warn(
          "fractional_case_weights",
          "`case_weights` count how many units a row stands for, and these are not whole numbers."
              + " If they are design or survey weights, the intervals are wrong: give them as"
              + " `base_weights`.");
    }
    boolean counted = !tally.whole() || tally.size() != tally.weighted();
    if (counted && problem.plan().family() == Family.BINOMIAL) {
      tally.numeric().stream()
          .mapToObj(problem.targets()::get)
          .filter(target -> !target.categorical())
          .forEach(
              target ->
                  run.warn(
                      "shares_with_case_weights",
                      "'%s' holds shares, and `case_weights` make every unit of a row have that"
                          + " same value, so the SE lacks the variance within rows. For grouped"
                          + " data, drop `case_weights` and give the two counts as the target:"
                          + " cbind(yes, no).",
                      target.name()));
    }
  }

  private static void checkWeights(Block block) {
    double[] w = block.cases();
    for (int i = 0; i < w.length; i++) {
      if (!(w[i] >= 0 && w[i] < Double.POSITIVE_INFINITY)) {
        throw badInput(
            "`case_weights` must be finite and not negative, but row %s has %s. Correct or drop"
                + " that row.",
            block.rowNumber(i), Double.isNaN(w[i]) ? "none" : Words.number(w[i]));
      }
    }
  }

  /** Returns the weight of the rows that answered. */
  private static double checkTarget(
      Block block, int target, String name, Family choice, boolean gaps) {
    ExponentialFamily family = ExponentialFamily.of(choice);
    double[] y = block.targets().get(target);
    double[] w = block.weights();
    double answered = 0;
    for (int i = 0; i < y.length; i++) {
      if (family.admits(y[i]) && Math.abs(y[i]) <= LARGEST) {
        answered += w[i];
      } else if (!(gaps && Double.isNaN(y[i]))) {
        throw badInput(
            "The target '%s' is %s in row %s%s",
            name,
            y[i],
            block.rowNumber(i),
            family.admits(y[i])
                ? ", above the limit of 1e100. Rescale it."
                : Message.of(
                    ", but the %s family takes %s. Correct the value, or change `family_outcome`.",
                    choice, family.range()));
      }
    }
    return answered;
  }
}
