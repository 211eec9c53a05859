package org.nonprobj.internal.raking;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.LineSearch;
import org.nonprobj.internal.numeric.Newton.Outcome;
import org.nonprobj.internal.numeric.Newton.Status;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;

/**
 * Finds the weights v = a·F(x'λ), cut to bounds, that meet the goals, under any distance. It
 * minimises the convex dual, whose gradient is −G with G(λ) = Σ w·(goal − v·x).
 *
 * @param units Σ w
 * @param based whether the rows have base weights a
 */
record Calibration(
    Covariates x,
    Sample sample,
    View<BoundedRows> rows,
    double units,
    boolean based,
    double[] goal,
    BoundedWeights weights) {
  private static final double MET = 1e-10;
  private static final int MOST_HALVINGS = 60;

  /** The curvature that a row at a bound keeps, so that a step can bring it back. */
  private static final double AT_BOUND = 1e-6;

  /** A function of a row's bounds and linear predictor. */
  @FunctionalInterface
  interface OfRow extends Serializable {
    double at(BoundedWeights bounds, double eta);
  }

  static Calibration of(
      Covariates x, Sample sample, double[] goal, BoundedWeights weights, Run run) {
    Kernel<double[]> counts =
        (block, own) -> new double[] {Vectors.sum(block.cases()), block.base() == null ? 0 : 1};
    double[] sums = sample.sum(counts, run);
    return new Calibration(
        x, sample, BoundedRows.of(x, weights), sums[0], sums[1] > 0, goal, weights);
  }

  Calibration with(BoundedWeights others) {
    return new Calibration(x, sample, BoundedRows.of(x, others), units, based, goal, others);
  }

  /** Returns the calibration of these columns followed by any more, whose goals are zero. */
  Calibration on(Covariates wider) {
    return wider.columns() == goal.length
        ? this
        : new Calibration(
            wider,
            sample,
            BoundedRows.of(wider, weights),
            units,
            based,
            Arrays.copyOf(goal, wider.columns()),
            weights);
  }

  /** Returns a value for each of the sample's rows. */
  View<double[]> byRow(double[] lambda, OfRow value) {
    BoundedWeights f = weights;
    if (!based || !f.binds()) {
      return x.predict(lambda, eta -> value.at(f, eta));
    }
    View<double[]> predictors = x.predict(lambda, eta -> eta);
    return new View<>(
        (block, run) -> {
          double[] eta = predictors.on(block, run);
          return Vectors.of(eta.length, i -> value.at(f.on(block.base(i)), eta[i]));
        });
  }

  /** Returns G, and J = −∂G/∂λ with this share of the curvature left to rows at a bound. */
  Passes.Sums at(double[] lambda, double atBound, Run run) {
    View<BoundedRows> blocks = rows;
    Passes.Sums sums =
        sample.sums((block, own) -> blocks.on(block, own).sums(lambda, atBound, own), run);
    return new Passes.Sums(
        Vectors.plus(Vectors.scaled(goal, units), -1, sums.score()), sums.curvature());
  }

  private double dual(double[] lambda, Run run) {
    View<BoundedRows> blocks = rows;
    double sum = sample.total((block, own) -> blocks.on(block, own).integral(lambda, own), run);
    return sum / units - Vectors.dot(lambda, goal);
  }

  /**
   * Descends by Newton's method, which is stuck when the goals are out of reach. Frozen columns
   * keep their coefficients, and miss their goals.
   */
  Outcome solve(double[] start, BitSet frozen, int maxit, boolean traced, Run run) {
    double[] lambda = start;
    double value = dual(lambda, run);
    // Base weights move the bounds on F row by row, so none is common to all.
    BoundedWeights common = based ? weights.unbounded() : weights;
    double floor = frozen.isEmpty() ? common.floor() - 1e-9 : Double.NEGATIVE_INFINITY;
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
