package org.nonprobj.internal.imputation;

import static org.nonprobj.internal.options.Faults.badInput;

import org.nonprobj.BadInputException;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.PmmKChoice;
import org.nonprobj.Ties;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.matching.Points;
import org.nonprobj.internal.matching.Summary;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.MatchingRequest;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Settings;

/** What matching can do when the sample's rows are not in memory. */
public final class Distributed {
  private Distributed() {}

  /**
   * Checks the choices of a fit with an outcome model, before any pass over the rows.
   *
   * @throws BadInputException for a choice of {@code nn}, {@code pmm} or {@code npar} that needs
   *     the rows in memory
   */
  public static void check(Settings settings) {
    OutcomeMethod method = settings.method();
    if (method == OutcomeMethod.GLM) {
      return;
    }
    boolean pmm = method == OutcomeMethod.PMM;
    refuse(
        method == OutcomeMethod.NPAR, "`method_outcome = \"npar\"`", "Use `glm`, `pmm` or `nn`.");
    refuse(
        pmm && !settings.outcomeIsGlm(),
        "`pmm_reg_engine = \"loess\"`",
        "Use `pmm_reg_engine = \"glm\"`.");
    refuse(
        pmm && settings.outcome().pmmKChoice() == PmmKChoice.MIN_VAR,
        "`pmm_k_choice = \"min_var\"`",
        "Set `k` instead.");
    refuse(pmm && settings.inference().varsSelection(), "`vars_selection`", "Leave it off.");
    String sandwich = "Use `var_method = \"sandwich\"`.";
    refuse(settings.bootstrap(), "`var_method = \"bootstrap\"`", sandwich);
    refuse(settings.se() && settings.inference().nnExactSe(), "`nn_exact_se`", sandwich);
    refuse(
        !settings.matching().equals(MatchingRequest.NONE),
        "A list of neighbours, as in `nn_matches`,",
        "Leave it out.");
  }

  /** Checks a problem, and warns that random ties will be averaged. */
  static void admit(Problem problem, Run run) {
    check(problem.settings());
    refuse(problem.outcomes().size() > 1, "A list of `outcome` formulas", "Give one formula.");
    if (problem.settings().outcome().ties() == Ties.RANDOM) {
      run.warn(
          "ties_averaged",
          "Donors tied at the k-th distance were averaged, because a distributed sample cannot draw"
              + " among them. That is the expected value of `ties = \"random\"`. Set `ties ="
              + " \"average\"` in `control_outcome` to ask for it.");
    }
  }

  private static void refuse(boolean wrong, String choice, String advice) {
    if (wrong) {
      throw badInput(
          "%s needs the sample's rows in memory, and these are distributed. %s", choice, advice);
    }
  }

  /** Summarises every donor where that is of use and they are few enough, else the nearest. */
  static Pool pool(
      Problem problem, Pool.Space space, Pairing.Basis basis, Points recipients, Run run) {
    Settings settings = problem.settings();
    boolean nn = basis == Pairing.Basis.COVARIATES;
    boolean residuals = settings.se() && basis != Pairing.Basis.TARGET;
    Pool all =
        residuals || (nn && !problem.breakdowns().isEmpty())
            ? SummaryPool.ofAll(problem.sample(), space, run)
            : null;
    if (all != null) {
      return all;
    }
    if (residuals) {
      checkVariance(settings, nn);
    }
    return SummaryPool.nearest(
        problem.sample(), space, recipients, settings.outcome().k(), residuals && nn, run);
  }

  private static void checkVariance(Settings settings, boolean nn) {
    boolean analytic = settings.inference().varMethod() == VarMethod.ANALYTIC;
    if (nn && settings.outcome().nnAdjust()) {
      throw tooMany(
          "The variance under `nn_adjust`", "Leave it off and use `var_method = \"sandwich\"`");
    }
    if (nn && analytic) {
      throw tooMany("The analytic variance of `nn`", "Use `var_method = \"sandwich\"`");
    }
    if (!nn && !analytic) {
      throw tooMany(
          "The sandwich variance of `pmm` with `pmm_match_type = 1`",
          "Use `method_outcome = \"nn\"`, `method_outcome = \"glm\"` or `pmm_match_type = 2`");
    }
  }

  private static BadInputException tooMany(String variance, String advice) {
    return badInput(
        "%s needs every donor's own neighbours, which a distributed sample gives for up to %s"
            + " distinct points, and this one has more. %s, or round the covariates.",
        variance, Summary.MOST_POINTS, advice);
  }
}
