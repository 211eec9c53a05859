package org.nonprobj.internal.imputation;

import java.util.ArrayList;
import java.util.List;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.ReferenceMean;
import org.nonprobj.internal.problem.Weights;

/**
 * The multiply robust score of Chen, Haziza and Stubblefield (2021): the fitted value from
 * regressing y on several models' predictions, without an intercept.
 *
 * <p>Predictions are often nearly collinear, so they are orthogonalised rather than
 * cross-multiplied. One that the earlier ones determine gets weight zero.
 */
final class CombinedScores implements Scores {
  // lm's tolerance, on a squared norm.
  private static final double COLLINEAR = 1e-14;

  private final List<Scores> models;
  private final double[] y;
  private final double[] weights;
  private final List<Direction> basis = new ArrayList<>();
  private final Direction fitted;

  /** A combination of the predictions: its coefficients, and its values in both samples. */
  private record Direction(double[] coefficients, double[] sample, double[] reference) {
    Direction plus(double factor, Direction other) {
      return new Direction(
          Vectors.plus(coefficients, factor, other.coefficients),
          Vectors.plus(sample, factor, other.sample),
          Vectors.plus(reference, factor, other.reference));
    }
  }

  CombinedScores(List<Scores> models, double[] y, double[] weights, Run run) {
    this.models = models;
    this.y = y;
    this.weights = weights;
    Direction zero =
        new Direction(
            new double[models.size()],
            new double[y.length],
            new double[models.get(0).reference().length]);
    Direction sum = zero;
    for (int k = 0; k < models.size(); k++) {
      double[] unit = new double[models.size()];
      unit[k] = 1;
      Direction next = new Direction(unit, models.get(k).sample(run), models.get(k).reference());
      double size = inner(next.sample, next.sample);
      if (!Double.isFinite(size)) {
        throw Pairing.notFinite();
      }
      for (Direction earlier : basis) {
        next = next.plus(-inner(next.sample, earlier.sample), earlier);
      }
      double left = inner(next.sample, next.sample);
      if (left > COLLINEAR * Math.abs(size)) {
        Direction direction = zero.plus(1 / Math.sqrt(left), next);
        basis.add(direction);
        sum = sum.plus(inner(Vectors.plus(y, -1, sum.sample), direction.sample), direction);
      }
    }
    fitted = sum;
  }

  private double inner(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += weights[j] * a[j] * b[j];
    }
    return sum;
  }

  @Override
  public double[] sample(Run run) {
    return fitted.sample;
  }

  @Override
  public double[] reference() {
    return fitted.reference;
  }

  @Override
  public double[] modelWeights() {
    return fitted.coefficients;
  }

  @Override
  public Scores refit(Weights replicate, Run run) {
    return new CombinedScores(
        models.stream().map(model -> model.refit(replicate, run)).toList(),
        y,
        replicate.sample(),
        run);
  }

  // The predictions are z, and in an orthonormal basis H is the identity.
  @Override
  public double[] correction(double[] shares, double[] kappa, Run run) {
    double[] correction = new double[y.length];
    for (Direction direction : basis) {
      double gap = Vectors.dot(shares, direction.reference) - Vectors.dot(kappa, direction.sample);
      correction = Vectors.plus(correction, gap, direction.sample);
    }
    return correction;
  }

  @Override
  public double sampleVariance(ReferenceMean mean, Run run) {
    double[] terms =
        Vectors.times(
            correction(mean.shares(), new double[y.length], run),
            Vectors.plus(y, -1, fitted.sample));
    return inner(terms, terms);
  }
}
