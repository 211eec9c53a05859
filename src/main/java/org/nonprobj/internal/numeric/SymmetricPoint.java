package org.nonprobj.internal.numeric;

import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A Newton point of equations that are the gradient of a concave function. */
public record SymmetricPoint(double[] score, Cholesky factor, double[] step)
    implements Newton.Point<SymmetricPoint> {
  /** Far below the aliasing rule, because separation drives pivots towards zero on its way. */
  public static final double SINGULAR = 1e-15;

  private static final double LEAST_CURVATURE_KEPT = 0.01;

  /** Returns the point with the frozen coefficients held, or null where it is singular. */
  public static @Nullable SymmetricPoint of(double[] score, DMatrixRMaj curvature, BitSet frozen) {
    Cholesky factor = new Cholesky(curvature, frozen, SINGULAR);
    if (!factor.dependentColumns().equals(frozen)) {
      return null;
    }
    SymmetricPoint point = new SymmetricPoint(score, factor, factor.solve(score));
    return Double.isFinite(point.decrement()) ? point : null;
  }

  @Override
  public double decrement() {
    return Vectors.dot(score, step);
  }

  /**
   * Accepts a point that still climbs or has a smaller score, unless it lies where the function has
   * gone flat. That guard replaces the objective, which some equations lack in closed form.
   */
  @Override
  public boolean accepts(SymmetricPoint next) {
    for (int j = 0; j < step.length; j++) {
      if (next.factor.pivot(j) < LEAST_CURVATURE_KEPT * factor.pivot(j)) {
        return false;
      }
    }
    return Vectors.dot(next.score, step) >= 0
        || Vectors.dot(next.score, factor.solve(next.score)) < decrement();
  }
}
