package org.nonprobj.internal.smooth;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Weighted;
import org.nonprobj.internal.numeric.Newton;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.outcome.ExponentialFamily;
import org.nonprobj.internal.outcome.Glm;
import org.nonprobj.internal.outcome.GlmEquations;
import org.nonprobj.internal.problem.Weights;
import org.nonprobj.internal.propensity.LinkFunction;
import org.nonprobj.internal.propensity.LinkValues;

/**
 * The equations of the joint fit in (γ, β), with q = 1/π: Σ w·e·q′·x = 0, and Σ w·q·m′·x = Σ
 * d·m′·x. They are the gradient of the doubly robust total, so the Jacobian is symmetric, but at a
 * saddle.
 */
record JointEquations(
    LinkFunction link, GlmEquations sample, Weighted reference, BitSet frozen, double[] reach) {
  static JointEquations of(LinkFunction link, Glm outcome, Weights weights, BitSet frozen) {
    Covariates x = outcome.covariates();
    GlmEquations sample = outcome.equations(weights.sample());
    double[] reach =
        Vectors.concat(List.of(x.reach(), Vectors.scaled(x.reach(), 1 / sample.unit())));
    return new JointEquations(
        link, sample, x.reference().weighted(weights.reference()), frozen, reach);
  }

  /** Returns the point at (γ, β), or null where the Jacobian is singular. */
  @Nullable Point at(double[] both, Run run) {
    ExponentialFamily family = sample.family();
    double[] w = sample.weights();
    double[] d = reference.weights();
    int p = both.length / 2;
    double[] gamma = Arrays.copyOf(both, p);
    double[] beta = Arrays.copyOfRange(both, p, 2 * p);
    double[] m = Passes.times(sample.matrix(), beta, family::mean, run);
    double[] cross = new double[m.length];
    Passes.Sums inGamma =
        sampleSums(
            gamma,
            (g, at, score, curvature, i) -> {
              double residual = sample.totals()[g] - w[g] * m[g];
              score[i] = residual * at.weightSlope();
              curvature[i] = residual * at.weightBend();
              cross[g] = -w[g] * family.slope(m[g]) * at.weightSlope();
            },
            run);
    Passes.Sums weighted =
        sampleSums(
            gamma,
            (g, at, score, curvature, i) -> {
              score[i] = w[g] * family.slope(m[g]) / at.probability();
              curvature[i] = w[g] * family.bend(m[g]) / at.probability();
            },
            run);
    Passes.Sums predicted =
        Passes.sums(
            reference.matrix(),
            beta,
            (from, count, eta, score, curvature) -> {
              for (int i = 0; i < count; i++) {
                double mean = d[from + i] == 0 ? 0 : family.mean(eta[i]);
                score[i] = d[from + i] * family.slope(mean);
                curvature[i] = d[from + i] * family.bend(mean);
              }
            },
            Curvature.FULL,
            run);
    DMatrixRMaj mixed = Passes.gram(sample.matrix(), cross, run);
    DMatrixRMaj jacobian = new DMatrixRMaj(2 * p, 2 * p);
    CommonOps_DDRM.insert(inGamma.curvature(), jacobian, 0, 0);
    CommonOps_DDRM.insert(mixed, jacobian, 0, p);
    CommonOps_DDRM.insert(mixed, jacobian, p, 0);
    CommonOps_DDRM.insert(
        CommonOps_DDRM.subtract(predicted.curvature(), weighted.curvature(), null), jacobian, p, p);
    double[] inBeta = Vectors.plus(predicted.score(), -1, weighted.score());
    return point(Vectors.concat(List.of(inGamma.score(), inBeta)), jacobian);
  }

  private interface Term {
    void put(int pattern, LinkValues at, double[] score, double[] curvature, int position);
  }

  private Passes.Sums sampleSums(double[] gamma, Term term, Run run) {
    return Passes.sums(
        sample.matrix(),
        gamma,
        (from, count, eta, score, curvature) -> {
          LinkValues at = new LinkValues();
          for (int i = 0; i < count; i++) {
            link.evaluate(sample.weights()[from + i] == 0 ? 0 : eta[i], at);
            term.put(from + i, at, score, curvature, i);
          }
        },
        Curvature.FULL,
        run);
  }

  private @Nullable Point point(double[] gradient, DMatrixRMaj jacobian) {
    for (int j = 0; j < gradient.length; j++) {
      if (frozen.get(j % sample.matrix().columns())) {
        gradient[j] = 0;
        for (int k = 0; k < gradient.length; k++) {
          jacobian.set(j, k, j == k ? 1 : 0);
          jacobian.set(k, j, j == k ? 1 : 0);
        }
      }
    }
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.lu(gradient.length);
    if (!solver.setA(jacobian)) {
      return null;
    }
    Point point = new Point(gradient, solver, reach);
    return Double.isFinite(point.decrement()) ? point : null;
  }

  /** A point that accepts a step when its own Jacobian would make the next step shorter. */
  record Point(double[] gradient, LinearSolverDense<DMatrixRMaj> solver, double[] reach)
      implements Newton.Point<Point> {
    @Override
    public double[] step() {
      return stepFor(gradient);
    }

    @Override
    public double decrement() {
      return squaredLength(gradient);
    }

    @Override
    public boolean accepts(Point next) {
      return squaredLength(next.gradient) < decrement();
    }

    private double[] stepFor(double[] residual) {
      DMatrixRMaj step = new DMatrixRMaj(residual.length, 1);
      solver.solve(new DMatrixRMaj(Vectors.scaled(residual, -1)), step);
      return step.data;
    }

    private double squaredLength(double[] residual) {
      double[] step = Vectors.times(stepFor(residual), reach);
      return Vectors.dot(step, step);
    }
  }
}
