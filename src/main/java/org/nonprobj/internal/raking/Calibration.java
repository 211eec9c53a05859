package org.nonprobj.internal.raking;

import java.util.Arrays;
import java.util.BitSet;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Covariates.Curve;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.matrix.Weighted;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.LineSearch;
import org.nonprobj.internal.numeric.Newton.Outcome;
import org.nonprobj.internal.numeric.Newton.Status;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;

/**
 * Finds the weights v = F(x'λ), cut to bounds, that meet the goals, under any distance. It
 * minimises the convex dual, whose gradient is −G with G(λ) = Σ w·(goal − v·x).
 *
 * @param units Σ w
 */
record Calibration(
    Covariates x,
    Sample sample,
    View<Weighted> rows,
    double units,
    double[] goal,
    BoundedWeights weights) {
  private static final double MET = 1e-10;
  private static final int MOST_HALVINGS = 60;

  /** The curvature that a row at a bound keeps, so that a step can bring it back. */
  private static final double AT_BOUND = 1e-6;

  static Calibration of(
      Covariates x, Sample sample, double[] goal, BoundedWeights weights, Run run) {
    double units = sample.total((block, own) -> Vectors.sum(block.weights()), run);
    return new Calibration(x, sample, Weighted.of(x), units, goal, weights);
  }

  Calibration with(BoundedWeights others) {
    return new Calibration(x, sample, rows, units, goal, others);
  }

  /** Returns the calibration of these columns followed by any more, whose goals are zero. */
  Calibration on(Covariates wider) {
    return wider.columns() == goal.length
        ? this
        : new Calibration(
            wider,
            sample,
            Weighted.of(wider),
            units,
            Arrays.copyOf(goal, wider.columns()),
            weights);
  }

  /** Returns G, and J = −∂G/∂λ with this share of the curvature left to rows at a bound. */
  Passes.Sums at(double[] lambda, double atBound, Run run) {
    View<Weighted> blocks = rows;
    BoundedWeights f = weights;
    Passes.Sums sums =
        sample.sums((block, own) -> sums(blocks.on(block, own), lambda, f, atBound, own), run);
    return new Passes.Sums(
        Vectors.plus(Vectors.scaled(goal, units), -1, sums.score()), sums.curvature());
  }

  private static Passes.Sums sums(
      Weighted rows, double[] lambda, BoundedWeights f, double atBound, Run run) {
    double[] w = rows.weights();
    Curve slope = f.distance().slope();
    return Passes.sums(
        rows.matrix(),
        lambda,
        (from, count, eta, score, curvature) -> {
          for (int i = 0; i < count; i++) {
            double v = w[from + i] == 0 ? 0 : f.weight(eta[i]);
            score[i] = w[from + i] * v;
            curvature[i] = w[from + i] * slope.applyAsDouble(v) * (f.free(eta[i]) ? 1 : atBound);
          }
        },
        Curvature.FULL,
        run);
  }

  private double dual(double[] lambda, Run run) {
    View<Weighted> blocks = rows;
    BoundedWeights f = weights;
    double sum =
        sample.total((block, own) -> blocks.on(block, own).total(lambda, f::integral, own), run);
    return sum / units - Vectors.dot(lambda, goal);
  }

  /**
   * Descends by Newton's method, which is stuck when the goals are out of reach. Frozen columns
   * keep their coefficients, and miss their goals.
   */
  Outcome solve(double[] start, BitSet frozen, int maxit, boolean traced, Run run) {
    double[] lambda = start;
    double value = dual(lambda, run);
    double floor = frozen.isEmpty() ? weights.floor() - 1e-9 : Double.NEGATIVE_INFINITY;
    for (int iteration = 1; iteration <= maxit; iteration++) {
      Passes.Sums sums = at(lambda, AT_BOUND, run);
      double[] score = sums.score();
      double[] step = new Cholesky(sums.curvature(), frozen, SymmetricPoint.SINGULAR).solve(score);
      double gap =
          Vectors.largest(
              Vectors.of(step.length, j -> frozen.get(j) ? 0 : score[j] / (units * x.reach()[j])));
      if (traced) {
        run.trace("Raking, iteration " + iteration + ": largest gap " + Words.number(gap));
      }
      if (gap < MET) {
        boolean slight = Vectors.dot(step, score) < MET * MET * 1e4 * units;
        return new Outcome(
            Status.CONVERGED, slight ? Vectors.plus(lambda, 1, step) : lambda, iteration);
      }
      double[] from = lambda;
      double allowed = value + 1e-13 * (1 + Math.abs(value));
      LineSearch<Double> search =
          LineSearch.halve(
              MOST_HALVINGS,
              share -> {
                double next = dual(Vectors.plus(from, share, step), run);
                return next <= allowed ? next : null;
              });
      if (search == null) {
        return new Outcome(Status.STUCK, lambda, iteration);
      }
      lambda = Vectors.plus(lambda, search.share(), step);
      value = search.reached();
      if (value < floor) {
        return new Outcome(Status.STUCK, lambda, iteration);
      }
    }
    return new Outcome(Status.OUT_OF_ITERATIONS, lambda, maxit);
  }
}
