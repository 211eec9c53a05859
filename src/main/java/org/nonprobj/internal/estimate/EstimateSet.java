package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Variances;

/**
 * All the means of a fit, or all its totals, with their covariances: each target overall, and then
 * target after target in each domain.
 */
public final class EstimateSet {
  /**
   * One estimate.
   *
   * @param label its domain's; null for the whole population
   * @param value NaN where a sample that the estimator needs has no row
   */
  public record Entry(
      Series series, int domain, String target, @Nullable String label, double value) {
    /** Returns its name in contrasts: the target, and after a colon any domain. */
    public String name() {
      return label == null ? target : target + ":" + label;
    }
  }

  private record Place(Variances variances, int start) {}

  private final List<Entry> entries;
  private final Intervals intervals;
  private final Map<Series, List<Place>> places = new HashMap<>();

  EstimateSet(List<Entry> entries, List<Variances> variances, Intervals intervals) {
    this.entries = entries;
    this.intervals = intervals;
    for (Variances each : variances) {
      for (int s = 0; s < each.batch().series().size(); s++) {
        places
            .computeIfAbsent(each.batch().series().get(s), unused -> new ArrayList<>())
            .add(new Place(each, each.batch().start(s)));
      }
    }
  }

  /** Returns the estimates. */
  public List<Entry> entries() {
    return entries;
  }

  /** Returns the fit's rule for intervals. */
  public Intervals intervals() {
    return intervals;
  }

  /** Says whether variances were estimated. */
  public boolean hasVariances() {
    return !places.isEmpty();
  }

  /** Returns the covariance of two estimates, or NaN if there is none or it was not kept. */
  public double covariance(int a, int b) {
    return find(a, b, Variances::total);
  }

  /** Returns the part of that from the reference, or NaN if it was not estimated apart. */
  public double surveyPart(int a, int b) {
    return find(a, b, Variances::survey);
  }

  /** Returns the part from the non-probability sample, likewise. */
  public double samplePart(int a, int b) {
    return find(a, b, Variances::sample);
  }

  private double find(int a, int b, Function<Variances, double[][]> part) {
    Entry first = entries.get(a);
    Entry second = entries.get(b);
    if (Double.isNaN(first.value + second.value)) {
      return Double.NaN;
    }
    for (Place one : places.getOrDefault(first.series, List.of())) {
      for (Place other : places.getOrDefault(second.series, List.of())) {
        Batch batch = one.variances.batch();
        if (batch.equals(other.variances.batch()) && (batch.full() || a == b)) {
          double value =
              batch.get(
                  part.apply(one.variances), one.start + first.domain, other.start + second.domain);
          // Where the true variance is zero, rounding may leave it a little below.
          return a == b ? Math.max(0, value) : value;
        }
      }
    }
    return Double.NaN;
  }
}
