package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.options.Words;

/**
 * The one table of a fit's estimates, keyed by estimand, target, level and domain. Covariances are
 * computed for the rows that are asked for. It is safe to share between threads.
 */
public final class Results {
  public static final String MEAN = "mean";
  public static final String TOTAL = "total";
  public static final String QUANTILE = "quantile";

  /** The most estimates in one matrix of covariances. */
  public static final int MOST_COVARYING = 5000;

  private final Map<String, List<Row>> byEstimand;
  private final Estimation found;
  private final Intervals intervals;
  private final Lazy<Map<List<String>, List<Row>>> byName = new Lazy<>();

  Results(List<Row> rows, Estimation found) {
    byEstimand =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.key().estimand(),
                    LinkedHashMap::new,
                    Collectors.toUnmodifiableList()));
    this.found = found;
    intervals = Intervals.of(found.problem());
  }

  /** Returns the same fit's results with other rows. */
  Results with(List<Row> rows) {
    return new Results(rows, found);
  }

  /** Returns the names of the estimands that have rows. */
  public Set<String> estimands() {
    return Collections.unmodifiableSet(byEstimand.keySet());
  }

  /** Returns an estimand's rows; none if it was not estimated. */
  public List<Row> rows(String estimand) {
    return byEstimand.getOrDefault(estimand, List.of());
  }

  /** Returns each target's mean in the whole population. */
  public List<Row> overall() {
    return rows(MEAN).stream().takeWhile(row -> row.key().domain() == null).toList();
  }

  /**
   * Returns the row of an estimand that has this {@link Row#name}.
   *
   * @throws BadInputException unless there is just one
   */
  public Row row(String estimand, String name) {
    List<Row> named =
        byName
            .get(
                () ->
                    byEstimand.values().stream()
                        .flatMap(List::stream)
                        .collect(
                            Collectors.groupingBy(
                                row -> List.of(row.key().estimand(), row.name()))))
            .get(List.of(estimand, name));
    if (named == null) {
      throw badInput(
          "There is no estimate '%s'.%s",
          name, Words.suggest(name, rows(estimand).stream().map(Row::name).toList()));
    }
    if (named.size() > 1) {
      throw badInput("Two estimates are named '%s'. Rename a target or a level.", name);
    }
    return named.get(0);
  }

  /** Returns the domains of each breakdown, in order. */
  public Map<String, List<Row.Domain>> breakdowns() {
    return rows(MEAN).stream()
        .flatMap(row -> Stream.ofNullable(row.key().domain()))
        .distinct()
        .collect(
            Collectors.groupingBy(Row.Domain::breakdown, LinkedHashMap::new, Collectors.toList()));
  }

  /** Returns the fit's rule for intervals. */
  public Intervals intervals() {
    return intervals;
  }

  /** Says whether the covariances of these means or totals are at hand, without another pass. */
  public boolean knows(List<Row> rows) {
    List<Estimation.Cell> cells = cells(rows);
    return found.knows(cells) && (cells.size() == rows.size() || rows.size() <= Estimation.FEW);
  }

  /**
   * Returns the covariance of any two of these means or totals. It is NaN where one of them has no
   * value, and between the targets of multilevel models.
   */
  public BiFunction<Row, Row, Variance> covariances(List<Row> rows) {
    BiFunction<Estimation.Cell, Estimation.Cell, Variance> among = found.covariances(cells(rows));
    return (a, b) -> {
      if (Double.isNaN(a.value() + b.value())) {
        return Variance.UNKNOWN;
      }
      // An answer that nobody chose covaries with nothing, as it does not vary.
      return a.cell() == null || b.cell() == null
          ? (a.cell() == null ? a : b).variance()
          : among.apply(a.cell(), b.cell());
    };
  }

  /** Returns the variance of the sum of these rows times their coefficients. */
  public Variance variance(List<Row> rows, double[] coefficients) {
    return variance(rows, coefficients, covariances(rows));
  }

  /** Returns that variance from {@link #covariances} that are at hand. */
  public static Variance variance(
      List<Row> rows, double[] coefficients, BiFunction<Row, Row, Variance> covariance) {
    double total = 0;
    double survey = 0;
    for (int a = 0; a < coefficients.length; a++) {
      for (int b = 0; b < coefficients.length; b++) {
        Variance pair = covariance.apply(rows.get(a), rows.get(b));
        total += coefficients[a] * coefficients[b] * pair.total();
        survey += coefficients[a] * coefficients[b] * pair.survey();
      }
    }
    return new Variance(Math.max(0, total), Math.max(0, survey), Math.max(0, total - survey));
  }

  private static List<Estimation.Cell> cells(List<Row> rows) {
    return rows.stream()
        .filter(row -> row.cell() != null || row.key().estimand().equals(QUANTILE))
        .map(row -> Objects.requireNonNull(row.cell(), "This estimand has no covariances."))
        .toList();
  }
}
