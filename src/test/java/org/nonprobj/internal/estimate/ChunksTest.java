package org.nonprobj.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nonprobj.Fixtures;
import org.nonprobj.Jobs;
import org.nonprobj.Nonprob;
import org.nonprobj.Problems;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Problem;

/** A sample in blocks gives what it gives in memory. */
class ChunksTest {
  @ParameterizedTest
  @EnumSource
  void everySmoothEstimatorIsASumOverBlocks(SmoothCases estimator) {
    boolean gaps = estimator.ordinal() % 2 == 0;
    compare(estimator.request(gaps, !gaps));
  }

  @Test
  void soAreKnownTotalsAndAnInfinitePopulation() {
    compare(Jobs.onMargins());
    compare(
        Nonprob.data(Jobs.PANEL)
            .selection("~ x1 + size")
            .outcome("y_num ~ x1 + size")
            .popMeans(Map.of("x1", 0, "sizeM", 0.3, "sizeS", 0.5))
            .popSize(20000));
    compare(Fixtures.mi().outcome("y_num ~ x1").strata("~ size"));
  }

  @Test
  void aModelWithoutASolutionStillSaysWhy() {
    Nonprob request =
        Nonprob.data(Jobs.PANEL)
            .selection("~ size")
            .target("~ y_num")
            .popTotals(Map.of("(Intercept)", 20000, "sizeM", 100, "sizeS", 10000));
    assertThatThrownBy(() -> Engine.solve(Chunks.of(Problems.of(request), 3), Run.serial(1)))
        .hasMessageContaining("'sizeM'");
    assertThatThrownBy(
            () ->
                Engine.solve(
                    Chunks.of(
                        Problems.of(
                            Jobs.onMargins().controlSelection(Jobs.RAKING.withBounds(0.9, 1.1))),
                        3),
                    Run.serial(1)))
        .hasMessageContaining("tightest bounds");
  }

  private static void compare(Nonprob request) {
    Problem whole = Problems.of(request);
    Run local = Run.serial(1);
    Run spread = Run.serial(1);
    double[] expected = figures(Engine.solve(whole, local));
    double[] actual = figures(Engine.solve(Chunks.of(whole, 3), spread));
    assertThat(actual).hasSameSizeAs(expected);
    for (int k = 0; k < expected.length; k++) {
      assertThat(actual[k])
          .as("figure %d", k)
          .isCloseTo(
              expected[k],
              within(Double.isNaN(expected[k]) ? 0 : 1e-9 * Math.max(1, Math.abs(expected[k]))));
    }
    assertThat(spread.warnings()).isEqualTo(local.warnings());
  }

  private static double[] figures(Solution solution) {
    Results results = solution.results();
    List<Row> means = results.rows(Results.MEAN);
    Row last = means.get(means.size() - 1);
    return Stream.of(
            means.stream()
                .flatMapToDouble(
                    row ->
                        DoubleStream.of(
                            row.value(),
                            Math.sqrt(row.variance().survey()),
                            Math.sqrt(row.variance().sample()),
                            row.support().naive(),
                            row.support().answers(),
                            row.support().weighted(),
                            row.support().effective())),
            means.stream().mapToDouble(row -> results.covariances(means).apply(row, last).total()),
            results.rows(Results.TOTAL).stream()
                .flatMapToDouble(row -> DoubleStream.of(row.value(), row.variance().se())),
            solution.distributions().stream()
                .flatMapToDouble(d -> DoubleStream.of(d.sample(), d.weighted())),
            DoubleStream.of(
                solution.diagnostics().effectiveSize(), solution.diagnostics().uncoveredShare()))
        .flatMapToDouble(part -> part)
        .toArray();
  }
}
