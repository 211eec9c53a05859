package org.nonprobj.internal.raking;

import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.matrix.Weighted;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;

/**
 * The convex dual of raking. Its gradient is −G, with G(λ) = Σ w·(goal − v·x) and v = exp(x'λ) cut
 * to the bounds.
 *
 * @param units Σ w
 */
record Dual(
    Covariates x, Sample sample, View<Weighted> rows, double units, double[] goal, Bounds bounds) {
  private static final double MET = 1e-10;
  private static final int MOST_HALVINGS = 60;

  /** The curvature that a row at a bound keeps, so that a step can bring it back. */
  private static final double AT_BOUND = 1e-6;

  /** No weight is larger than this many times the mean, whatever the bounds. */
  private static final double LARGEST = 1e12;

  /** The logarithms of the least and the greatest weight. */
  record Bounds(double low, double high) implements Serializable {
    static Bounds of(double lower, double upper) {
      return new Bounds(Math.log(lower), Math.log(upper));
    }

    double cut(double eta) {
      return eta < low ? low : Math.min(eta, high);
    }

    boolean free(double eta) {
      return eta >= low && eta <= high;
    }
  }

  /** How a search ended, and where. */
  record End(Status status, double[] lambda, int iterations) {}

  enum Status {
    MET,
    OUT_OF_REACH,
    OUT_OF_ITERATIONS
  }

  static Dual of(Covariates x, Sample sample, double[] goal, Bounds bounds, Run run) {
    View<Weighted> rows = Weighted.of(x);
    return new Dual(
        x,
        sample,
        rows,
        sample.sum((block, own) -> new double[] {Vectors.sum(block.weights())}, run)[0],
        goal,
        bounds);
  }

  Dual within(Bounds others) {
    return new Dual(x, sample, rows, units, goal, others);
  }

  /** Returns G, and J = −∂G/∂λ with this share of the curvature left to rows at a bound. */
  Passes.Sums at(double[] lambda, double atBound, Run run) {
    View<Weighted> blocks = rows;
    Bounds limits = bounds;
    Passes.Sums sums =
        sample.reduce(
            (block, own) -> sums(blocks.on(block, own), lambda, limits, atBound, own),
            Passes.Sums::plus,
            run);
    return new Passes.Sums(
        Vectors.plus(Vectors.scaled(goal, units), -1, sums.score()), sums.curvature());
  }

  private static Passes.Sums sums(
      Weighted rows, double[] lambda, Bounds bounds, double atBound, Run run) {
    double[] w = rows.weights();
    return Passes.sums(
        rows.matrix(),
        lambda,
        (from, count, eta, score, curvature) -> {
          for (int i = 0; i < count; i++) {
            score[i] = w[from + i] == 0 ? 0 : w[from + i] * Math.exp(bounds.cut(eta[i]));
            curvature[i] = bounds.free(eta[i]) ? score[i] : atBound * score[i];
          }
        },
        Curvature.FULL,
        run);
  }

  private double value(double[] lambda, Run run) {
    View<Weighted> blocks = rows;
    Bounds limits = bounds;
    return sample
                .sum(
                    (block, own) -> {
                      Weighted part = blocks.on(block, own);
                      double[] terms =
                          Passes.times(
                              part.matrix(),
                              lambda,
                              eta -> Math.exp(limits.cut(eta)) * (1 + eta - limits.cut(eta)),
                              own);
                      double sum = 0;
                      for (int i = 0; i < terms.length; i++) {
                        sum += part.weights()[i] == 0 ? 0 : part.weights()[i] * terms[i];
                      }
                      return new double[] {sum};
                    },
                    run)[0]
            / units
        - Vectors.dot(lambda, goal);
  }

  /** Descends by Newton's method. Frozen columns keep their coefficients, and miss their goals. */
  End solve(double[] start, BitSet frozen, int maxit, boolean traced, Run run) {
    double[] lambda = start;
    double value = value(lambda, run);
    // By duality, weights that met the goals would keep the value above this.
    double floor = 1 - Math.min(bounds.high, Math.log(LARGEST)) - 1e-9;
    for (int iteration = 1; iteration <= maxit; iteration++) {
      Passes.Sums sums = at(lambda, AT_BOUND, run);
      double[] step =
          new Cholesky(sums.curvature(), frozen, SymmetricPoint.SINGULAR).solve(sums.score());
      double gap =
          IntStream.range(0, step.length)
              .filter(j -> !frozen.get(j))
              .mapToDouble(j -> Math.abs(sums.score()[j]) / (units * x.reach()[j]))
              .max()
              .orElse(0);
      if (traced) {
        run.trace("Raking, iteration " + iteration + ": largest gap " + Words.number(gap));
      }
      if (gap < MET) {
        return new End(
            Status.MET,
            Vectors.dot(step, sums.score()) < MET * MET * 1e4 * units
                ? Vectors.plus(lambda, 1, step)
                : lambda,
            iteration);
      }
      double before = value;
      for (int halving = 0; ; halving++) {
        if (halving == MOST_HALVINGS) {
          return new End(Status.OUT_OF_REACH, lambda, iteration);
        }
        double[] trial = Vectors.plus(lambda, Math.scalb(1.0, -halving), step);
        value = value(trial, run);
        if (value <= before + 1e-13 * (1 + Math.abs(before))) {
          lambda = trial;
          break;
        }
      }
      if (value < floor && frozen.isEmpty()) {
        return new End(Status.OUT_OF_REACH, lambda, iteration);
      }
    }
    return new End(Status.OUT_OF_ITERATIONS, lambda, maxit);
  }
}
