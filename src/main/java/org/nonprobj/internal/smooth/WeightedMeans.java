package org.nonprobj.internal.smooth;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Target;

/**
 * The weighted mean of a value in each domain of a breakdown, over the rows that have the value.
 *
 * @param filtered the target whose base the rows must be in, or -1 where everyone was asked
 * @param values NaN where a row has none
 * @param means zero where no row has one
 * @param answered Σ w/π over the rows that have the value
 * @param all Σ w/π over all rows in the base
 */
record WeightedMeans(
    int breakdown,
    int filtered,
    Slice.Values values,
    double[] means,
    double[] answered,
    double[] all)
    implements Serializable {
  /**
   * The estimates of a series as sums of w/π·(scale·(v − mean) + extra), where the first term runs
   * over the rows that have v. This covers the Hájek mean, the total, and the total over N.
   */
  record Linearised(double[] estimates, double[] scales, double[] extras) implements Serializable {
    /** Returns the same estimates as sums of weights that are this many times smaller. */
    Linearised times(double factor) {
      return new Linearised(
          estimates, Vectors.scaled(scales, factor), Vectors.scaled(extras, factor));
    }
  }

  /** Computes the means of several values in one pass. */
  static List<WeightedMeans> of(
      Problem problem,
      Sample sample,
      View<double[]> weights,
      List<Series> series,
      List<Slice.Values> values,
      Run run) {
    int[] breakdowns = series.stream().mapToInt(Series::breakdown).toArray();
    int[] sizes = series.stream().mapToInt(Series::size).toArray();
    int[] filtered =
        series.stream()
            .mapToInt(Series::target)
            .map(t -> problem.targets().get(t).base() == null ? -1 : t)
            .toArray();
    double[] sums =
        sample.sum(
            3 * Arrays.stream(sizes).sum(),
            (slice, into) -> {
              double[] w = Vectors.times(slice.weights(), slice.of(weights));
              for (int s = 0, at = 0; s < sizes.length; at += 3 * sizes[s++]) {
                add(
                    inBase(w, filtered[s], slice),
                    values.get(s).on(slice),
                    slice.domains(breakdowns[s]),
                    into,
                    at);
              }
            },
            run);
    List<WeightedMeans> found = new ArrayList<>();
    for (int s = 0, at = 0; s < sizes.length; at += 3 * sizes[s++]) {
      int from = at;
      double[] answered = Vectors.of(sizes[s], g -> sums[from + 3 * g + 1]);
      double[] all = Vectors.of(sizes[s], g -> answered[g] + sums[from + 3 * g + 2]);
      double[] means =
          Vectors.of(sizes[s], g -> answered[g] == 0 ? 0 : sums[from + 3 * g] / answered[g]);
      found.add(new WeightedMeans(breakdowns[s], filtered[s], values.get(s), means, answered, all));
    }
    return found;
  }

  /** Returns some values with zero in the rows outside the base. */
  double[] inBase(double[] perRow, Slice slice) {
    return inBase(perRow, filtered, slice);
  }

  private static double[] inBase(double[] perRow, int target, Slice slice) {
    if (target < 0) {
      return perRow;
    }
    double[] y = slice.target(target);
    return Vectors.of(y.length, i -> Target.isUnasked(y[i]) ? 0 : perRow[i]);
  }

  // For each domain: Σ w·v and Σ w over the rows that have v, and Σ w over the others.
  private static void add(double[] w, double[] v, int @Nullable [] codes, double[] into, int at) {
    if (codes == null) {
      double total = 0;
      double size = 0;
      for (int i = 0; i < w.length; i++) {
        if (Double.isNaN(v[i])) {
          into[at + 2] += w[i];
        } else {
          total += w[i] * v[i];
          size += w[i];
        }
      }
      into[at] += total;
      into[at + 1] += size;
      return;
    }
    for (int i = 0; i < w.length; i++) {
      int place = at + 3 * codes[i];
      if (codes[i] >= 0 && Double.isNaN(v[i])) {
        into[place + 2] += w[i];
      } else if (codes[i] >= 0) {
        into[place] += w[i] * v[i];
        into[place + 1] += w[i];
      }
    }
  }

  /**
   * Returns the sums over a divisor, or in Hájek form for NaN. Rows without the value count in a
   * total at the mean of the others.
   */
  Linearised linearised(double divisor) {
    Linearised linearised =
        new Linearised(
            new double[means.length], new double[means.length], new double[means.length]);
    for (int g = 0; g < means.length; g++) {
      if (answered[g] == 0) {
        linearised.estimates[g] = all[g] == 0 && !Double.isNaN(divisor) ? 0 : Double.NaN;
      } else {
        double growth = Double.isNaN(divisor) ? 1 : all[g] / divisor;
        linearised.estimates[g] = means[g] * growth;
        linearised.scales[g] = growth / answered[g];
        linearised.extras[g] = Double.isNaN(divisor) ? 0 : means[g] / divisor;
      }
    }
    return linearised;
  }

  /**
   * Returns each estimate's derivative in a common factor on the weights of these rows, which are
   * some or all of those that it is estimated from.
   */
  double[] growth(Linearised linearised, WeightedMeans whole) {
    return Vectors.of(
        means.length,
        g ->
            linearised.scales[g] * answered[g] * (means[g] - whole.means[g])
                + linearised.extras[g] * all[g]);
  }

  /** Returns v less its domain's mean, and zero for a row without either. */
  double[] deviations(Slice slice) {
    double[] v = values.on(slice);
    int[] codes = slice.domains(breakdown);
    double[] deviations = new double[v.length];
    for (int i = 0; i < v.length; i++) {
      int domain = codes == null ? 0 : codes[i];
      deviations[i] = domain < 0 || Double.isNaN(v[i]) ? 0 : v[i] - means[domain];
    }
    return deviations;
  }

  /** Returns the direct influence of each row on its own domain's estimate. */
  Slice.Values direct(Linearised linearised, View<double[]> weights) {
    return slice -> {
      double[] u = deviations(slice);
      double[] inverse = inBase(slice.of(weights), slice);
      int[] codes = slice.domains(breakdown);
      for (int i = 0; i < u.length; i++) {
        int domain = codes == null ? 0 : codes[i];
        u[i] =
            domain < 0
                ? 0
                : inverse[i] * (linearised.scales[domain] * u[i] + linearised.extras[domain]);
      }
      return u;
    };
  }
}
