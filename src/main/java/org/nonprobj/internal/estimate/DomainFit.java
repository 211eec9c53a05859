package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.numeric.Normal;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;

/**
 * Warns where mass imputation misfits a domain. It gives a domain only what the model knows, and
 * its variance has no term for the rest; the sample's residuals there show whether that matters.
 */
final class DomainFit {
  private static final double FALSE_ALARMS = 0.01;
  private static final double MOST_BIAS_IN_ERRORS = 0.5;
  private static final int LEAST_UNITS = 10;

  private DomainFit() {}

  static void warn(Problem problem, Estimator estimator, Results results, Run run) {
    Map<Series, List<Row>> bySeries = new LinkedHashMap<>();
    List<Row> means = results.rows(Results.MEAN);
    for (Row row : means.subList(problem.targets().size(), means.size())) {
      Series series = Objects.requireNonNull(row.cell()).series();
      bySeries.computeIfAbsent(series, unused -> new ArrayList<>()).add(row);
    }
    Map<Integer, Kernel<double[]>> predictions = new HashMap<>();
    for (Series series : bySeries.keySet()) {
      predictions.computeIfAbsent(series.target(), t -> estimator.predictions(t, run));
    }
    bySeries.forEach(
        (series, rows) ->
            warn(
                problem,
                series,
                Objects.requireNonNull(predictions.get(series.target())),
                rows,
                run));
  }

  private static void warn(
      Problem problem, Series series, Kernel<double[]> predictions, List<Row> estimates, Run run) {
    int count = series.size();
    boolean frequencies = problem.tally(run).whole();
    Kernel<double[]> residuals =
        (block, own) -> {
          double[] w = block.answered(series.target());
          double[] y = block.targets().get(series.target());
          double[] m = predictions.on(block, own);
          int[] codes = block.domains().get(series.breakdown());
          double[] into = new double[4 * count];
          for (int i = 0; i < w.length; i++) {
            if (codes[i] >= 0 && w[i] > 0) {
              double e = y[i] - m[i];
              into[codes[i]] += block.count(i);
              into[count + codes[i]] += w[i];
              into[2 * count + codes[i]] += w[i] * e;
              into[3 * count + codes[i]] += w[i] * block.unitWeight(i, frequencies) * e * e;
            }
          }
          return into;
        };
    double[] sums = problem.sample().sum(residuals, run);
    double critical = Normal.criticalValue(FALSE_ALARMS / count);
    List<String> misfit = new ArrayList<>();
    for (int g = 0; g < count; g++) {
      double miss = Math.abs(sums[2 * count + g]);
      // Without a variance the comparison is false, and the evidence alone decides.
      boolean slight =
          miss / sums[count + g] < MOST_BIAS_IN_ERRORS * estimates.get(g).variance().se();
      if (sums[g] >= LEAST_UNITS && miss > critical * Math.sqrt(sums[3 * count + g]) && !slight) {
        misfit.add(String.valueOf(estimates.get(g).label()));
      }
    }
    if (!misfit.isEmpty()) {
      run.warn(
          "domain_misfit",
          "The outcome model of '%s' mispredicts the sample in the domains %s, so their estimates"
              + " are biased and their intervals do not cover. Add the random intercept (1 | %s) to"
              + " `outcome`, or add `selection` for a doubly robust estimate.",
          estimates.get(0).target(),
          misfit,
          problem.breakdowns().get(series.breakdown()).name().replace(" + ", ":"));
    }
  }
}
