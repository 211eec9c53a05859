package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.LevelCount;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Moments;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Weighting;

/**
 * Warns where gaps are taken for skipped answers, which is wrong if those people were never asked,
 * and where totals lose the rows that are in no domain.
 */
public final class WhoWasAsked {
  /** The end of a message's template. */
  public static final String UNLESS_ASKED =
      "That is wrong if they were never asked, and so are outside the question's base. Then state"
          + " its base in `questions`, or count the others as zero, as in I(ifelse(is.na(y), 0,"
          + " y)).";

  /** The warnings that concern totals alone. */
  public static final Set<String> OF_TOTALS =
      Set.of("totals_fill_gaps", "totals_lose_rows", "totals_of_each_group");

  private static final double MANY_GAPS = 0.1;
  private static final double NEARLY_ALL = 0.9;

  /** In a level with fewer rows, everyone may have skipped by chance. */
  private static final int LEAST_ROWS = 5;

  private static final int LISTED = 12;

  private WhoWasAsked() {}

  static void review(Problem problem, @Nullable Weighting weighting, Run run) {
    boolean modelled = !problem.outcomes().isEmpty();
    boolean totalled = !problem.reference().infinite();
    if (!problem.plan().has(Choice.UNANSWERED) || !(modelled || totalled)) {
      return;
    }
    List<String> gaps = suspectGaps(problem, run);
    if (!gaps.isEmpty()) {
      String listed =
          String.join("; ", gaps.subList(0, Math.min(LISTED, gaps.size())))
              + (gaps.size() > LISTED ? "; and " + (gaps.size() - LISTED) + " more" : "");
      if (modelled) {
        run.warn(
            "model_fills_gaps",
            "%s. The model predicts an answer for those rows. " + UNLESS_ASKED,
            listed);
      } else {
        run.warn(
            "totals_fill_gaps",
            "%s. Totals count those rows at the mean of the others. " + UNLESS_ASKED,
            listed);
      }
    }
    for (int b = 0; totalled && b < problem.breakdowns().size(); b++) {
      double share = inNoDomain(problem, b, weighting, run);
      if (share > 0) {
        run.warn(
            "totals_lose_rows",
            "'%s' is missing for %s of the population, which is in no domain, so the domains'"
                + " totals fall short of the whole. Give those rows a level of their own.",
            problem.breakdowns().get(b).name(),
            Words.percent(share));
      }
    }
  }

  /** Describes each target that many rows lack, or nearly all of some level. */
  private static List<String> suspectGaps(Problem problem, Run run) {
    int[] targets =
        problem.tally(run).gappy().stream()
            .filter(t -> problem.targets().get(t).level() <= 0)
            .toArray();
    if (targets.length == 0) {
      return List.of();
    }
    Model model = problem.union();
    int width = model.sample().columns() + 1;
    Kernel<ModelMatrix> columns = problem.columns(problem.models());
    double[] sums = problem.sample().sum(lacking(columns, targets), run);
    double units = problem.tally(run).size();
    Lazy<Moments> whole = new Lazy<>();
    List<String> found = new ArrayList<>();
    for (int k = 0; k < targets.length; k++) {
      double[] lacking = Arrays.copyOfRange(sums, k * width, (k + 1) * width);
      double size = lacking[width - 1];
      String name = Words.quote(problem.targets().get(targets[k]).variable());
      Target target = problem.targets().get(targets[k]);
      double[] w = problem.caseWeights();
      double asked =
          target.base() == null
              ? units
              : Vectors.sum(
                  Vectors.of(w.length, i -> Target.isUnasked(target.values()[i]) ? 0 : w[i]));
      if (size > MANY_GAPS * asked) {
        found.add(
            name
                + " is missing for "
                + Words.percent(size / asked)
                + (target.base() == null ? " of the sample" : " of its base"));
      } else if (size > 0) {
        Moments moments = whole.get(() -> Moments.unweighted(problem.sample(), columns, run));
        LevelCount.of(model.terms(), moments, units, Vectors.scaled(lacking, 1 / size), size)
            .stream()
            .filter(
                level ->
                    level.sample() > LEAST_ROWS - 0.5
                        && level.population() >= NEARLY_ALL * level.sample())
            .findFirst()
            .ifPresent(
                level -> found.add(name + " is missing for nearly all with " + level.name()));
      }
    }
    return found;
  }

  /** Gives the columns' totals and Σ w over the rows that lack each target. */
  private static Kernel<double[]> lacking(Kernel<ModelMatrix> columns, int[] targets) {
    return (block, run) -> {
      ModelMatrix x = columns.on(block, run);
      double[] w = block.cases();
      List<double[]> sums = new ArrayList<>();
      for (int target : targets) {
        double[] y = block.targets().get(target);
        double[] part =
            Vectors.of(w.length, i -> Double.isNaN(y[i]) && !Target.isUnasked(y[i]) ? w[i] : 0);
        sums.add(Passes.transposeTimes(x, part, run));
        sums.add(new double[] {Vectors.sum(part)});
      }
      return Vectors.concat(sums);
    };
  }

  /** Returns the larger share that is in no domain, of the samples that the estimator sums over. */
  private static double inNoDomain(
      Problem problem, int breakdown, @Nullable Weighting weighting, Run run) {
    int[] codes = problem.breakdowns().get(breakdown).referenceCodes();
    double[] ofSurvey =
        problem.outcomes().isEmpty() || codes == null
            ? new double[] {0, 1}
            : outside(codes, problem.reference().weights());
    if (weighting == null) {
      return ofSurvey[0] / ofSurvey[1];
    }
    Kernel<double[]> weights = weighting.finalWeights();
    Kernel<double[]> each =
        (block, own) -> outside(block.domains().get(breakdown), weights.on(block, own));
    double[] ofSample = problem.sample().sum(each, run);
    return Math.max(ofSurvey[0] / ofSurvey[1], ofSample[0] / ofSample[1]);
  }

  /** Returns the weight in no domain, and all the weight. */
  private static double[] outside(int[] codes, double[] weights) {
    double outside = 0;
    for (int i = 0; i < codes.length; i++) {
      outside += codes[i] < 0 ? weights[i] : 0;
    }
    return new double[] {outside, Vectors.sum(weights)};
  }
}
