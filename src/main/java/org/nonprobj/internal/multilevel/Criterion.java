package org.nonprobj.internal.multilevel;

import org.nonprobj.SdPrior;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * What the variances minimise: Q + log det H + Σ levels·log θ², plus the prior's term. A linear
 * model has (Σw − p)·log Q in place of Q. Levels that the sample lacks cancel out of it.
 */
record Criterion(SampleCells cells, SdPrior prior) {
  /**
   * The derivatives in each log θ².
   *
   * @param gradient exact
   * @param hessian exact for a linear model; otherwise it holds the weights w·m′ still
   * @param freedom each term's effective degrees of freedom
   */
  record Slopes(double[] gradient, double[][] hessian, double[] freedom, Inverse inverse) {}

  /** Returns σ² for a linear model, and otherwise 1. */
  double dispersion(Mode mode) {
    return cells.family.linear() ? mode.penalised() / residualFreedom() : 1;
  }

  private double residualFreedom() {
    return cells.totalWeight - cells.layout.fixed;
  }

  double value(Mode mode) {
    if (!mode.found()) {
      return Double.POSITIVE_INFINITY;
    }
    double value =
        cells.family.linear() ? residualFreedom() * Math.log(mode.penalised()) : mode.penalised();
    for (int k = 0; k < mode.variances().length; k++) {
      double variance = mode.variances()[k];
      value += cells.layout.levels[k] * Math.log(variance);
      value += prior == SdPrior.GAMMA ? 2 * Math.sqrt(variance) - Math.log(variance) : 0;
    }
    return value + mode.system().logDeterminant();
  }

  Slopes slopes(Mode mode, Run run) {
    Layout layout = cells.layout;
    int terms = layout.levels.length;
    double[] variances = mode.variances();
    double[] coefficients = mode.sums().coefficients;
    Inverse inverse = new Inverse(cells, mode.system(), run);
    double[][] pull = new double[terms][layout.fitted];
    double[] penalty = new double[terms];
    double[] freedom = new double[terms];
    for (int j = layout.fixed; j < layout.fitted; j++) {
      int k = layout.termAt[j];
      pull[k][j] = coefficients[j] / variances[k];
      penalty[k] += pull[k][j] * coefficients[j];
      freedom[k] += 1 - inverse.diagonal[j] / variances[k];
    }
    boolean linear = cells.family.linear();
    double[] throughWeights =
        linear ? new double[layout.fitted] : inverse.determinantSlope(mode.sums().mean, run);
    double[][] squares = inverse.blockSquares(run);
    double dispersion = dispersion(mode);
    double[] gradient = new double[terms];
    double[][] hessian = new double[terms][terms];
    for (int k = 0; k < terms; k++) {
      // How the mode moves with this term's log θ².
      double[] drift = mode.system().solve(pull[k]);
      gradient[k] = freedom[k] - penalty[k] / dispersion + Vectors.dot(throughWeights, drift);
      for (int l = 0; l <= k; l++) {
        double profiled = linear ? penalty[k] * penalty[l] / mode.penalised() : 0;
        hessian[k][l] =
            -(2 * Vectors.dot(pull[l], drift) + profiled) / dispersion
                - squares[k][l] / (variances[k] * variances[l]);
        hessian[l][k] = hessian[k][l];
      }
      hessian[k][k] += penalty[k] / dispersion + layout.levels[k] - freedom[k];
      if (prior == SdPrior.GAMMA) {
        gradient[k] += Math.sqrt(variances[k]) - 1;
        hessian[k][k] += Math.sqrt(variances[k]) / 2;
      }
    }
    return new Slopes(gradient, hessian, freedom, inverse);
  }
}
