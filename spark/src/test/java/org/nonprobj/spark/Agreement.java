package org.nonprobj.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.nonprobj.Estimate;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;

/** Compares a fit on Spark with the local engine's. */
final class Agreement {
  private Agreement() {}

  /** Fits a request on its own table and on a dataset of the same rows. */
  static SparkFit check(Nonprob request, Dataset<Row> data) {
    SparkFit fit = SparkFit.of(data, request);
    check(fit.result(), request.fit());
    return fit;
  }

  static void check(NonprobResult actual, NonprobResult expected) {
    assertThat(shown(actual))
        .usingRecursiveComparison()
        .withEqualsForType(Agreement::close, Double.class)
        .isEqualTo(shown(expected));
    assertThat(actual.ipwWeights()).isEmpty();
    assertThat(actual.rowsUsed()).isEmpty();
  }

  static boolean close(double a, double b) {
    return Double.compare(a, b) == 0 || Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(b));
  }

  private static List<Object> shown(NonprobResult fit) {
    List<String> targets = fit.estimates().stream().map(Estimate::target).toList();
    return List.of(
        fit.estimates(),
        fit.domains(),
        fit.bases(),
        Double.isInfinite(fit.popSize()) ? List.of() : fit.totals(),
        fit.diagnostics(),
        fit.distributions(),
        fit.warnings(),
        fit.totalErrors(),
        covariances(fit),
        fit.selection().map(model -> model.coefficients()),
        targets.stream()
            .map(fit::outcome)
            .flatMap(Optional::stream)
            .map(m -> m.coefficients())
            .toList(),
        targets.stream().map(fit::randomIntercepts).toList(),
        List.of(fit.nonprobSize(), fit.rowsWithMissing(), fit.rowsOutsideSubset()));
  }

  private static List<Double> covariances(NonprobResult fit) {
    int count = fit.bases().size();
    return IntStream.range(0, count * count)
        .mapToObj(k -> fit.covariance().get(k / count, k % count))
        .toList();
  }
}
