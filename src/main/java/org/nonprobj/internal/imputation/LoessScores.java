package org.nonprobj.internal.imputation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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
  private final Lazy<double[]> atSample = new Lazy<>();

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
    return atSample.get(() -> loess.at(sample, y, run).values());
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

  /** Returns max(0, Σ (κ² − κ/N)·e²). */
  @Override
  public double sampleVariance(ReferenceMean mean, Run run) {
    double[] kappa = surface.usage(mean.shares(), run);
    double[] m = sample(run);
    double variance = 0;
    for (int j = 0; j < y.length; j++) {
      double own = mean.scope().hasSampleRow(j) ? 1 / mean.divisor() : 0;
      variance += kappa[j] * (kappa[j] - own) * (y[j] - m[j]) * (y[j] - m[j]);
    }
    return Math.max(0, variance);
  }

  /** Returns ĝ at the sample's rows: the loess of membership over both samples, stacked. */
  double[] membership(double[] referenceWeights, Run run) {
    int[] used =
        IntStream.range(0, referenceWeights.length).filter(i -> referenceWeights[i] != 0).toArray();
    Predictors stacked = sample.stackedOn(reference, used);
    double[] member = Arrays.copyOf(Vectors.filled(y.length, 1), stacked.rows());
    return new Loess(stacked, Vectors.filled(member.length, 1), null)
        .at(sample, member, run)
        .values();
  }
}
