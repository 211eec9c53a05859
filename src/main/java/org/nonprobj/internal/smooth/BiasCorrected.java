package org.nonprobj.internal.smooth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.outcome.ExponentialFamily;
import org.nonprobj.internal.outcome.GlmFit;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Overlap;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMeans;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Variances;
import org.nonprobj.internal.problem.Weighting;
import org.nonprobj.internal.problem.Weights;
import org.nonprobj.internal.propensity.PropensityFit;

/** The doubly robust estimator on a joint fit for each target (Yang, Kim and Song 2020). */
public record BiasCorrected(Problem problem, List<JointFit> fits) implements Estimator {

  /** Solves each target's joint equations, starting from separate fits. */
  public static BiasCorrected of(
      Problem problem, PropensityFit propensity, List<GlmFit> outcomes, Run run) {
    return new BiasCorrected(
        problem, outcomes.stream().map(fit -> JointFit.of(propensity, fit, problem, run)).toList());
  }

  @Override
  public List<double[]> estimates(List<Series> series, Run run) {
    return series.stream()
        .map(
            each ->
                Vectors.plus(predicted(each).estimates(), 1, corrections(each, run).estimates()))
        .toList();
  }

  private ReferenceMeans predicted(Series series) {
    JointFit fit = fits.get(series.target());
    return ReferenceMeans.of(
        problem, series, fit.outcome().referencePredictions(0), fit.weights().reference());
  }

  private WeightedMeans.Linearised corrections(Series series, Run run) {
    JointFit fit = fits.get(series.target());
    View<double[]> e = fit.outcome().residuals();
    return WeightedMeans.of(
            problem,
            problem.sample(fit.weights()),
            fit.propensity().weights(),
            List.of(series),
            List.of(slice -> slice.of(e)),
            run)
        .get(0)
        .linearised(problem.divisor(series));
  }

  @Override
  public List<Variances> variances(List<Batch> batches, Run run) {
    List<Variances> variances = new ArrayList<>();
    for (Batch batch : batches) {
      List<ReferenceMeans> means = batch.series().stream().map(this::predicted).toList();
      double[][] ofSurvey = ReferenceMeans.covariance(problem.reference(), batch, means, run);
      variances.add(Variances.of(batch, ofSurvey, ofSample(batch, run)));
    }
    return variances;
  }

  private double[][] ofSample(Batch batch, Run run) {
    List<Series> series = batch.series();
    List<double[]> scales = series.stream().map(each -> corrections(each, run).scales()).toList();
    double[][] matrix = batch.zeros();
    for (int a = 0; a < series.size(); a++) {
      for (int b = batch.full() ? 0 : a; b <= a; b++) {
        Overlap cells = new Overlap(problem, series.get(a), series.get(b));
        double[] sums = sums(cells, series.get(a).target(), series.get(b).target(), run);
        for (int cell = 0; cell < sums.length; cell++) {
          if (a == b && sums[cell] < 0) {
            run.warn(
                "negative_variance",
                "The joint fit's non-probability variance for '%s' came out negative and is set to"
                    + " zero, so the SE is too small. Use `var_method = \"bootstrap\"`.",
                problem.targets().get(series.get(a).target()).name());
            continue;
          }
          int g = cells.first(cell);
          int h = cells.second(cell);
          batch.add(
              matrix,
              batch.start(a) + g,
              batch.start(b) + h,
              sums[cell] * scales.get(a)[g] * scales.get(b)[h]);
        }
      }
    }
    return matrix;
  }

  /**
   * Returns Σ w·a(a/π² − 2/π)e² + Σ d·σ² as a bilinear form. Two targets' σ is the mean product of
   * their residuals for gaussian, and else their SDs times the correlation of their residuals.
   */
  private double[] sums(Overlap cells, int a, int b, Run run) {
    JointFit first = fits.get(a);
    JointFit second = fits.get(b);
    ExponentialFamily family = first.outcome().model().family();
    GlmFit m = first.outcome();
    GlmFit n = second.outcome();
    Block block = problem.sample().rows();
    Function<View<double[]>, double[]> rows = view -> view.on(block, run);
    double[] w = block.weights();
    double[] p = rows.apply(first.propensity().weights());
    double[] q = rows.apply(second.propensity().weights());
    double[] products =
        Vectors.times(w, Vectors.times(rows.apply(m.residuals()), rows.apply(n.residuals())));
    double[] terms =
        Vectors.of(
            w.length,
            i -> w[i] == 0 ? 0 : (block.base(i) * p[i] * q[i] - p[i] - q[i]) * products[i]);
    double[] observed = cells.ofSample(products);
    double[] d = problem.reference().weights();
    double[] expected =
        cells.ofSample(spread(family, w, rows.apply(m.predictions()), rows.apply(n.predictions())));
    double[] population = cells.ofReference(spread(family, d, m.atReference(), n.atReference()));
    double[] sums = cells.ofSample(terms);
    Arrays.setAll(
        sums,
        cell ->
            sums[cell]
                + population[cell]
                    * (a == b && !family.linear()
                        ? 1
                        : expected[cell] == 0 ? 0 : observed[cell] / expected[cell]));
    return sums;
  }

  private static double[] spread(
      ExponentialFamily family, double[] weights, double[] a, double[] b) {
    return Vectors.of(
        weights.length,
        i ->
            weights[i] == 0
                ? 0
                : weights[i] * Math.sqrt(family.variance(a[i]) * family.variance(b[i])));
  }

  @Override
  public Optional<Estimator> regrouped(Problem other) {
    return Optional.of(new BiasCorrected(other, fits));
  }

  @Override
  public Estimator refit(Weights weights, Run run) {
    return new BiasCorrected(problem, fits.stream().map(fit -> fit.refit(weights, run)).toList());
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return fits.stream().map(fit -> fit.outcome().imputation(0, false, run)).toList();
  }

  @Override
  public Optional<Weighting> weighting() {
    return Optional.of(fits.get(0).propensity());
  }
}
