package org.nonprobj.internal.imputation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nonprobj.BadInputException;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.PmmKChoice;
import org.nonprobj.PmmRegEngine;
import org.nonprobj.internal.matching.KGrid;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.CaseWeights;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Settings;

/** Fits the mass imputation estimators other than the GLM. */
public final class Imputers {
  private Imputers() {}

  /** Fits {@code nn}, {@code pmm} or {@code npar}. */
  public static Estimator fit(Problem problem, Run run) {
    Settings settings = problem.settings();
    problem.outcomes().forEach(model -> checkFinite(model, run));
    checkSelection(settings);
    if (settings.method() == OutcomeMethod.NPAR) {
      return Smoothing.fit(problem, run);
    }
    checkMatching(problem, run);
    MatchingEstimator estimator =
        new MatchingEstimator(
            problem,
            settings.method() == OutcomeMethod.NN
                ? List.of(Pairing.onCovariates(problem, run))
                : onScores(problem, run),
            problem.reference().weights());
    if (settings.bootstrap() && problem.reference().design() != null) {
      // The bootstrap never linearises, but the warnings on ties and bias hold for it too.
      for (int target = 0; target < problem.targets().size(); target++) {
        estimator.linearise(target, problem.population(), run);
      }
    }
    return estimator;
  }

  private static List<Pairing> onScores(Problem problem, Run run) {
    boolean loess = problem.settings().outcome().pmmRegEngine() == PmmRegEngine.LOESS;
    List<List<Scores>> byModel =
        problem.outcomes().stream()
            .map(
                model ->
                    loess
                        ? List.<Scores>copyOf(LoessScores.fitAll(problem, model, run))
                        : GlmScores.fitAll(problem, model, problem.outcomes().size() > 1, run))
            .toList();
    List<Pairing> pairings = new ArrayList<>();
    for (int t = 0; t < problem.targets().size(); t++) {
      int target = t;
      double[] y = problem.targets().get(t).values();
      List<Scores> models = byModel.stream().map(fits -> fits.get(target)).toList();
      Scores scores =
          models.size() == 1
              ? models.get(0)
              : new CombinedScores(models, y, problem.caseWeights(), run);
      pairings.add(Pairing.onScores(problem, y, scores, run));
    }
    return pairings;
  }

  static void checkFinite(Model model, Run run) {
    for (ModelMatrix matrix : List.of(model.sample(), model.reference())) {
      // Scaled up, a sum overflows wherever a squared distance could.
      double[] sums = Passes.transposeTimes(matrix, Vectors.filled(matrix.rows(), 1e160), run);
      for (int j = 0; j < sums.length; j++) {
        if (!Double.isFinite(sums[j])) {
          throw new BadInputException(
              "The column %s has values that are missing, infinite or too large to square. Drop or rescale them."
                  .formatted(Words.quote(matrix.names().get(j))));
        }
      }
    }
  }

  private static void checkSelection(Settings settings) {
    if (settings.inference().varsSelection() && !settings.outcomeIsGlm()) {
      throw new BadInputException(
          ("%s has no variable selection. Drop `vars_selection`, or use `glm`, or `pmm` with"
                  + " `pmm_reg_engine = \"glm\"`.")
              .formatted(
                  settings.method() == OutcomeMethod.PMM
                      ? "Loess"
                      : "`method_outcome = \"" + settings.method() + "\"`"));
    }
  }

  private static void checkMatching(Problem problem, Run run) {
    Settings settings = problem.settings();
    boolean bootstrap = settings.bootstrap();
    boolean chosen =
        settings.method() == OutcomeMethod.PMM
            && settings.outcome().pmmKChoice() == PmmKChoice.MIN_VAR;
    if (chosen) {
      checkGrid(problem);
    } else if (settings.matching().reference() == null) {
      checkK(settings.outcome().k(), problem.rows());
    }
    if (problem.rows() < 2) {
      throw new BadInputException(
          "Matching needs at least two donors, and there is one. Add rows.");
    }
    if (problem.reference().design() == null) {
      if (settings.se() && !bootstrap) {
        throw new BadInputException(
            "With known totals, matching has no analytic or sandwich variance. Use `method_outcome"
                + " = \"glm\"`, or else `var_method = \"bootstrap\"` or `se = FALSE`.");
      }
      run.warn(
          "matching_on_totals",
          "With known totals the one row of means is the only recipient, so the estimate rests on k"
              + " donors. `method_outcome = \"glm\"` does better.");
    }
    warnOfCaseWeights(problem, bootstrap, run);
  }

  static void checkK(int k, int donors) {
    if (k > donors) {
      throw new BadInputException(
          "`k` is %s, but there are only %s donors. Lower `k` in `control_outcome`."
              .formatted(k, donors));
    }
  }

  private static void checkGrid(Problem problem) {
    double donors = problem.rows();
    int recipients = problem.reference().weights().length;
    if (donors * (donors + recipients) > KGrid.MOST_WORK) {
      throw new BadInputException(
          ("`pmm_k_choice = \"min_var\"` tries every k, which for %s donors and %s recipients is"
                  + " past its limit: donors x (donors + recipients) may be at most 2e10. Set `k`"
                  + " instead.")
              .formatted(problem.rows(), recipients));
    }
  }

  private static void warnOfCaseWeights(Problem problem, boolean bootstrap, Run run) {
    double[] w = problem.caseWeights();
    if (Arrays.stream(w).allMatch(weight -> weight == 1)) {
      return;
    }
    if (problem.settings().method() == OutcomeMethod.NN || Arrays.stream(w).anyMatch(v -> v == 0)) {
      run.warn(
          "case_weights_in_matching",
          "`case_weights` do not enter the search for donors: each row is one donor, even at weight"
              + " zero. To leave rows out, use `subset`.");
    }
    if (bootstrap && CaseWeights.whole(w) && Arrays.stream(w).anyMatch(v -> v > 1)) {
      run.warn(
          "case_weights_in_bootstrap",
          "The bootstrap takes a row of case weight 3 as three donors, while the estimate takes it"
              + " as one, so the SE may be off. `var_method = \"sandwich\"` counts donors as the"
              + " estimate does.");
    }
  }
}
