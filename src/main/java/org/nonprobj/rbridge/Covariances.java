package org.nonprobj.rbridge;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nonprobj.internal.estimate.Batches;
import org.nonprobj.internal.estimate.EstimateSet;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.problem.Series;

/** Writes the covariances that a fit kept, as pairs of R's row numbers with their value. */
final class Covariances {
  private final EstimateSet set;
  private final IntStream.Builder first = IntStream.builder();
  private final IntStream.Builder second = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();

  private Covariances(EstimateSet set) {
    this.set = set;
  }

  static void write(Results results, Values out) {
    out.put("rule", Batches.RULE);
    new Covariances(results.meanSet()).writePairs(out.at("mean"));
    new Covariances(results.totalSet()).writePairs(out.at("totals"));
  }

  private void writePairs(Values out) {
    Map<Series, List<Integer>> bySeries = new LinkedHashMap<>();
    for (int q = 0; q < set.entries().size(); q++) {
      if (!Double.isNaN(set.covariance(q, q))) {
        bySeries.computeIfAbsent(set.entries().get(q).series(), key -> new ArrayList<>()).add(q);
      }
    }
    List<List<Integer>> series = List.copyOf(bySeries.values());
    for (int s = 0; s < series.size(); s++) {
      for (int t = 0; t <= s; t++) {
        add(series.get(s), series.get(t));
      }
    }
    out.put("first", first.build().toArray())
        .put("second", second.build().toArray())
        .put("value", values.build().toArray());
  }

  private void add(List<Integer> later, List<Integer> earlier) {
    // Two series have all of their covariances kept or none, so one pair tells.
    if (Double.isNaN(set.covariance(later.get(later.size() - 1), earlier.get(0)))) {
      return;
    }
    for (int a : later) {
      for (int b : earlier) {
        double value = b < a ? set.covariance(a, b) : Double.NaN;
        if (!Double.isNaN(value)) {
          first.add(a + 1);
          second.add(b + 1);
          values.add(value);
        }
      }
    }
  }
}
