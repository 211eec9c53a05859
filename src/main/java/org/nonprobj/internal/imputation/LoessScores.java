package org.nonprobj.internal.imputation;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.loess.Loess;
import org.nonprobj.internal.loess.Predictors;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMean;
import org.nonprobj.internal.problem.Weights;

/** The predictions of loess. Those for the sample cost n², so they wait until they are needed. */
final class LoessScores implements Scores {
  private final Predictors sample;
  private final Predictors reference;
  private final double[] y;
  private final Loess loess;
  private final Loess.Surface surface;
  private final double[] atReference;
  private final Lazy<Fitted> atSample = new Lazy<>();

  private record Fitted(double[] values, double[] leverages) {}

  private LoessScores(Predictors sample, Predictors reference, double[] y, Loess loess, Run run) {
    this.sample = sample;
    this.reference = reference;
    this.y = y;
    this.loess = loess;
    surface = loess.at(reference, y, run);
    atReference = surface.values();
  }

  /** Fits one model for each target. */
  static List<LoessScores> fitAll(Problem problem, Model model, Run run) {
    Predictors sample = Predictors.of(model.sample());
    Predictors reference = Predictors.at(model.reference());
    Loess loess = new Loess(sample, problem.caseWeights(), null);
    return problem.targets().stream()
        .map(target -> new LoessScores(sample, reference, target.values(), loess, run))
        .toList();
  }

  @Override
  public double[] sample(Run run) {
    return fitted(run).values;
  }

  private Fitted fitted(Run run) {
    return atSample.get(
        () -> {
          Loess.Surface own = loess.at(sample, y, run);
          return new Fitted(own.values(), own.leverages());
        });
  }

  @Override
  public double[] reference() {
    return atReference;
  }

  @Override
  public LoessScores refit(Weights weights, Run run) {
    return new LoessScores(
        sample, reference, y, new Loess(sample, weights.sample(), weights.copies()), run);
  }

  @Override
  public double @Nullable [] correction(double[] shares, double[] kappa, Run run) {
    return null;
  }

  @Override
  public double sampleVariance(ReferenceMean mean, Run run) {
    return variances(mean, run).sandwich();
  }

  /**
   * Two forms of V_NP = max(0, Σ (κ² − κ/N)·e²).
   *
   * @param sandwich with the fit's residuals, which are too small where rows are sparse
   * @param leaveOneOut with e / (1 − L_jj), the residual of a fit without the row
   */
  record Variances(double sandwich, double leaveOneOut) {}

  Variances variances(ReferenceMean mean, Run run) {
    double[] kappa = surface.usage(mean.shares(), run);
    Fitted own = fitted(run);
    double sandwich = 0;
    double leaveOneOut = 0;
    for (int j = 0; j < y.length; j++) {
      double inPopulation = mean.scope().hasSampleRow(j) ? 1 / mean.divisor() : 0;
      double term = kappa[j] * (kappa[j] - inPopulation) * Math.pow(y[j] - own.values[j], 2);
      sandwich += term;
      leaveOneOut += term / Math.pow(Math.max(1e-6, 1 - own.leverages[j]), 2);
    }
    return new Variances(Math.max(0, sandwich), Math.max(0, leaveOneOut));
  }

  /** Returns ĝ at the sample's rows: the loess of membership over both samples, stacked. */
  double[] membership(double[] referenceWeights, Run run) {
    int[] used = Vectors.support(referenceWeights);
    Predictors stacked = sample.stackedOn(reference, used);
    double[] member = Arrays.copyOf(Vectors.filled(y.length, 1), stacked.rows());
    return new Loess(stacked, Vectors.filled(member.length, 1), null)
        .at(sample, member, run)
        .values();
  }
}
