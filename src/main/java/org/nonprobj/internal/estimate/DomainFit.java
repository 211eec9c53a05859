package org.nonprobj.internal.estimate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.numeric.Normal;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Target;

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
    Map<Series, List<Row>> bySeries =
        results.rows(Results.MEAN).stream()
            .filter(row -> row.key().domain() != null)
            .collect(
                Collectors.groupingBy(
                    row -> Objects.requireNonNull(row.cell()).series(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    Map<Integer, Kernel<double[]>> predictions = new HashMap<>();
    bySeries.forEach(
        (series, rows) ->
            warn(
                problem,
                series,
                predictions.computeIfAbsent(series.target(), t -> estimator.predictions(t, run)),
                rows,
                run));
  }

  private static void warn(
      Problem problem, Series series, Kernel<double[]> predictions, List<Row> estimates, Run run) {
    int count = series.size();
    boolean frequencies = problem.tally(run).whole();
    double[] found =
        problem
            .sample()
            .sum(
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
                      into[3 * count + codes[i]] += (frequencies ? w[i] : w[i] * w[i]) * e * e;
                    }
                  }
                  return into;
                },
                run);
    double[] rows = Arrays.copyOf(found, count);
    double[] sizes = Arrays.copyOfRange(found, count, 2 * count);
    double[] sums = Arrays.copyOfRange(found, 2 * count, 3 * count);
    double[] squares = Arrays.copyOfRange(found, 3 * count, 4 * count);
    Target target = problem.targets().get(series.target());
    double critical = Normal.criticalValue(FALSE_ALARMS / count);
    List<String> misfit =
        IntStream.range(0, count)
            .filter(
                code ->
                    rows[code] >= LEAST_UNITS
                        && Math.abs(sums[code]) > critical * Math.sqrt(squares[code]))
            // Without a variance the comparison is false, and the evidence alone decides.
            .filter(
                code ->
                    !(Math.abs(sums[code]) / sizes[code]
                        < MOST_BIAS_IN_ERRORS * estimates.get(code).variance().se()))
            .mapToObj(code -> String.valueOf(estimates.get(code).label()))
            .toList();
    if (!misfit.isEmpty()) {
      run.warn(
          "domain_misfit",
          "The outcome model of '%s' mispredicts the sample in the domains %s, so their estimates"
              + " are biased and their intervals do not cover. Add the random intercept (1 | %s) to"
              + " `outcome`, or add `selection` for a doubly robust estimate.",
          target.name(),
          misfit,
          problem.breakdowns().get(series.breakdown()).name().replace(" + ", ":"));
    }
  }
}
