package org.nonprobj.internal.estimate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Variances;

/**
 * The estimates of some batches, with their variances by the method that the problem asks for.
 *
 * @param bootstrap null under any other variance
 */
record Estimation(
    Map<Series, double[]> values, List<Variances> variances, @Nullable Bootstrap bootstrap) {
  /** Estimates the batches; by the bootstrap when there is a plan of resamples. */
  static Estimation of(
      Problem problem,
      Estimator estimator,
      List<Batch> batches,
      @Nullable Resampling resampling,
      Run run) {
    List<Series> series =
        batches.stream().flatMap(batch -> batch.series().stream()).distinct().toList();
    List<double[]> found = estimator.estimates(series, run);
    Map<Series, double[]> values = new LinkedHashMap<>();
    series.forEach(each -> values.put(each, found.get(values.size())));
    if (resampling != null) {
      Bootstrap bootstrap = new Bootstrap(problem, estimator, resampling, values, run);
      return new Estimation(
          values,
          batches.stream().map(batch -> bootstrap.variances(batch, run)).toList(),
          bootstrap);
    }
    return new Estimation(
        values,
        problem.settings().se() ? Batches.analytic(estimator, batches, run) : List.of(),
        null);
  }

  double value(Series series, int domain) {
    return Objects.requireNonNull(values.get(series))[domain];
  }
}
