package org.nonprobj.internal.outcome;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlOut;
import org.nonprobj.EstimationException;
import org.nonprobj.VariableSelection;
import org.nonprobj.internal.matrix.Aliasing;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Newton;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.penalty.PenalisedPath;
import org.nonprobj.internal.penalty.Threshold;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Settings;
import org.nonprobj.internal.problem.Target;

/**
 * An outcome model for one target, before it is fitted.
 *
 * @param covariates without aliased columns, unless there is a penalty
 * @param selection the selection that chose the columns, if one did
 * @param penalty the penalty that the fit keeps at the selection's lambda, if it keeps one
 */
public record Glm(
    ExponentialFamily family,
    Covariates covariates,
    Target target,
    ControlOut control,
    @Nullable VariableSelection selection,
    @Nullable Threshold penalty) {
  /** Returns the model without a penalty, on columns that are not aliased. */
  public static Glm of(
      Settings settings,
      Covariates covariates,
      Target target,
      @Nullable VariableSelection selection) {
    return new Glm(
        ExponentialFamily.of(settings.family()),
        covariates,
        target,
        settings.outcome(),
        selection,
        null);
  }

  /** Fits one model for each of the problem's targets, selecting columns if the problem says so. */
  public static List<GlmFit> fitAll(Problem problem, Covariates covariates, Run run) {
    if (problem.settings().inference().varsSelection()) {
      return problem.targets().stream()
          .map(target -> OutcomeSelection.fit(problem, covariates, target, run))
          .toList();
    }
    Covariates usable =
        Aliasing.drop(covariates, problem.caseWeights(), problem.reference().weights(), run);
    return problem.targets().stream()
        .map(target -> of(problem.settings(), usable, target, null).fit(problem, run))
        .toList();
  }

  /** Fits the model on the problem's full sample, by weighted IRLS. */
  public GlmFit fit(Problem problem, Run run) {
    double[] weights = problem.caseWeights();
    GlmEquations equations = equations(weights);
    double[] given = problem.settings().startOutcome();
    double[] start =
        given == null || selection != null
            ? covariates.constant(equations.nullIntercept(), weights, run)
            : covariates.start(given, "start_outcome");
    boolean traced = control.trace() || problem.settings().verbose();
    Newton.Outcome outcome =
        solve(equations, start, new BitSet(), Newton.toleranceFor(control.epsilon()), traced, run);
    GlmFit fit = at(weights, outcome.coefficients(), outcome.iterations(), run);
    if (outcome.status() == Newton.Status.BOUNDARY) {
      reportSeparation(fit, Words.list(covariates.names(outcome.moving())), run);
    }
    return fit;
  }

  /** Returns the fit with these coefficients. */
  public GlmFit at(double[] weights, double[] beta, int iterations, Run run) {
    return new GlmFit(this, weights, beta, iterations, run);
  }

  GlmFit refit(double[] weights, double[] start, Run run) {
    GlmEquations equations = equations(weights);
    if (penalty != null && selection != null) {
      return at(
          weights, PenalisedPath.refit(equations, penalty, selection.lambda(), start, run), 0, run);
    }
    BitSet frozen = Aliasing.emptied(covariates.sample(), equations.weights(), run);
    Newton.Outcome outcome =
        solve(equations, start, frozen, Newton.REPLICATE_TOLERANCE, false, run);
    return at(weights, outcome.coefficients(), outcome.iterations(), run);
  }

  GlmEquations equations(double[] weights) {
    GlmEquations equations = GlmEquations.of(family, covariates.sample(), target.values(), weights);
    if (!Double.isFinite(equations.nullIntercept())) {
      throw new EstimationException(
          name()
              + " has no finite solution, because every value of the target is "
              + Words.number(equations.targetMean())
              + " (complete separation). Check the column, or use `family_outcome ="
              + " \"gaussian\"`.");
    }
    return equations;
  }

  private Newton.Outcome solve(
      GlmEquations equations,
      double[] start,
      BitSet frozen,
      double tolerance,
      boolean traced,
      Run run) {
    double unit = equations.unit();
    double scale = equations.size() * family.slope(equations.targetMean()) * unit * unit;
    Newton newton =
        new Newton(
            Vectors.scaled(covariates.reach(), 1 / unit),
            scale,
            tolerance,
            control.maxit(),
            traced ? name() : null);
    Newton.Outcome outcome =
        newton.<SymmetricPoint>solve(
            start,
            beta -> {
              Passes.Sums sums = equations.at(beta, Curvature.FULL, run);
              return SymmetricPoint.of(sums.score(), sums.curvature(), frozen);
            },
            run);
    return switch (outcome.status()) {
      case CONVERGED, BOUNDARY -> outcome;
      case OUT_OF_ITERATIONS ->
          throw new EstimationException(
              name()
                  + " did not converge in "
                  + control.maxit()
                  + " iterations. Raise `maxit` in `control_outcome`, or simplify the model.");
      case STUCK ->
          throw new EstimationException(
              name()
                  + " did not converge: its predictions reached the edge of their range, as they do"
                  + " under separation or from poor start values. Drop `start_outcome`, or simplify"
                  + " the model.");
    };
  }

  // When only some rows are separated, the others still determine their own predictions.
  private void reportSeparation(GlmFit fit, String columns, Run run) {
    double[] deviances = fit.deviances(run);
    if (deviances[0] < 1e-6 * deviances[1]) {
      throw new EstimationException(
          name()
              + " has no finite solution: "
              + columns
              + " predict the target perfectly (complete separation). Drop or coarsen them, or use"
              + " `family_outcome = \"gaussian\"`.");
    }
    run.warn(
        "separation",
        name()
            + " has separation: the target does not vary among some units singled out by "
            + columns
            + ". Their predictions are at the edge of the range, those coefficients mean nothing,"
            + " and the SE counts no uncertainty for them. Merge small categories.");
  }

  String name() {
    return "The outcome model of " + Words.quote(target.name());
  }

  /** Returns a typical size of the linear predictor, which tolerances are relative to. */
  public double unit(double[] weights) {
    return equations(weights).unit();
  }
}
