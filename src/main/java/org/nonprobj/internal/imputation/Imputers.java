package org.nonprobj.internal.imputation;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nonprobj.Ties;
import org.nonprobj.internal.matching.KGrid;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Tally;

/** Fits the mass imputation estimators other than the GLM. */
public final class Imputers {
  private Imputers() {}

  /** Fits {@code nn}, {@code pmm} or {@code npar}. */
  public static Estimator fit(Problem problem, Run run) {
    Plan plan = problem.plan();
    if (!problem.sample().inMemory() && plan.outcome().ties() == Ties.RANDOM) {
      run.warn(
          "ties_averaged",
          "Donors tied at the k-th distance were averaged, because a distributed sample cannot draw"
              + " among them. That is the expected value of `ties = \"random\"`. Set `ties ="
              + " \"average\"` in `control_outcome` to ask for it.");
    }
    problem.outcomes().forEach(model -> checkFinite(problem, model, run));
    if (plan.has(Choice.NPAR)) {
      return Smoothing.fit(problem, run);
    }
    checkMatching(problem, run);
    MatchingEstimator estimator =
        new MatchingEstimator(
            problem,
            plan.has(Choice.NN) ? onCovariates(problem, run) : onScores(problem, run),
            problem.reference().weights());
    if (plan.has(Choice.BOOTSTRAP) && problem.reference().design() != null) {
      // The bootstrap never linearises, but the warnings on ties and bias hold for it too.
      List<Series> means =
          IntStream.range(0, problem.targets().size()).mapToObj(problem::mean).toList();
      estimator.variances(List.of(new Batch(means, false)), run);
    }
    return estimator;
  }

  /** Returns the targets of each variable: its levels, or itself. */
  private static List<List<Integer>> variables(Problem problem) {
    List<List<Integer>> variables = new ArrayList<>();
    for (int t = 0; t < problem.targets().size(); t += problem.targets().get(t).span()) {
      variables.add(IntStream.range(t, t + problem.targets().get(t).span()).boxed().toList());
    }
    return variables;
  }

  // One search serves all the targets without gaps, and one index all the searches.
  private static List<Pairing> onCovariates(Problem problem, Run run) {
    Map<Integer, List<Integer>> byDonors = new LinkedHashMap<>();
    for (List<Integer> targets : variables(problem)) {
      int first = targets.get(0);
      byDonors
          .computeIfAbsent(
              problem.tally(run).gappy().get(first) ? first : -1, unused -> new ArrayList<>())
          .addAll(targets);
    }
    List<Scores> linear =
        problem.plan().outcome().nnAdjust() ? GlmScores.linear(problem, run) : List.of();
    List<Pairing> pairings = new ArrayList<>();
    for (List<Integer> targets : byDonors.values()) {
      pairings.add(
          Pairing.onCovariates(
              problem,
              targets,
              linear.isEmpty() ? linear : targets.stream().map(linear::get).toList(),
              pairings.isEmpty() ? null : pairings.get(0),
              run));
    }
    return pairings;
  }

  private static List<Pairing> onScores(Problem problem, Run run) {
    boolean loess = problem.plan().has(Choice.LOESS_SCORES);
    List<List<Scores>> byModel =
        problem.outcomes().stream()
            .map(
                model ->
                    loess
                        ? List.<Scores>copyOf(LoessScores.fitAll(problem, model, run))
                        : GlmScores.fitAll(problem, model, problem.outcomes().size() > 1, run))
            .toList();
    Function<Integer, Scores> scores =
        target ->
            byModel.size() == 1
                ? byModel.get(0).get(target)
                : new CombinedScores(
                    target,
                    byModel.stream().map(fits -> fits.get(target)).toList(),
                    problem.sample().rows(),
                    run);
    return variables(problem).stream()
        .map(
            targets ->
                Pairing.onScores(problem, targets, targets.stream().map(scores).toList(), run))
        .toList();
  }

  static void checkFinite(Problem problem, Model model, Run run) {
    Kernel<ModelMatrix> columns = problem.columns(List.of(model));
    double[] ofSample =
        problem.sample().sum((block, own) -> scaled(columns.on(block, own), own), run);
    for (double[] sums : List.of(ofSample, scaled(model.reference(), run))) {
      for (int j = 0; j < sums.length; j++) {
        if (!Double.isFinite(sums[j])) {
          throw badInput(
              "The column '%s' has values that are missing, infinite or too large to square. Drop"
                  + " or rescale them.",
              model.sample().names().get(j));
        }
      }
    }
  }

  // Scaled up, a sum overflows wherever a squared distance could.
  private static double[] scaled(ModelMatrix matrix, Run run) {
    return Passes.transposeTimes(matrix, Vectors.filled(matrix.rows(), 1e160), run);
  }

  private static void checkMatching(Problem problem, Run run) {
    Plan plan = problem.plan();
    int targets = problem.targets().size();
    double[] counts = problem.sample().sum((block, own) -> counts(block), run);
    for (int t = 0; t < targets; t++) {
      long donors = (long) counts[t];
      String which =
          problem.tally(run).gappy().get(t)
              ? " that answered " + Words.quote(problem.targets().get(t).variable())
              : "";
      if (plan.has(Choice.CHOSEN_K)) {
        checkGrid(problem, donors);
      } else if (plan.get(Settings.MATCHES).reference() == null) {
        checkK(plan.outcome().k(), donors, which);
      }
      if (donors < 2) {
        throw badInput("Matching needs at least two donors, and there is one%s. Add rows.", which);
      }
    }
    if (problem.reference().design() == null) {
      run.warn(
          "matching_on_totals",
          "With known totals the one row of means is the only recipient, so the estimate rests on k"
              + " donors. `method_outcome = \"glm\"` does better.");
    }
    warnOfCaseWeights(problem, counts[targets] > 0, run);
  }

  /** Counts each target's donors, and then the rows whose weight is not 1. */
  private static double[] counts(Block block) {
    if (block.counts() != null) {
      throw new IllegalStateException("Matching needs single rows, not counted patterns.");
    }
    double[] counts = new double[block.targets().size() + 1];
    for (int t = 0; t < block.targets().size(); t++) {
      int answered = 0;
      for (double y : block.targets().get(t)) {
        answered += Double.isNaN(y) ? 0 : 1;
      }
      counts[t] = answered;
    }
    for (double w : block.weights()) {
      if (w != 1) {
        counts[counts.length - 1]++;
      }
    }
    return counts;
  }

  /** Refuses a k above the number of donors, whom {@code which} may describe. */
  static void checkK(int k, long donors, String which) {
    if (k > donors) {
      throw badInput(
          "`k` is %s, but there are only %s donors%s. Lower `k` in `control_outcome`.",
          k, donors, which);
    }
  }

  private static void checkGrid(Problem problem, long donors) {
    int recipients = problem.reference().weights().length;
    int most = Pairing.largestK(problem.plan(), donors);
    if ((double) most * (donors + recipients) > KGrid.MOST_WORK) {
      throw badInput(
          "`pmm_k_choice = \"min_var\"` tries every k up to %s, which for %s donors and %s"
              + " recipients is past its limit: that k x (donors + recipients) may be at most 2e10."
              + " Set `k` instead, or a lower `pmm_k_max`.",
          most, donors, recipients);
    }
  }

  private static void warnOfCaseWeights(Problem problem, boolean weighted, Run run) {
    if (!weighted) {
      return;
    }
    Tally tally = problem.tally(run);
    double rows = problem.sample().sum((block, own) -> new double[] {block.size()}, run)[0];
    if (problem.plan().has(Choice.NN) || tally.weighted() < (long) rows) {
      run.warn(
          "case_weights_in_matching",
          "`case_weights` do not enter the search for donors: each row is one donor, even at weight"
              + " zero. To leave rows out, use `subset`.");
    }
    if (problem.plan().has(Choice.BOOTSTRAP)
        && tally.whole()
        && tally.size() > (double) tally.weighted()) {
      run.warn(
          "case_weights_in_bootstrap",
          "The bootstrap takes a row of case weight 3 as three donors, while the estimate takes it"
              + " as one, so the SE may be off. `var_method = \"sandwich\"` counts donors as the"
              + " estimate does.");
    }
  }
}
