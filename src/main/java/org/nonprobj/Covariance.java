package org.nonprobj;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nonprobj.internal.contrast.DeltaMethod;
import org.nonprobj.internal.estimate.EstimateSet;
import org.nonprobj.internal.options.Words;

/**
 * The covariances of a fit's means, or of its totals: each target overall, and then target after
 * target in each domain. A domain's estimate is named {@code target:domain}.
 *
 * <p>They are kept for up to 500 estimates, and for domains and totals between at most 32 targets
 * and levels. Past that, those of means are kept within each target, or else within each level.
 */
public final class Covariance {
  private final EstimateSet set;
  private final List<String> names;
  private final Map<String, Integer> positions = new HashMap<>();

  Covariance(EstimateSet set) {
    this.set = set;
    names = set.entries().stream().map(EstimateSet.Entry::name).toList();
    IntStream.range(0, names.size()).forEach(q -> positions.putIfAbsent(names.get(q), q));
  }

  /** Returns the estimates' names, in order. */
  public List<String> names() {
    return names;
  }

  /** Returns the covariance of the estimates at two positions, or NaN where the fit has none. */
  public double get(int a, int b) {
    return set.covariance(a, b);
  }

  /**
   * Returns the covariance of two estimates, or NaN where the fit has none.
   *
   * @throws BadInputException for an unknown name
   */
  public double get(String a, String b) {
    return get(position(a), position(b));
  }

  /**
   * Estimates a smooth function of the estimates, such as {@code "`vote=A` - `vote=B`"}.
   *
   * @param expression R's arithmetic, {@code log}, {@code exp} and {@code sqrt} on their names
   * @throws BadInputException for an unknown name, or a covariance that the fit does not have
   */
  public Contrast contrast(String name, String expression) {
    return DeltaMethod.of(name, expression, set);
  }

  private int position(String name) {
    Integer position = positions.get(name);
    if (position == null) {
      throw badInput("There is no estimate '%s'.%s", name, Words.suggest(name, names));
    }
    return position;
  }
}
