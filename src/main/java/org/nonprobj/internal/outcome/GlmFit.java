package org.nonprobj.internal.outcome;

import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.CaseWeights;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Weights;

/** An outcome model for one target, with its predictions. Arrays it returns are never written. */
public final class GlmFit {
  private final Glm model;
  private final double[] weights;
  private final double[] beta;
  private final int iterations;
  private final double[] referencePredictions;
  private final Lazy<double[]> samplePredictions = new Lazy<>();
  private final Lazy<double[]> residuals = new Lazy<>();
  private final Lazy<Cholesky> information = new Lazy<>();

  GlmFit(Glm model, double[] weights, double[] beta, int iterations, Run run) {
    this.model = model;
    this.weights = weights;
    this.beta = beta;
    this.iterations = iterations;
    referencePredictions = model.covariates().reference().predict(beta, model.family()::mean, run);
  }

  /** Returns the model that was fitted. */
  public Glm model() {
    return model;
  }

  /** Returns β in the basis of the model's covariates. */
  public double[] coefficients() {
    return beta;
  }

  /** Returns m for each row of the reference. */
  public double[] referencePredictions() {
    return referencePredictions;
  }

  /** Returns m for each row of the non-probability sample. */
  public double[] samplePredictions(Run run) {
    return samplePredictions.get(
        () -> model.covariates().sample().predict(beta, model.family()::mean, run));
  }

  /** Returns y − m. */
  public double[] residuals(Run run) {
    return residuals.get(() -> Vectors.plus(model.target().values(), -1, samplePredictions(run)));
  }

  /** Refits under a replicate's weights, from this fit. */
  public GlmFit refit(Weights replicate, Run run) {
    return replicate.resampled() ? model.refit(replicate.sample(), beta, run) : this;
  }

  /**
   * Returns z'k(own) for each sample row: what estimating β adds to the weight of its residual.
   *
   * @param shares each reference row's share of the mean
   * @param own the weight that each residual has already; null for none
   */
  public double[] correction(double[] shares, double @Nullable [] own, Run run) {
    Covariates z = model.covariates();
    double[] gap = z.reference().total(timesSlope(shares, referencePredictions), run);
    if (own != null) {
      gap = Vectors.plus(gap, -1, z.sample().total(timesSlope(own, samplePredictions(run)), run));
    }
    return z.sample().predict(information(run).solve(gap), run);
  }

  /** Returns V_NP = Σ w(e·z'k(0))² of the reference mean of m. */
  public double sampleVariance(double[] shares, Run run) {
    double[] correction = correction(shares, null, run);
    double[] e = residuals(run);
    double variance = 0;
    for (int i = 0; i < e.length; i++) {
      variance += weights[i] * e[i] * e[i] * correction[i] * correction[i];
    }
    return variance;
  }

  private double[] timesSlope(double[] values, double[] means) {
    ExponentialFamily family = model.family();
    double[] products = new double[values.length];
    for (int i = 0; i < products.length; i++) {
      products[i] = values[i] == 0 ? 0 : values[i] * family.slope(means[i]);
    }
    return products;
  }

  private Cholesky information(Run run) {
    return information.get(
        () ->
            new Cholesky(
                model.covariates().sample().gram(timesSlope(weights, samplePredictions(run)), run),
                new BitSet(),
                model.penalty() == null ? SymmetricPoint.SINGULAR : Cholesky.ALIASED));
  }

  /** Returns the deviance and the null deviance, which is about the mean of y. */
  double[] deviances(Run run) {
    ExponentialFamily family = model.family();
    double[] y = model.target().values();
    double[] m = samplePredictions(run);
    double centre =
        model.covariates().intercept() < 0
            ? family.mean(0)
            : Vectors.dot(weights, y) / Vectors.sum(weights);
    // Most binary and count values are 0 or 1, whose null deviance needs no logarithm of its own.
    double[] common = {family.deviance(0, centre), family.deviance(1, centre)};
    return run.sum(
        y.length,
        2,
        (from, to, sums) -> {
          for (int i = from; i < to; i++) {
            if (weights[i] > 0) {
              sums[0] += weights[i] * family.deviance(y[i], m[i]);
              sums[1] +=
                  weights[i]
                      * (y[i] == (int) y[i] && (int) y[i] >>> 1 == 0
                          ? common[(int) y[i]]
                          : family.deviance(y[i], centre));
            }
          }
        });
  }

  /** Returns the fit as users see it, with the model-based standard errors of {@code glm}. */
  public ModelFit describe(boolean withErrors, Run run) {
    double[] deviances = deviances(run);
    double freedom = CaseWeights.units(weights) - beta.length;
    double dispersion =
        !model.family().linear() ? 1 : freedom > 0 ? deviances[0] / freedom : Double.NaN;
    ToDoubleFunction<double[]> variance =
        withErrors && model.penalty() == null
            ? c -> dispersion * Vectors.dot(c, information(run).solve(c))
            : c -> Double.NaN;
    return new ModelFit(
        model.covariates().report(beta, variance),
        iterations,
        Map.of("deviance", deviances[0], "null_deviance", deviances[1], "dispersion", dispersion),
        Optional.ofNullable(model.selection()));
  }

  /** Returns the predictions with the model behind them. */
  public Imputation imputation(boolean withErrors, Run run) {
    return Imputation.of(samplePredictions(run), referencePredictions, describe(withErrors, run));
  }
}
