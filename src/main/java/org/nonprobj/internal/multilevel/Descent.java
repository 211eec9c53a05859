package org.nonprobj.internal.multilevel;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Chooses Newton steps above lower bounds, from an exact gradient and a nearly exact Hessian. What
 * the Hessian misses is learnt from the gradients, by Powell's symmetric secant update.
 */
final class Descent {
  private static final double LONGEST_STEP = 2;
  private static final double FLATTEST = 1e-6;

  /** Over a longer step, the change in the gradient says little about the Hessian at its end. */
  private static final double LONGEST_SECANT = 0.3;

  private final double[] lower;
  private final double[][] correction;

  /** A point with its derivatives. */
  record Point(double[] at, double[] gradient, double[][] hessian) {}

  Descent(double[] lower) {
    this.lower = lower;
    correction = new double[lower.length][lower.length];
  }

  void learn(Point from, Point to) {
    double[] step = Vectors.plus(to.at(), -1, from.at());
    double length = Vectors.dot(step, step);
    if (length == 0 || Vectors.largest(step) > LONGEST_SECANT) {
      return;
    }
    double[] missed = new double[step.length];
    for (int k = 0; k < step.length; k++) {
      double expected =
          (Vectors.dot(from.hessian()[k], step) + Vectors.dot(to.hessian()[k], step)) / 2
              + Vectors.dot(correction[k], step);
      missed[k] = step[k] == 0 ? 0 : (to.gradient()[k] - from.gradient()[k] - expected) / length;
    }
    double along = Vectors.dot(missed, step) / length;
    for (int k = 0; k < step.length; k++) {
      for (int l = 0; l < step.length; l++) {
        correction[k][l] += missed[k] * step[l] + step[k] * missed[l] - along * step[k] * step[l];
      }
    }
  }

  /** Returns a step downhill. A coordinate that would cross its bound goes to the bound. */
  double[] step(Point point) {
    double[] room = Vectors.plus(lower, -1, point.at());
    int[] free = Vectors.which(room.length, k -> room[k] < 0 || point.gradient()[k] < 0);
    while (true) {
      double[] step = newton(point, free, room);
      int[] inside =
          IntStream.of(free).filter(k -> step[k] > room[k] || point.gradient()[k] < 0).toArray();
      if (inside.length == free.length) {
        return step;
      }
      free = inside;
    }
  }

  /** Returns the point that a share of the step reaches. */
  double[] move(double[] from, double share, double[] step) {
    double[] to = Vectors.plus(from, share, step);
    for (int k = 0; k < to.length; k++) {
      to[k] = to[k] < lower[k] + 1e-12 ? lower[k] : to[k];
    }
    return to;
  }

  // Each eigenvalue is made positive, and large enough to keep the step along it short.
  private double[] newton(Point point, int[] free, double[] others) {
    double[] step = others.clone();
    if (free.length == 0) {
      return step;
    }
    DMatrixRMaj hessian = new DMatrixRMaj(free.length, free.length);
    for (int a = 0; a < free.length; a++) {
      step[free[a]] = 0;
      for (int b = 0; b < free.length; b++) {
        hessian.set(a, b, point.hessian()[free[a]][free[b]] + correction[free[a]][free[b]]);
      }
    }
    double[] gradient = Vectors.gather(point.gradient(), free);
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(free.length, true, true);
    if (!eigen.decompose(hessian)) {
      return Vectors.filled(step.length, Double.NaN);
    }
    for (int e = 0; e < free.length; e++) {
      double[] direction = eigen.getEigenVector(e).data;
      double slope = Vectors.dot(direction, gradient);
      double least = Math.max(FLATTEST, Math.abs(slope) / LONGEST_STEP);
      double curvature = Math.max(Math.abs(eigen.getEigenvalue(e).real), least);
      for (int a = 0; a < free.length; a++) {
        step[free[a]] -= direction[a] * slope / curvature;
      }
    }
    return step;
  }
}
