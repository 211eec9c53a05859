package org.nonprobj.internal.outcome;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.OutcomeModel;
import org.nonprobj.internal.problem.Sensitivity;
import org.nonprobj.internal.problem.Weights;

/**
 * A GLM of one target, with its predictions. Its arrays are never written.
 *
 * @param beta the coefficients, in the basis of the model's covariates
 * @param residuals y − m, and zero where a row did not answer
 */
public record GlmFit(
    Glm model,
    GlmScore score,
    double[] beta,
    int iterations,
    double[] atReference,
    View<double[]> predictions,
    View<double[]> residuals,
    Lazy<Sensitivity> sensitivity)
    implements OutcomeModel {

  static GlmFit of(Glm model, GlmScore score, double[] beta, int iterations, Run run) {
    double[] atReference = model.covariates().reference().predict(beta, model.family()::mean, run);
    View<double[]> m = model.covariates().predict(beta, model.family()::mean);
    View<double[]> residuals = View.residuals(model.position(), m);
    return new GlmFit(model, score, beta, iterations, atReference, m, residuals, new Lazy<>());
  }

  @Override
  public View<double[]> predictions(int level) {
    return predictions;
  }

  @Override
  public double[] referencePredictions(int level) {
    return atReference;
  }

  @Override
  public List<Slope> slopes(int level) {
    ExponentialFamily family = model.family();
    View<double[]> m = predictions;
    return List.of(new Slope(slice -> slopes(family, slice.of(m)), slopes(family, atReference)));
  }

  private static double[] slopes(ExponentialFamily family, double[] means) {
    return Vectors.of(means.length, i -> family.slope(means[i]));
  }

  @Override
  public Sensitivity sensitivity(Run run) {
    return sensitivity.get(
        () ->
            new Sensitivity(
                model.covariates(),
                beta,
                List.of(residuals),
                null,
                (z, theta) ->
                    (z.columns() == beta.length
                            ? score
                            : GlmScore.of(model.family(), z, model.position(), score.sample(), run))
                        .at(theta, run),
                model.penalty() == null ? SymmetricPoint.SINGULAR : Cholesky.ALIASED,
                model.problem().gaps()));
  }

  @Override
  public GlmFit refit(Weights replicate, Run run) {
    return replicate.resampled() ? model.refit(replicate.sample(), beta, run) : this;
  }

  /**
   * Returns the effective size of the sample behind a reference mean of m, which is about Σ
   * w·z'k·y.
   */
  public double effectiveSize(double[] shares, Run run) {
    Covariates z = model.covariates();
    double[] terms = Vectors.weighted(shares, slopes(model.family(), atReference));
    View<double[]> implied =
        z.predict(
            sensitivity(run).jacobian().solve(z.reference().total(terms, run)), eta -> eta * eta);
    boolean frequencies = model.problem().tally(run).whole();
    int target = model.position();
    Kernel<Double> squares =
        (block, own) -> {
          double[] w = block.answered(target);
          return Vectors.dot(
              frequencies ? block.timesBase(w) : Vectors.times(w, w), implied.on(block, own));
        };
    return 1 / score.sample().total(squares, run);
  }

  /** Returns the deviance, the null deviance about the mean of y, and the rows that count. */
  double[] deviances(Run run) {
    ExponentialFamily family = model.family();
    View<double[]> fitted = predictions;
    int target = model.position();
    double centre = model.covariates().intercept() < 0 ? family.mean(0) : score.mean();
    // Most binary and count values are 0 or 1, whose null deviance needs no logarithm of its own.
    double[] common = {family.deviance(0, centre), family.deviance(1, centre)};
    return score
        .sample()
        .sum(
            3,
            (slice, sums) -> {
              double[] w = slice.weights();
              double[] y = slice.target(target);
              double[] m = slice.of(fitted);
              for (int i = 0; i < w.length; i++) {
                if (w[i] > 0 && !Double.isNaN(y[i])) {
                  sums[0] += w[i] * family.deviance(y[i], m[i]);
                  sums[1] +=
                      w[i]
                          * (y[i] == (int) y[i] && (int) y[i] >>> 1 == 0
                              ? common[(int) y[i]]
                              : family.deviance(y[i], centre));
                  sums[2]++;
                }
              }
            },
            run);
  }

  /** Returns the fit as users see it, with the model-based standard errors of {@code glm}. */
  public ModelFit describe(boolean withErrors, Run run) {
    double[] deviances = deviances(run);
    double freedom =
        (model.problem().tally(run).whole() ? score.size() : deviances[2]) - beta.length;
    double dispersion =
        !model.family().linear() ? 1 : freedom > 0 ? deviances[0] / freedom : Double.NaN;
    double scale = dispersion * model.problem().tally(run).baseEffect();
    ToDoubleFunction<double[]> variance =
        withErrors && model.penalty() == null
            ? c -> scale * Vectors.dot(c, sensitivity(run).jacobian().solve(c))
            : c -> Double.NaN;
    return new ModelFit(
        model.covariates().report(beta, variance),
        iterations,
        Map.of("deviance", deviances[0], "null_deviance", deviances[1], "dispersion", dispersion),
        Optional.ofNullable(model.selection()));
  }

  @Override
  public Imputation imputation(int level, boolean withErrors, Run run) {
    return Imputation.of(
        score.sample().collect(predictions, run), atReference, describe(withErrors, run));
  }
}
