package org.nonprobj.internal.imputation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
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
  private final int target;
  private final Block rows;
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

  /** Takes a target with NaN where a row did not answer. */
  CombinedScores(int target, List<Scores> models, Block rows, Run run) {
    this.target = target;
    this.models = models;
    this.rows = rows;
    double[] given = rows.targets().get(target);
    double[] y = Vectors.whereKnown(given, given);
    weights = rows.answered(target);
    Direction zero =
        new Direction(
            new double[models.size()],
            new double[y.length],
            new double[models.get(0).reference().length]);
    Direction sum = zero;
    for (int k = 0; k < models.size(); k++) {
      double[] unit = new double[models.size()];
      unit[k] = 1;
      Direction next = new Direction(unit, models.get(k).fitted(run), models.get(k).reference());
      double size = inner(next.sample, next.sample);
      if (!Double.isFinite(size)) {
        throw Scores.notFinite();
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
  public View<double[]> sample(Run run) {
    return View.of(fitted.sample);
  }

  @Override
  public double[] fitted(Run run) {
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
  public Scores refit(Weights replicate, @Nullable Scores earlier, Run run) {
    return new CombinedScores(
        target,
        models.stream().map(model -> model.refit(replicate, null, run)).toList(),
        rows.withWeights(replicate.sample()),
        run);
  }

  // The predictions are z, and in an orthonormal basis H is the identity.
  @Override
  public Regression effect(Run run) {
    return Regression.linear(
        View.of(matrix(Direction::sample)),
        matrix(Direction::reference),
        gradient -> gradient,
        target);
  }

  // A target of zeros has no basis, and takes its own fit as the one column.
  private Patterns matrix(Function<Direction, double[]> values) {
    List<Direction> columns = basis.isEmpty() ? List.of(fitted) : basis;
    return new Patterns(ModelMatrix.of(columns.stream().map(values).toList()), null);
  }
}
