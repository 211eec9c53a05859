package org.nonprobj.internal.smooth;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Influence;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.SmoothWeighting;

/**
 * The influence of weighted sums over some rows, through those rows and through the fit of their
 * weights. The sums that it needs are ordered first, and taken in one pass with any others.
 */
final class WeightedTerms {
  private final SmoothWeighting weighting;
  private final GroupedTotals totals;
  private final Covariates x;

  /** The derivatives of Σ w/π·(v − mean) in the coefficients, by domain. */
  private final IdentityHashMap<WeightedMeans, IntFunction<double[]>> ofDeviations =
      new IdentityHashMap<>();

  /** Those of Σ w/π, which targets that were asked of everyone share. */
  private final Map<List<Integer>, IntFunction<double[]>> ofOnes = new HashMap<>();

  WeightedTerms(SmoothWeighting weighting, GroupedTotals totals, Run run) {
    this.weighting = weighting;
    this.totals = totals;
    x = weighting.columns(run);
  }

  private static List<Integer> rowsOf(WeightedMeans means) {
    return List.of(means.breakdown(), means.filtered());
  }

  void order(Series series, WeightedMeans means) {
    View<double[]> slopes = weighting.slopes();
    Slice.Values deviations = slice -> Vectors.times(slice.of(slopes), means.deviations(slice));
    Slice.Values ones = slice -> means.inBase(slice.of(slopes), slice);
    ofDeviations.computeIfAbsent(means, unused -> totals.order(x, deviations, series));
    ofOnes.computeIfAbsent(rowsOf(means), unused -> totals.order(x, ones, series));
  }

  /**
   * Returns u and t, once the sums are taken.
   *
   * @param growth each estimate's derivative in a common factor on the weights
   */
  Influence influence(
      Series series,
      WeightedMeans means,
      WeightedMeans.Linearised linearised,
      double[] growth,
      Run run) {
    IntFunction<double[]> deviations = Objects.requireNonNull(ofDeviations.get(means));
    IntFunction<double[]> ones = Objects.requireNonNull(ofOnes.get(rowsOf(means)));
    double[][] gradients = new double[series.size()][];
    Arrays.setAll(
        gradients,
        g ->
            Vectors.plus(
                Vectors.scaled(deviations.apply(g), linearised.scales()[g]),
                linearised.extras()[g],
                ones.apply(g)));
    Influence influence = new Influence(series, means.direct(linearised, weighting.weights()));
    weighting.account(gradients, growth, influence, run);
    return influence;
  }
}
