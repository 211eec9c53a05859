package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Weighting;

/**
 * Quantiles of the weighted sample, with Woodruff's intervals: the inverse of the distribution
 * function at the bounds of the share that lies at or below the quantile.
 */
final class Quantiles implements Estimand {
  /** Rounding must not carry a quantile past a value whose share is exactly p. */
  private static final double ROUNDING = 1e-12;

  /** One domain's values in order, each with the share of the weight up to it. */
  private record Steps(double[] values, double[] shares) {
    double inverse(double p) {
      int at = Arrays.binarySearch(shares, p - ROUNDING);
      return values.length == 0 || Double.isNaN(p)
          ? Double.NaN
          : values[Math.min(values.length - 1, at >= 0 ? at : -at - 1)];
    }
  }

  private final int[] targets;
  private final @Nullable Resampling resampling;

  /** Refuses a problem without a numeric target. */
  Quantiles(Problem problem, @Nullable Resampling resampling, Run run) {
    this.resampling = resampling;
    targets = Vectors.which(problem.targets().size(), t -> !problem.tally(run).share(t));
    if (targets.length == 0) {
      throw badInput(
          "`quantiles` need a numeric target, and there is none but shares. Add one, or drop"
              + " `quantiles`.");
    }
  }

  @Override
  public List<Row> rows(Estimation found, Supports supports, Run run) {
    Problem problem = found.problem();
    Weighting weighting = found.estimator().weighting().orElseThrow();
    double[] weights = problem.sample().collect(weighting.finalWeights(), run);
    List<Double> probabilities = problem.plan().inference().quantiles();
    List<Row> rows = new ArrayList<>();
    for (int t : targets) {
      Target target = problem.targets().get(t);
      double[] y = target.values();
      int[] order =
          IntStream.range(0, y.length)
              .filter(i -> weights[i] > 0 && !Double.isNaN(y[i]))
              .boxed()
              .sorted(Comparator.comparingDouble(i -> y[i]))
              .mapToInt(i -> i)
              .toArray();
      for (Series series : problem.series(t, false)) {
        int[] codes =
            series.overall()
                ? new int[y.length]
                : problem.breakdowns().get(series.breakdown()).sampleCodes();
        List<Steps> steps = steps(y, weights, order, codes, series.size());
        List<Target> below =
            probabilities.stream().map(p -> atOrBelow(y, codes, steps, p)).toList();
        int b = series.breakdown();
        Estimation shares =
            Estimation.weighted(
                problem.withTargets(below), weighting, b, series.size(), resampling, run);
        for (int g = 0; g < series.size(); g++) {
          for (int k = 0; k < probabilities.size(); k++) {
            double p = probabilities.get(k);
            Series share = new Series(k, b, series.size(), Series.Divisor.HAJEK);
            Variance variance = shares.variance(new Estimation.Cell(share, g));
            Row.Key key = new Row.Key(Results.QUANTILE, target, supports.domain(series, g), p);
            Bounds ends = Intervals.of(problem).around(p, variance);
            rows.add(inverted(key, ends, steps.get(g), supports.of(series, g), run));
          }
        }
      }
    }
    return rows;
  }

  private static Row inverted(Row.Key key, Bounds ends, Steps steps, Row.Support support, Run run) {
    if (ends.lower() < 0
        || ends.upper() > 1
        || (steps.values.length > 0 && ends.upper() - ends.lower() < Intervals.NO_ERROR)) {
      run.warn(
          "quantile_at_edge",
          "An interval of a quantile of '%s' stops at the least or the greatest value observed, and"
              + " so is too short. Ask for less extreme `quantiles`, or merge domains.",
          key.target().name());
    }
    Bounds bounds = new Bounds(steps.inverse(ends.lower()), steps.inverse(ends.upper()));
    return new Row(key, steps.inverse(key.p()), Variance.UNKNOWN, bounds, support, null, null);
  }

  private static List<Steps> steps(
      double[] y, double[] weights, int[] order, int[] codes, int domains) {
    int[] sizes = new int[domains];
    Arrays.stream(order).filter(i -> codes[i] >= 0).forEach(i -> sizes[codes[i]]++);
    List<Steps> steps =
        Arrays.stream(sizes)
            .mapToObj(size -> new Steps(new double[size], new double[size]))
            .toList();
    int[] filled = new int[domains];
    for (int i : order) {
      if (codes[i] >= 0) {
        Steps own = steps.get(codes[i]);
        int at = filled[codes[i]]++;
        own.values[at] = y[i];
        own.shares[at] = weights[i] + (at == 0 ? 0 : own.shares[at - 1]);
      }
    }
    for (Steps own : steps) {
      for (int at = 0; at < own.shares.length; at++) {
        own.shares[at] /= own.shares[own.shares.length - 1];
      }
    }
    return steps;
  }

  private static Target atOrBelow(double[] y, int[] codes, List<Steps> steps, double p) {
    double[] cuts = steps.stream().mapToDouble(own -> own.inverse(p)).toArray();
    IntToDoubleFunction below = i -> codes[i] >= 0 && y[i] <= cuts[codes[i]] ? 1 : 0;
    return new Target(
        "quantile", Vectors.of(y.length, i -> Double.isNaN(y[i]) ? y[i] : below.applyAsDouble(i)));
  }
}
