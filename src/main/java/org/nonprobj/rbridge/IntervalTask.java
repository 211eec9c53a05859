package org.nonprobj.rbridge;

import java.util.ArrayList;
import java.util.List;
import org.nonprobj.Interval;
import org.nonprobj.internal.estimate.Bounds;
import org.nonprobj.internal.estimate.Intervals;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.estimate.Variance;

/** Adjusted intervals for R's contrasts, and at other confidence levels. */
final class IntervalTask {
  private IntervalTask() {}

  /** Writes what the intervals of the means depend on, which R keeps and sends back. */
  static void write(Results results, Values out) {
    if (results.intervals().kind() == Interval.ADJUSTED) {
      out.frame("intervals", results.rows(Results.TOTAL))
          .numbers("totals_survey", row -> row.variance().survey())
          .columns()
          .put("freedom", results.intervals().freedom());
      out.frame("intervals", results.rows(Results.MEAN))
          .numbers("mean", Row::value)
          .numbers("variance", row -> row.variance().total())
          .numbers("survey", row -> row.variance().survey())
          .numbers("kish", row -> row.support().effective())
          .counts("share", row -> row.support().share() ? 1 : 0);
    }
  }

  static void run(Job job) {
    Values in = job.inputs;
    Intervals intervals =
        new Intervals(Interval.ADJUSTED, in.number("alpha"), in.number("freedom"));
    List<Bounds> bounds = new ArrayList<>();
    for (int q : in.positions("rows")) {
      Variance variance =
          new Variance(in.doubles("variance")[q], in.doubles("survey")[q], Double.NaN);
      double mean = in.doubles("mean")[q];
      bounds.add(
          in.has("share") && in.ints("share")[q] == 1
              ? intervals.ofShare(mean, variance, in.doubles("kish")[q])
              : intervals.around(mean, variance));
    }
    new Values.DataFrame<>(bounds, job.results)
        .numbers("lower_bound", Bounds::lower)
        .numbers("upper_bound", Bounds::upper);
  }
}
