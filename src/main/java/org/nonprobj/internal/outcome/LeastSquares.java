package org.nonprobj.internal.outcome;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Newton;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** Weighted least squares for a nonlinear mean: Σ w(y − m)ṁ = 0, on the patterns of a GLM. */
public record LeastSquares(GlmEquations rows, BitSet frozen) {

  /** Solves the equations under these weights, from another fit of the same model. */
  public static GlmFit from(GlmFit start, double[] w, Run run) {
    Glm model = start.model();
    Patterns z = model.covariates().sample();
    GlmEquations rows = GlmEquations.of(model.family(), z, model.target().values(), w);
    LeastSquares equations = new LeastSquares(rows, rows.emptied(run));
    double slope = model.family().slope(rows.targetMean());
    Newton newton =
        new Newton(
            model.covariates().reach(),
            rows.size() * slope * slope,
            Newton.toleranceFor(model.control().epsilon()),
            model.control().maxit(),
            null);
    Newton.Outcome outcome =
        newton.<Point>solve(start.beta(), beta -> equations.at(beta, run), run);
    String name = model.target().name();
    if (outcome.status() == Newton.Status.BOUNDARY) {
      run.warn(
          "least_squares_boundary",
          "The least-squares fit of '%s' drives some predictions to the edge of their range, where"
              + " units tie. Simplify that model, or use `family_outcome = \"gaussian\"`.",
          name);
    } else if (outcome.status() != Newton.Status.CONVERGED) {
      throw estimationError(
          "The least-squares fit of '%s' did not converge. Simplify that model, raise `maxit` in"
              + " `control_outcome`, or use `family_outcome = \"gaussian\"`.",
          name);
    }
    return model.at(w, outcome.coefficients(), outcome.iterations(), run);
  }

  /** A step, and the sum of squares that it must lower. */
  record Point(double[] step, double decrement, double squares) implements Newton.Point<Point> {
    @Override
    public boolean accepts(Point next) {
      return next.squares <= squares;
    }
  }

  // Newton's step where the sum of squares is convex, and that of Gauss and Newton elsewhere.
  private @Nullable Point at(double[] beta, Run run) {
    ExponentialFamily family = rows.family();
    double[] weights = rows.weights();
    double[] m = Passes.times(rows.matrix(), beta, family::mean, run);
    double[] score = new double[m.length];
    double[] expected = new double[m.length];
    double[] observed = new double[m.length];
    double squares = 0;
    for (int g = 0; g < m.length; g++) {
      if (weights[g] != 0) {
        double residual = rows.totals()[g] - weights[g] * m[g];
        double slope = family.slope(m[g]);
        score[g] = residual * slope;
        expected[g] = weights[g] * slope * slope;
        observed[g] = expected[g] - residual * family.bend(m[g]);
        squares += residual * residual / weights[g];
      }
    }
    if (!Double.isFinite(squares)) {
      return null;
    }
    double[] gradient = Passes.transposeTimes(rows.matrix(), score, run);
    Cholesky factor = factor(observed, run);
    if (!factor.dependentColumns().equals(frozen)) {
      factor = factor(expected, run);
    }
    double[] step = factor.solve(gradient);
    return new Point(step, Vectors.dot(gradient, step), squares);
  }

  private Cholesky factor(double[] curvature, Run run) {
    return new Cholesky(Passes.gram(rows.matrix(), curvature, run), frozen, Cholesky.ALIASED);
  }
}
