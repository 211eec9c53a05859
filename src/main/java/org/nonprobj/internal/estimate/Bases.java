package org.nonprobj.internal.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Weighting;

/**
 * The rows of the non-probability sample behind one series, domain by domain.
 *
 * @param rows those with a weight, whether they answered or not
 * @param answers the units that answered the target: Σ w for frequencies, and else rows
 * @param naive their mean under the case weights
 * @param effective Kish's effective size of their weights
 * @param answered the sum of their final weights
 * @param everyone that sum over all the rows, whether they answered or not
 */
record Bases(
    double[] rows,
    double[] answers,
    double[] naive,
    double[] effective,
    double[] answered,
    double[] everyone) {
  private static final int SUMS = 4;

  /** Counts every series in one pass. */
  static Map<Series, Bases> of(
      Problem problem, List<Series> series, @Nullable Weighting weighting, Run run) {
    // Targets that everyone answered share their counts, under target -1, and so do a variable's
    // levels.
    BitSet gappy = problem.tally(run).gappy();
    BiFunction<Series, Integer, Series> key =
        (each, target) ->
            new Series(
                target < 0 ? target : target - Math.max(0, problem.targets().get(target).level()),
                each.breakdown(),
                each.size(),
                Series.Divisor.HAJEK);
    Map<Series, Integer> counts = new LinkedHashMap<>();
    int[] starts = new int[series.size() + 1];
    for (int s = 0; s < series.size(); s++) {
      starts[s + 1] = starts[s] + series.get(s).size();
    }
    int width = starts[series.size()];
    for (Series each : series) {
      for (int target : new int[] {-1, gappy.get(each.target()) ? each.target() : -1}) {
        width +=
            counts.putIfAbsent(key.apply(each, target), width) == null ? SUMS * each.size() : 0;
      }
    }
    View<double[]> weights = weighting == null ? null : weighting.weights();
    Sample.Terms terms = terms(series, starts, counts, weights, problem.tally(run).whole());
    double[] sums = problem.sample().sum(width, terms, run);
    Map<Series, Bases> bases = new HashMap<>();
    for (int s = 0; s < series.size(); s++) {
      Series each = series.get(s);
      int size = each.size();
      int all = Objects.requireNonNull(counts.get(key.apply(each, -1)));
      int own = counts.getOrDefault(key.apply(each, each.target()), all);
      int start = starts[s];
      double[] rows = Arrays.copyOfRange(sums, all, all + size);
      double[] naive = Vectors.of(size, g -> sums[start + g] / sums[own + size + g]);
      double[] total = Arrays.copyOfRange(sums, own + 2 * size, own + 3 * size);
      double[] effective =
          Vectors.of(
              size, g -> total[g] == 0 ? 0 : Math.pow(total[g], 2) / sums[own + 3 * size + g]);
      int units = problem.tally(run).whole() ? own + size : own;
      double[] answers = Arrays.copyOfRange(sums, units, units + size);
      double[] everyone = Arrays.copyOfRange(sums, all + 2 * size, all + 3 * size);
      bases.put(each, new Bases(rows, answers, naive, effective, total, everyone));
    }
    return bases;
  }

  private static Sample.Terms terms(
      List<Series> series,
      int[] starts,
      Map<Series, Integer> counts,
      @Nullable View<double[]> weights,
      boolean frequencies) {
    return (slice, into) -> {
      double[] w = slice.cases();
      for (int s = 0; s < series.size(); s++) {
        double[] y = slice.target(series.get(s).target());
        int[] domains = slice.domains(series.get(s).breakdown());
        Grouped.addSums(Vectors.whereKnown(Vectors.times(w, y), y), domains, into, starts[s]);
      }
      double[] inverse = weights == null ? Vectors.filled(w.length, 1) : slice.of(weights);
      double[] full = Vectors.times(slice.weights(), inverse);
      double[] present = Vectors.of(w.length, i -> w[i] == 0 ? 0 : slice.count(i));
      double[][] terms = {
        present, w, full, Vectors.times(full, frequencies ? slice.timesBase(inverse) : full)
      };
      double[][] answered = terms;
      int target = -1;
      for (Map.Entry<Series, Integer> count : counts.entrySet()) {
        Series key = count.getKey();
        // A target's breakdowns come one after another.
        if (key.target() != target) {
          target = key.target();
          double[] known = target < 0 ? w : slice.target(target);
          answered =
              Stream.of(terms)
                  .map(term -> Vectors.whereKnown(term, known))
                  .toArray(double[][]::new);
        }
        for (int k = 0; k < SUMS; k++) {
          Grouped.addSums(
              answered[k], slice.domains(key.breakdown()), into, count.getValue() + k * key.size());
        }
      }
    };
  }
}
