package org.nonprobj.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.nonprobj.Fixtures;
import org.nonprobj.Jobs;
import org.nonprobj.Nonprob;
import org.nonprobj.Problems;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Influence;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Variances;
import org.nonprobj.internal.smooth.SmoothEstimator;

/** u and t are the derivatives of every smooth estimate, and the covariances are their products. */
class InfluenceTest {
  private static final Run RUN = Run.serial(1);
  private static final double STEP = 1e-4;

  /** A fit with all its means and totals. */
  private record Fit(Problem problem, SmoothEstimator estimator, Batch batch) {
    static Fit of(Nonprob request) {
      Problem problem = Engine.prepare(Problems.of(request), RUN);
      List<Series> series =
          IntStream.range(0, 2 * problem.targets().size())
              .mapToObj(k -> problem.series(k / 2, k % 2 == 1))
              .flatMap(List::stream)
              .toList();
      return new Fit(
          problem, (SmoothEstimator) Estimators.fit(problem, RUN), new Batch(series, true));
    }

    double[] values() {
      return Vectors.concat(estimator.estimates(batch.series(), RUN));
    }

    List<double[]> derivatives(BiFunction<Influence, Integer, double[]> of) {
      return estimator.influences(batch.series(), RUN).values().stream()
          .flatMap(
              influence ->
                  IntStream.range(0, influence.series().size())
                      .mapToObj(g -> of.apply(influence, g)))
          .toList();
    }

    double[] u(Influence influence, int domain) {
      List<double[]> parts = new ArrayList<>();
      problem
          .sample()
          .sum(
              0,
              (slice, unused) -> {
                double[] u =
                    influence.direct() == null
                        ? new double[slice.size()]
                        : influence.direct().on(slice).clone();
                int[] codes = slice.domains(influence.series().breakdown());
                Arrays.setAll(u, i -> codes == null || codes[i] == domain ? u[i] : 0);
                influence
                    .loadings()
                    .forEach(
                        (score, c) ->
                            Passes.addTimes(
                                slice.matrix(score.columns()),
                                c[domain],
                                slice.of(score.multiplier()),
                                u));
                parts.add(u);
              },
              RUN);
      return problem.sample().rows().timesBase(Vectors.concat(parts));
    }
  }

  @Property(seed = "1", tries = 112)
  void influenceValuesAreFiniteDifferences(
      @ForAll SmoothCases estimator,
      @ForAll boolean gaps,
      @ForAll boolean sizeKnown,
      @ForAll boolean based) {
    Random random = new Random(estimator.ordinal());
    UnaryOperator<Nonprob> weighted = request -> based ? request.baseWeights(Jobs.BASE) : request;
    Fit fit = Fit.of(weighted.apply(estimator.request(gaps, sizeKnown)));
    double[] w = Jobs.PANEL.numbers("freq");
    double[] d = Fixtures.SURVEY.numbers("adjusted");
    double[] moves = Arrays.stream(w).map(weight -> weight * random.nextGaussian()).toArray();
    // The scale of the base weights is a constant, so w moves in a way that keeps their mean.
    double[] off = Vectors.of(w.length, i -> fit.problem.sample().rows().base(i) - 1);
    double[] along = Vectors.times(w, off);
    double[] dw =
        based
            ? Vectors.plus(moves, -Vectors.dot(moves, off) / Vectors.dot(along, off), along)
            : moves;
    double[] dd = Arrays.stream(d).map(weight -> weight * random.nextGaussian()).toArray();
    check(
        fit,
        fit.derivatives(fit::u),
        dw,
        h ->
            weighted.apply(
                estimator.request(
                    Jobs.PANEL.withColumn("freq", Vectors.plus(w, h, dw)),
                    Fixtures.SURVEY,
                    gaps,
                    sizeKnown)));
    check(
        fit,
        fit.derivatives(
            (influence, g) -> influence.reference(g, fit.problem.reference().surveyRows())),
        dd,
        h ->
            weighted.apply(
                estimator.request(
                    Jobs.PANEL,
                    Fixtures.SURVEY.withColumn("adjusted", Vectors.plus(d, h, dd)),
                    gaps,
                    sizeKnown)));
  }

  private static void check(
      Fit fit, List<double[]> derivatives, double[] direction, Function<Double, Nonprob> moved) {
    double[] slopes =
        Vectors.scaled(
            Vectors.plus(
                Fit.of(moved.apply(STEP)).values(), -1, Fit.of(moved.apply(-STEP)).values()),
            0.5 / STEP);
    for (int q = 0; q < slopes.length; q++) {
      double[] terms = Vectors.times(direction, derivatives.get(q));
      assertThat(Vectors.sum(terms))
          .as("%s", fit.batch.series().get(fit.batch.position(q)))
          .isCloseTo(slopes[q], within(1e-5 * Math.sqrt(Vectors.dot(terms, terms))));
    }
  }

  @Property(seed = "2", tries = 56)
  void groupedCovariancesAreThoseOfTheWrittenOutValues(
      @ForAll SmoothCases estimator, @ForAll boolean gaps, @ForAll boolean based) {
    Nonprob request = estimator.request(gaps, gaps);
    Fit fit = Fit.of(based ? request.baseWeights(Jobs.BASE) : request);
    List<double[]> u = fit.derivatives(fit::u);
    double[] inverse =
        fit.estimator
            .weighting()
            .map(
                weighting ->
                    fit.problem
                        .sample()
                        .rows()
                        .timesBase(fit.problem.sample().collect(weighting.weights(), RUN)))
            .orElse(Vectors.filled(fit.problem.rows(), Double.POSITIVE_INFINITY));
    double[] w =
        IntStream.range(0, inverse.length)
            .mapToDouble(i -> fit.problem.caseWeights()[i] * Math.max(0, 1 - 1 / inverse[i]))
            .toArray();
    List<Variances> found =
        fit.estimator.variances(List.of(fit.batch, new Batch(fit.batch.series(), false)), RUN);
    double[][] matrix = found.get(0).sample();
    for (int a = 0; a < u.size(); a++) {
      double[] weighted = Vectors.times(w, u.get(a));
      for (int b = 0; b < u.size(); b++) {
        assertEquals(
            Vectors.dot(weighted, u.get(b)),
            matrix[a][b],
            1e-9 * Math.sqrt(matrix[a][a] * matrix[b][b]));
      }
      assertThat(found.get(1).total()[0][a])
          .isCloseTo(found.get(0).total()[a][a], within(1e-9 * found.get(0).total()[a][a]));
    }
  }
}
