package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.HashSet;
import java.util.Set;
import org.nonprobj.BadInputException;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlSel;
import org.nonprobj.Family;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Settings;
import org.nonprobj.internal.problem.Target;

/** Refuses, by name and before any pass over the rows, the choices that have no valid estimator. */
public final class Combinations {
  private Combinations() {}

  /**
   * Checks a problem as a front end gave it.
   *
   * @throws BadInputException when its choices do not go together
   */
  public static void check(Problem problem) {
    Settings settings = problem.settings();
    OutcomeMethod method = settings.method();
    boolean weights = problem.selection() != null;
    boolean imputes = !problem.outcomes().isEmpty();
    refuse(
        weights && imputes && method != OutcomeMethod.GLM,
        "A doubly robust estimate takes only `method_outcome = \"glm\"`. Drop `selection` to use "
            + method
            + " for mass imputation.");
    refuse(
        problem.outcomes().size() > 1 && method != OutcomeMethod.PMM,
        "A list of `outcome` formulas needs `method_outcome = \"pmm\"`, without `selection`.");
    refuse(
        imputes && problem.reference().design() == null && !problem.breakdowns().isEmpty(),
        "With known totals, only inverse probability weighting has domains (`strata`). Use"
            + " `selection` and `target`, or give `svydesign`.");
    refuse(
        problem.reference().pooled() && (imputes || !settings.raking()),
        "Several references serve raking alone. Use `est_method = \"raking\"` with `selection` and"
            + " `target`, or give one reference.");
    refuse(
        !weights && settings.replicates() > 0,
        "Replicate weights need weights, and mass imputation has none. Add `selection`.");
    refuse(
        !weights && !settings.inference().quantiles().isEmpty(),
        "`quantiles` need weights, and mass imputation has none. Add `selection`.");
    refuse(
        problem.targets().isEmpty() && !problem.breakdowns().isEmpty(),
        "`strata` needs something to estimate. Add `target`.");
    checkWeighting(problem);
    checkTargets(problem);
    checkOutcome(problem);
  }

  private static void checkWeighting(Problem problem) {
    Settings settings = problem.settings();
    ControlInf control = settings.inference();
    boolean raking = settings.raking() && problem.selection() != null;
    refuse(
        !raking && !settings.selection().bounds().equals(ControlSel.defaults().bounds()),
        "`bounds` need `selection` with `est_method = \"raking\"`.");
    refuse(
        raking && control.varsSelection(),
        "Raking has no `vars_selection`. Drop it, or use `est_method = \"gee\"`.");
    if (control.biasCorrection() && problem.selection() != null && !problem.outcomes().isEmpty()) {
      String advice = ". Leave `bias_correction` off.";
      refuse(raking, "The joint fit has equations of its own, and cannot rake" + advice);
      refuse(
          problem.targets().stream().anyMatch(Target::categorical),
          "The joint fit weights each level of a target differently, so shares would not add up"
              + advice);
      refuse(settings.gaps(), "The joint fit has no variance under `na_action = na.pass`" + advice);
      refuse(
          settings.replicates() > 0 || !control.quantiles().isEmpty(),
          "The joint fit's weights serve one mean, and no `quantiles` or replicate weights"
              + advice);
    }
  }

  private static void checkTargets(Problem problem) {
    Set<String> names = new HashSet<>();
    for (Target target : problem.targets()) {
      String name = Words.quote(target.name());
      refuse(!names.add(target.name()), "The target " + name + " is named twice. Name it once.");
      refuse(
          target.levels().size() > Target.MOST_LEVELS,
          "The target "
              + name
              + " has "
              + target.levels().size()
              + " levels, and the limit is "
              + Target.MOST_LEVELS
              + ". Is it an identifier or free text? Merge levels, or leave it out.");
      if (target.categorical() && !problem.outcomes().isEmpty()) {
        refuse(
            problem.settings().family() == Family.POISSON,
            "The levels of "
                + name
                + " are no counts. Use `family_outcome = \"binomial\"` or `family_outcome ="
                + " \"gaussian\"`.");
        refuse(
            problem.settings().inference().varsSelection(),
            "`vars_selection` would give each level of "
                + name
                + " its own model, so shares would not add up. Leave it off.");
      }
    }
    int domains = problem.breakdowns().stream().mapToInt(each -> each.labels().size()).sum();
    refuse(
        domains > Domains.MOST,
        "`strata` gives "
            + domains
            + " domains, and the limit is "
            + Domains.MOST
            + ". Group by a categorical column.");
  }

  private static void checkOutcome(Problem problem) {
    Settings settings = problem.settings();
    ControlInf control = settings.inference();
    boolean rows = problem.reference().design() != null;
    if (settings.learner() != null) {
      refuse(
          problem.selection() == null || problem.outcomes().isEmpty(),
          "Mass imputation by a learner has no valid standard error. Give both `selection` and"
              + " `outcome`, for the doubly robust estimator.");
      refuse(
          !rows, "A learner predicts a survey's rows, which known totals lack. Give `svydesign`.");
      refuse(
          settings.bootstrap(),
          "A learner is not refitted in the bootstrap. Use `var_method = \"analytic\"`.");
      refuse(
          control.varsSelection() || control.varsCombine() || control.biasCorrection(),
          "A learner takes no `vars_selection`, `vars_combine` or `bias_correction`. Leave them"
              + " off.");
    }
    if (problem.outcomes().stream().anyMatch(model -> !model.groups().isEmpty())) {
      String lead = "Random intercepts such as (1 | group) ";
      refuse(
          problem.selection() != null,
          lead + "serve mass imputation alone. Drop `selection`, or make them fixed terms.");
      refuse(settings.method() != OutcomeMethod.GLM, lead + "need `method_outcome = \"glm\"`.");
      refuse(
          !rows,
          lead
              + "need a survey or a census of cells, not known totals or margins. Give"
              + " `svydesign`.");
      refuse(
          settings.bootstrap(),
          lead + "have the analytic variance alone. Use `var_method = \"analytic\"`.");
      refuse(control.varsSelection(), lead + "take no `vars_selection`. Leave it off.");
      refuse(
          problem.targets().stream().anyMatch(Target::categorical),
          lead
              + "take no target of three or more levels. Estimate one level, as in I(party =="
              + " \"Green\").");
    }
  }

  private static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw badInput(message);
    }
  }
}
