package org.nonprobj.internal.outcome;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.Aliasing;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.Weighted;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.penalty.Penalisable;

/**
 * The score equations Σ w(y − m)z = 0, on patterns.
 *
 * @param weights each pattern's Σ w
 * @param totals each pattern's Σ w·y
 */
public record GlmEquations(
    ExponentialFamily family, ModelMatrix matrix, double[] weights, double[] totals)
    implements Penalisable {
  static GlmEquations of(ExponentialFamily family, Patterns x, double[] y, double[] w) {
    return new GlmEquations(
        family,
        x.matrix(),
        x.sum(Vectors.whereKnown(w, y)),
        x.sum(Vectors.whereKnown(Vectors.times(w, y), y)));
  }

  @Override
  public Passes.Sums at(double[] beta, Curvature wanted, Run run) {
    return Passes.sums(matrix, beta, this::fill, wanted, run);
  }

  private void fill(int from, int count, double[] eta, double[] score, double[] curvature) {
    for (int i = 0; i < count; i++) {
      double weight = weights[from + i];
      // A replicate leaves over a third of the rows out.
      double mean = weight == 0 ? 0 : family.mean(eta[i]);
      score[i] = totals[from + i] - weight * mean;
      curvature[i] = weight * family.slope(mean);
    }
  }

  /** Returns the deviance of the patterns' means, which is the rows' but for a constant. */
  double deviance(IntToDoubleFunction mean) {
    double deviance = 0;
    for (int g = 0; g < weights.length; g++) {
      if (weights[g] > 0) {
        deviance += weights[g] * family.deviance(totals[g] / weights[g], mean.applyAsDouble(g));
      }
    }
    return deviance;
  }

  double targetMean() {
    return Vectors.sum(totals) / size();
  }

  @Override
  public double size() {
    return Vectors.sum(weights);
  }

  @Override
  public double nullIntercept() {
    return family.link(targetMean());
  }

  @Override
  public double unit() {
    double mean = targetMean();
    return family.linear() ? unit(deviance(g -> mean) / size(), mean) : 1;
  }

  // The floor keeps a nearly constant target from asking for more digits than it has.
  static double unit(double variance, double mean) {
    return Math.max(Math.sqrt(variance), Math.max(1e-6 * Math.abs(mean), 1e-100));
  }

  @Override
  public GlmEquations on(int[] columns) {
    return new GlmEquations(family, matrix.selectColumns(columns), weights, totals);
  }

  GlmEquations withoutEmptyRows() {
    return onRows(Vectors.support(weights));
  }

  GlmEquations every(int step) {
    return onRows(IntStream.range(0, weights.length / step).map(k -> k * step).toArray());
  }

  private GlmEquations onRows(int[] rows) {
    return new GlmEquations(
        family,
        matrix.selectRows(rows),
        Vectors.gather(weights, rows),
        Vectors.gather(totals, rows));
  }

  /** Returns the columns that these weights leave without information. */
  BitSet emptied(Run run) {
    return Aliasing.emptied(new Weighted(matrix, weights), run);
  }
}
