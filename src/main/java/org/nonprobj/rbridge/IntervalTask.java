package org.nonprobj.rbridge;

import java.util.stream.IntStream;
import org.nonprobj.Base;
import org.nonprobj.Interval;
import org.nonprobj.internal.estimate.EstimateSet;
import org.nonprobj.internal.estimate.Intervals;
import org.nonprobj.internal.estimate.Results;

/** A fit's adjusted intervals at another confidence level. */
final class IntervalTask {
  private IntervalTask() {}

  /** Writes what the intervals of the means depend on, which R keeps and sends back. */
  static void write(Results results, Values out) {
    EstimateSet set = results.meanSet();
    if (set.intervals().kind() == Interval.NORMAL) {
      return;
    }
    int size = set.entries().size();
    out.put("freedom", set.intervals().freedom())
        .put("mean", set.entries().stream().mapToDouble(EstimateSet.Entry::value).toArray())
        .put("variance", IntStream.range(0, size).mapToDouble(q -> set.covariance(q, q)).toArray())
        .put("survey", IntStream.range(0, size).mapToDouble(q -> set.surveyPart(q, q)).toArray())
        .put("kish", results.bases().stream().mapToDouble(Base::effectiveSize).toArray())
        .put(
            "share",
            set.entries().stream()
                .mapToInt(entry -> results.shares().get(entry.series().target()) ? 1 : 0)
                .toArray());
  }

  static void run(Job job) {
    Values in = job.inputs;
    Intervals intervals =
        new Intervals(Interval.ADJUSTED, in.number("alpha"), in.number("freedom"));
    int[] rows = Bridge.fromZero(in.ints("rows"));
    double[] lower = new double[rows.length];
    double[] upper = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      int q = rows[k];
      double mean = in.doubles("mean")[q];
      double variance = in.doubles("variance")[q];
      double survey = in.doubles("survey")[q];
      double[] bounds =
          in.ints("share")[q] == 1
              ? intervals.ofShare(mean, variance, survey, in.doubles("kish")[q])
              : intervals.around(mean, variance, survey);
      lower[k] = bounds[0];
      upper[k] = bounds[1];
    }
    job.results.put("lower_bound", lower).put("upper_bound", upper);
  }
}
