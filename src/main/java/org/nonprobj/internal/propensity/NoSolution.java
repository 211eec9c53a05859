package org.nonprobj.internal.propensity;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.BitSet;
import org.nonprobj.EstimationException;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.LevelCount;
import org.nonprobj.internal.matrix.Moments;
import org.nonprobj.internal.matrix.Term;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Newton;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Weights;

/** Says why a propensity model could not be fitted. */
final class NoSolution {

  private NoSolution() {}

  static EstimationException explain(
      PropensityModel model, Weights weights, Newton.Outcome outcome, boolean userStart, Run run) {
    Covariates x = model.covariates();
    double size = Vectors.sum(weights.reference());
    Problem problem = model.problem();
    // Centred columns are no categories, so they need not be shifted back.
    for (LevelCount cell :
        LevelCount.of(
            Term.of(problem.union().sample().selectColumns(x.names())),
            Moments.of(problem.sample(weights), x.view(), Kernel.WEIGHTS, run),
            problem.tally(run).size(),
            Vectors.scaled(x.reference().total(weights.reference(), run), 1 / size),
            size)) {
      if (cell.sample() > 0 && cell.sample() >= cell.population() * (1 - 1e-9)) {
        return estimationError(
            "The propensity model has no solution: the non-probability sample has %s units with %s,"
                + " and the population only %s. Merge that category with another, or check the"
                + " reference's weights or totals.",
            cell.sample(), cell.name(), cell.population());
      }
    }
    boolean totalsOnly = weights.reference().length == 1;
    if (model.equation() != Equation.CALIBRATED && !totalsOnly) {
      BitSet aliased = Cholesky.of(x.reference().gram(weights.reference(), run)).dependentColumns();
      if (!aliased.isEmpty()) {
        return estimationError(
            "The propensity model has no solution: in the survey, the other columns determine %s."
                + " Merge categories, or drop these terms from `selection`.",
            x.names(aliased));
      }
    }
    Message startAdvice =
        userStart
            ? Message.of(" `start_selection` may also be too far off: try without it.")
            : Message.NONE;
    // A Newton iteration that can converge does so in far fewer steps than this.
    if (outcome.status() == Newton.Status.OUT_OF_ITERATIONS && outcome.iterations() < 50) {
      return estimationError(
          "The propensity model did not converge in %s iterations. Raise `maxit` in"
              + " `control_selection`.%s",
          outcome.iterations(), startAdvice);
    }
    Object columns = outcome.moving().isEmpty() ? "its columns" : x.names(outcome.moving());
    String cause =
        model.equation() == Equation.CALIBRATED
            ? "no weights of 1 or more bring the sample to the population's totals of %s (totals"
                + " out of reach, or separation)."
            : "the two samples are separated on %s, so some propensities run to 0 or 1"
                + " (separation).";
    return estimationError(
        "The propensity model has no solution: %s Check that both sources use the same units and"
            + " coding, or drop or coarsen these terms.%s",
        Message.of(cause, columns), startAdvice);
  }
}
