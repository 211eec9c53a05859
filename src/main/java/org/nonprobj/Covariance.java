package org.nonprobj;

import java.util.List;
import java.util.function.BiFunction;
import org.nonprobj.internal.contrast.DeltaMethod;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.estimate.Variance;

/**
 * The covariances of a fit's means, or of its totals: each target overall, and then target after
 * target in each domain. A domain's estimate is named {@code target:domain}.
 *
 * <p>A small fit has them all at hand. In a large one, those that are asked for take one more pass
 * over the sample, so ask for many at once with {@link #matrix}. Multilevel models have none
 * between targets.
 */
public final class Covariance {
  private static final int MOST_AT_ONCE = 500;

  private final Results results;
  private final String estimand;

  Covariance(Results results, String estimand) {
    this.results = results;
    this.estimand = estimand;
  }

  /** Returns the estimates' names, in order. */
  public List<String> names() {
    return results.rows(estimand).stream().map(Row::name).toList();
  }

  /**
   * Returns the covariance of the estimates at two positions of {@link #names}, or NaN where the
   * fit has none.
   *
   * @throws IndexOutOfBoundsException for a position outside them
   */
  public double get(int a, int b) {
    return get(results.rows(estimand).get(a), results.rows(estimand).get(b));
  }

  /**
   * Returns the covariance of two estimates, or NaN where the fit has none.
   *
   * @throws BadInputException for an unknown name
   */
  public double get(String a, String b) {
    return get(results.row(estimand, a), results.row(estimand, b));
  }

  private double get(Row a, Row b) {
    if (a.equals(b)) {
      return a.variance().total();
    }
    // A loop over the pairs of targets then takes one pass, and not one for each pair.
    int targets = results.overall().size();
    boolean overall = a.label() == null && b.label() == null && targets <= MOST_AT_ONCE;
    return results
        .covariances(overall ? results.rows(estimand).subList(0, targets) : List.of(a, b))
        .apply(a, b)
        .total();
  }

  /**
   * Returns the covariances of some estimates, in the order of their names. Their targets times
   * their domains may come to 5,000.
   *
   * @throws BadInputException for an unknown name, or past that limit
   */
  public double[][] matrix(List<String> names) {
    List<Row> rows = names.stream().map(name -> results.row(estimand, name)).toList();
    BiFunction<Row, Row, Variance> among = results.covariances(rows);
    return rows.stream()
        .map(a -> rows.stream().mapToDouble(b -> among.apply(a, b).total()).toArray())
        .toArray(double[][]::new);
  }

  /**
   * Estimates a smooth function of the estimates, such as {@code "`vote=A` - `vote=B`"}.
   *
   * @param expression R's arithmetic, {@code log}, {@code exp} and {@code sqrt} on their names
   * @throws BadInputException for an unknown name, or a covariance that the fit does not have
   */
  public Contrast contrast(String name, String expression) {
    return DeltaMethod.of(name, expression, results, estimand);
  }
}
