package org.nonprobj.internal.smooth;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Influence;
import org.nonprobj.internal.problem.OutcomeModel;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMeans;
import org.nonprobj.internal.problem.Sensitivity;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.SmoothWeighting;
import org.nonprobj.internal.problem.Variances;
import org.nonprobj.internal.problem.Weighting;
import org.nonprobj.internal.problem.Weights;

/**
 * The reference mean of an outcome model's m, plus the weighted mean of y − m. Without a model it
 * is weighting (Chen, Li and Wu 2020), without weights it is mass imputation (Kim, Park, Chen and
 * Wu 2021), and with both it is doubly robust, with a variance that counts both fits.
 */
public final class SmoothEstimator implements Estimator {
  private final Problem problem;
  private final Sample sample;
  private final double[] d;
  private final @Nullable SmoothWeighting weighting;
  private final List<Outcome> outcomes;

  /** By each series' Hájek form, since means and totals share them. */
  private final Map<Series, WeightedMeans> weighted = new HashMap<>();

  /** Creates the estimator from an outcome for each target, or none. */
  public SmoothEstimator(
      Problem problem, @Nullable SmoothWeighting weighting, List<Outcome> outcomes) {
    this(problem, problem.sample(), problem.reference().weights(), weighting, outcomes);
  }

  private SmoothEstimator(
      Problem problem,
      Sample sample,
      double[] d,
      @Nullable SmoothWeighting weighting,
      List<Outcome> outcomes) {
    this.problem = problem;
    this.sample = sample;
    this.d = d;
    this.weighting = weighting;
    this.outcomes = outcomes;
  }

  @Override
  public List<double[]> estimates(List<Series> series, Run run) {
    weigh(series, run);
    return series.stream()
        .map(
            each ->
                Vectors.plus(
                    outcomes.isEmpty() ? new double[each.size()] : predicted(each).estimates(),
                    1,
                    weighting == null
                        ? new double[each.size()]
                        : linearised(each, run).estimates()))
        .toList();
  }

  private ReferenceMeans predicted(Series series) {
    Outcome outcome = outcomes.get(series.target());
    return ReferenceMeans.of(
        problem, series, outcome.model().referencePredictions(outcome.level()), d);
  }

  private static Series key(Series series) {
    return new Series(series.target(), series.breakdown(), series.size(), Series.Divisor.HAJEK);
  }

  private synchronized void weigh(List<Series> series, Run run) {
    List<Series> wanted =
        series.stream()
            .map(SmoothEstimator::key)
            .distinct()
            .filter(key -> !weighted.containsKey(key))
            .toList();
    if (weighting != null && !wanted.isEmpty()) {
      List<WeightedMeans> found =
          WeightedMeans.of(
              problem,
              sample,
              weighting.weights(),
              wanted,
              wanted.stream().map(each -> values(each.target())).toList(),
              run);
      for (int s = 0; s < wanted.size(); s++) {
        weighted.put(wanted.get(s), found.get(s));
      }
    }
  }

  private Slice.Values values(int target) {
    if (outcomes.isEmpty()) {
      return slice -> slice.target(target);
    }
    View<double[]> m = outcomes.get(target).model().predictions(outcomes.get(target).level());
    return slice -> Vectors.plus(slice.target(target), -1, slice.of(m));
  }

  private synchronized WeightedMeans means(Series series) {
    return Objects.requireNonNull(weighted.get(key(series)));
  }

  // Those who answered a target are not N, so its mean is in Hájek form.
  private WeightedMeans.Linearised linearised(Series series, Run run) {
    boolean partial =
        series.divisor() == Series.Divisor.KNOWN_SIZE
            && problem.tally(run).gappy().get(series.target());
    return means(series).linearised(partial ? Double.NaN : problem.divisor(series));
  }

  @Override
  public List<Variances> variances(List<Batch> batches, Run run) {
    Map<Series, Influence> influences =
        influences(
            batches.stream().flatMap(batch -> batch.series().stream()).distinct().toList(), run);
    Function<Series, Influence> of = series -> Objects.requireNonNull(influences.get(series));
    List<double[][]> ofSample =
        new SampleCovariance(sample, weighting == null ? null : weighting.weights(), of)
            .of(batches, run);
    return Variances.of(problem.reference(), batches, ofSample, influences, run);
  }

  /** Returns u and t of each series. */
  public Map<Series, Influence> influences(List<Series> series, Run run) {
    weigh(series, run);
    GroupedTotals totals = new GroupedTotals();
    WeightedTerms terms = weighting == null ? null : new WeightedTerms(weighting, totals, run);
    Map<Series, List<IntFunction<double[]>>> ofPredictions = new HashMap<>();
    for (Series each : series) {
      ofPredictions.computeIfAbsent(key(each), key -> orderPredictions(key, totals, run));
      if (terms != null) {
        terms.order(each, means(each));
      }
    }
    totals.take(sample, run);
    Map<Series, Influence> influences = new LinkedHashMap<>();
    for (Series each : series) {
      Influence influence = new Influence(each, null);
      double[] scales = new double[each.size()];
      if (terms != null) {
        WeightedMeans means = means(each);
        WeightedMeans.Linearised linearised = linearised(each, run);
        influence = terms.influence(each, means, linearised, means.growth(linearised, means), run);
        scales = linearised.scales();
      }
      if (!outcomes.isEmpty()) {
        accountForOutcome(
            influence, Objects.requireNonNull(ofPredictions.get(key(each))), scales, run);
      }
      influences.put(each, influence);
    }
    return influences;
  }

  /** Orders the derivatives of Σ w/π·m over those who answered, for each linear predictor. */
  private List<IntFunction<double[]>> orderPredictions(
      Series series, GroupedTotals totals, Run run) {
    if (weighting == null || outcomes.isEmpty()) {
      return List.of();
    }
    View<double[]> inverse = weighting.weights();
    int target = series.target();
    Outcome outcome = outcomes.get(target);
    List<IntFunction<double[]>> predictions = new ArrayList<>();
    for (OutcomeModel.Slope slope : outcome.model().slopes(outcome.level())) {
      Slice.Values ofSample = slope.sample();
      predictions.add(
          totals.order(
              outcome.model().sensitivity(run).columns(),
              slice ->
                  Vectors.whereKnown(
                      Vectors.times(slice.of(inverse), ofSample.on(slice)), slice.target(target)),
              series));
    }
    return predictions;
  }

  private void accountForOutcome(
      Influence influence, List<IntFunction<double[]>> ofPredictions, double[] scales, Run run) {
    Series series = influence.series();
    Outcome outcome = outcomes.get(series.target());
    ReferenceMeans predicted = predicted(series);
    influence.add(predicted::addInfluence);
    List<OutcomeModel.Slope> slopes = outcome.model().slopes(outcome.level());
    if (slopes.isEmpty()) {
      return;
    }
    Sensitivity sensitivity = outcome.model().sensitivity(run);
    ModelMatrix z = sensitivity.referenceRows();
    int p = z.columns();
    double[] shares = predicted.shares();
    double[][] gradients = new double[series.size()][slopes.size() * p];
    for (int k = 0; k < slopes.size(); k++) {
      double[] terms = Vectors.weighted(shares, slopes.get(k).reference());
      double[] sums = new double[series.size() * p];
      Grouped.addTotals(z, terms, predicted.codes(), sums, 0);
      for (int g = 0; g < series.size(); g++) {
        double[] own = weighting == null ? new double[p] : ofPredictions.get(k).apply(g);
        for (int j = 0; j < p; j++) {
          gradients[g][k * p + j] = sums[g * p + j] - scales[g] * own[j];
        }
      }
    }
    sensitivity.account(gradients, influence);
  }

  @Override
  public Optional<Estimator> regrouped(Problem other) {
    return Optional.of(new SmoothEstimator(other, weighting, outcomes));
  }

  @Override
  public Estimator refit(Weights weights, Run run) {
    IdentityHashMap<OutcomeModel, OutcomeModel> refitted = new IdentityHashMap<>();
    return new SmoothEstimator(
        problem,
        problem.sample(weights),
        weights.reference(),
        weighting == null ? null : weighting.refit(weights, run),
        outcomes.stream()
            .map(
                each ->
                    new Outcome(
                        refitted.computeIfAbsent(each.model(), model -> model.refit(weights, run)),
                        each.level()))
            .toList());
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return outcomes.stream()
        .map(each -> each.model().imputation(each.level(), problem.plan().se(), run))
        .toList();
  }

  @Override
  public Kernel<double[]> predictions(int target, Run run) {
    return outcomes.get(target).model().predictions(outcomes.get(target).level());
  }

  @Override
  public Optional<Weighting> weighting() {
    return Optional.ofNullable(weighting);
  }
}
