package org.nonprobj.internal.smooth;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.nonprobj.internal.numeric.Newton;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.outcome.Glm;
import org.nonprobj.internal.outcome.GlmFit;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Weights;
import org.nonprobj.internal.propensity.PropensityFit;

/** A propensity and an outcome model on the same columns, solved together for one target. */
record JointFit(PropensityFit propensity, GlmFit outcome, Weights weights) {
  /** Solves the joint equations, starting from separate fits. */
  static JointFit of(PropensityFit propensity, GlmFit outcome, Problem problem, Run run) {
    double tolerance =
        Newton.toleranceFor(
            Math.min(propensity.model().control().epsilon(), outcome.model().control().epsilon()));
    return solve(propensity, outcome, problem.weights(), new BitSet(), tolerance, run);
  }

  JointFit refit(Weights replicate, Run run) {
    return solve(
        propensity,
        outcome,
        replicate,
        propensity.model().frozen(replicate, run),
        Newton.REPLICATE_TOLERANCE,
        run);
  }

  private static JointFit solve(
      PropensityFit propensity,
      GlmFit outcome,
      Weights weights,
      BitSet frozen,
      double tolerance,
      Run run) {
    int p = propensity.gamma().length;
    Glm glm = outcome.model();
    JointEquations equations = JointEquations.of(propensity.model().link(), glm, weights, frozen);
    double[] start = Vectors.concat(List.of(propensity.gamma(), outcome.beta()));
    int maxit = propensity.model().control().maxit();
    Newton.Outcome end =
        new Newton(equations.reach(), 1, tolerance, maxit, null)
            .<JointEquations.Point>solve(start, both -> equations.at(both, run), run);
    if (end.status() != Newton.Status.CONVERGED) {
      throw estimationError(
          "The joint fit for '%s' did not converge in %s iterations. Its equations need not have a"
              + " solution, least of all with small categories or separation. Merge categories, or"
              + " leave `bias_correction` off.",
          glm.target().name(), end.iterations());
    }
    double[] gamma = Arrays.copyOf(end.coefficients(), p);
    double[] beta = Arrays.copyOfRange(end.coefficients(), p, 2 * p);
    GlmFit fit = glm.at(weights.sample(), beta, end.iterations(), run);
    return new JointFit(propensity.model().at(weights, gamma, end.iterations()), fit, weights);
  }
}
