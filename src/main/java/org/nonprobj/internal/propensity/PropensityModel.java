package org.nonprobj.internal.propensity;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlSel;
import org.nonprobj.VariableSelection;
import org.nonprobj.internal.matrix.Aliasing;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.numeric.Newton;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Weights;

/**
 * A propensity model before it is fitted.
 *
 * @param covariates without aliased columns
 * @param selection the selection that chose the columns, if one did
 */
public record PropensityModel(
    Problem problem,
    LinkFunction link,
    Equation equation,
    Covariates covariates,
    ControlSel control,
    @Nullable VariableSelection selection) {
  /** Returns the problem's model on columns that are not aliased. */
  public static PropensityModel of(
      Problem problem,
      Equation equation,
      Covariates covariates,
      @Nullable VariableSelection selection) {
    return new PropensityModel(
        problem,
        LinkFunction.of(problem.plan().get(Settings.LINK)),
        equation,
        covariates,
        problem.plan().selection(),
        selection);
  }

  /** Fits the problem's model, on selected columns if the problem says so. */
  public static PropensityFit fit(Problem problem, Covariates covariates, Run run) {
    VariableSelection selection =
        problem.plan().has(Choice.VARIABLE_SELECTION)
            ? PropensitySelection.select(problem, covariates, run)
            : null;
    Covariates chosen = selection == null ? covariates : covariates.keep(selection.kept());
    Covariates usable = Aliasing.drop(chosen, Kernel.WEIGHTS, problem.reference().weights(), run);
    return of(problem, Equation.of(problem), usable, selection).fit(run);
  }

  /** Fits the model on the problem's full samples, by damped Newton. */
  public PropensityFit fit(Run run) {
    Weights weights = problem.weights();
    double units = problem.tally(run).size();
    PropensityEquations equations = equations(weights);
    double[] given = problem.plan().find(Settings.START_SELECTION);
    double[] start =
        given == null || selection != null
            ? covariates.constant(link.link(units / equations.size()), run)
            : covariates.start(given, "start_selection");
    boolean traced = problem.plan().tracesWeighting();
    Newton.Outcome outcome =
        solve(equations, start, new BitSet(), Newton.toleranceFor(control.epsilon()), traced, run);
    if (outcome.status() != Newton.Status.CONVERGED) {
      throw NoSolution.explain(this, weights, outcome, given != null, run);
    }
    return PropensityFit.of(this, equations, outcome.coefficients(), outcome.iterations());
  }

  /** Returns the fit with these coefficients. */
  public PropensityFit at(Weights weights, double[] gamma, int iterations) {
    return PropensityFit.of(this, equations(weights), gamma, iterations);
  }

  PropensityFit refit(Weights weights, double[] start, Run run) {
    PropensityEquations equations = equations(weights);
    Newton.Outcome outcome =
        solve(equations, start, frozen(weights, run), Newton.REPLICATE_TOLERANCE, false, run);
    // At a boundary the sampled units' weights have settled, which is all that a replicate needs.
    if (outcome.status() != Newton.Status.CONVERGED && outcome.status() != Newton.Status.BOUNDARY) {
      throw NoSolution.explain(this, weights, outcome, false, run);
    }
    return PropensityFit.of(this, equations, outcome.coefficients(), outcome.iterations());
  }

  /** Returns the columns that a replicate empties in either sample. */
  public BitSet frozen(Weights weights, Run run) {
    BitSet frozen = Aliasing.emptied(covariates.sample().weighted(weights.sample()), run);
    if (weights.reference().length > 1) {
      frozen.or(Aliasing.emptied(covariates.reference().weighted(weights.reference()), run));
    }
    return frozen;
  }

  PropensityEquations equations(Weights weights) {
    return PropensityEquations.of(
        link, equation, covariates, problem.sample(weights), weights.reference());
  }

  private Newton.Outcome solve(
      PropensityEquations equations,
      double[] start,
      BitSet frozen,
      double tolerance,
      boolean traced,
      Run run) {
    double scale = equation == Equation.CALIBRATED ? equations.size() : problem.tally(run).size();
    Newton newton =
        new Newton(
            covariates.reach(),
            scale,
            tolerance,
            control.maxit(),
            traced ? "The propensity model" : null);
    return newton.<SymmetricPoint>solve(
        start,
        gamma -> {
          SymmetricPoint point = equations.exact(gamma, run).point(frozen);
          return point != null || !equations.mayBeIndefinite()
              ? point
              : equations.at(gamma, Curvature.FULL, run).point(frozen);
        },
        run);
  }
}
