package org.nonprobj.internal.estimate;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.nonprobj.ControlInf;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.VariableSelection;
import org.nonprobj.internal.imputation.Imputers;
import org.nonprobj.internal.matrix.Aliasing;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.outcome.Glm;
import org.nonprobj.internal.outcome.GlmFit;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Settings;
import org.nonprobj.internal.propensity.Equation;
import org.nonprobj.internal.propensity.PropensityFit;
import org.nonprobj.internal.propensity.PropensityModel;
import org.nonprobj.internal.propensity.PropensitySelection;

/** Chooses the estimator that a problem describes, and fits its models. */
final class Estimators {
  private Estimators() {}

  static Estimator fit(Problem problem, Run run) {
    Model selection = problem.selection();
    if (selection == null) {
      return problem.settings().method() == OutcomeMethod.GLM
          ? byGlm(problem, run)
          : Imputers.fit(problem, run);
    }
    if (problem.outcomes().isEmpty()) {
      return new InverseWeighting(
          problem, PropensityModel.fit(problem, problem.covariates(selection, run), run));
    }
    Model outcome = problem.outcomes().get(0);
    ControlInf control = problem.settings().inference();
    if (control.biasCorrection() || (control.varsSelection() && control.varsCombine())) {
      return onUnion(problem, selection, outcome, run);
    }
    Covariates x = problem.covariates(selection, run);
    Covariates z = outcome.sameAs(selection) ? x : problem.covariates(outcome, run);
    return DoublyRobust.of(
        problem,
        PropensityModel.fit(problem, x, run),
        imputation(problem, Glm.fitAll(problem, z, run)),
        run);
  }

  private static Estimator byGlm(Problem problem, Run run) {
    GlmImputation imputation =
        imputation(
            problem, Glm.fitAll(problem, problem.covariates(problem.outcomes().get(0), run), run));
    if (problem.settings().se()) {
      imputation.warnOfFewUnits(problem, run);
    }
    return imputation;
  }

  private static GlmImputation imputation(Problem problem, List<GlmFit> fits) {
    return new GlmImputation(fits, problem.reference().weights(), problem.settings().se());
  }

  /** Fits both models without a penalty on the union of their columns, or of the selected ones. */
  private static Estimator onUnion(Problem problem, Model selection, Model outcome, Run run) {
    Settings settings = problem.settings();
    Covariates union = problem.covariates(selection.union(outcome), run);
    VariableSelection ofPropensity = null;
    Map<String, VariableSelection> ofTarget = new HashMap<>();
    if (settings.inference().varsSelection()) {
      ofPropensity =
          PropensitySelection.select(problem, union.keep(selection.sample().names()), run);
      Set<String> kept = new HashSet<>(ofPropensity.kept());
      for (GlmFit fit : Glm.fitAll(problem, union.keep(outcome.sample().names()), run)) {
        VariableSelection chosen = Objects.requireNonNull(fit.model().selection());
        ofTarget.put(fit.model().target().name(), chosen);
        kept.addAll(chosen.kept());
      }
      union = union.keep(kept);
    }
    Covariates x = Aliasing.drop(union, problem.caseWeights(), problem.reference().weights(), run);
    boolean joint = settings.inference().biasCorrection();
    PropensityFit propensity =
        PropensityModel.of(
                problem, joint ? Equation.CALIBRATED : Equation.of(problem), x, ofPropensity)
            .fit(problem, run);
    List<GlmFit> fits =
        problem.targets().stream()
            .map(
                target ->
                    Glm.of(settings, x, target, ofTarget.get(target.name())).fit(problem, run))
            .toList();
    return joint
        ? new BiasCorrected(
            problem, fits.stream().map(fit -> JointFit.of(propensity, fit, problem, run)).toList())
        : DoublyRobust.of(problem, propensity, imputation(problem, fits), run);
  }
}
