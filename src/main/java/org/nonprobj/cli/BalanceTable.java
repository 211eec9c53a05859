package org.nonprobj.cli;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.nonprobj.Diagnostics.Balance;
import org.nonprobj.Distribution;
import org.nonprobj.NonprobResult;

/** The sample beside the population, with the baseline levels that a model's columns leave out. */
final class BalanceTable {
  private static final int WORST_SHOWN = 5;
  private static final String COLUMNS =
      "column sample_mean weighted_mean reference_mean difference_before difference_after";

  private BalanceTable() {}

  /** Returns the tables for people. A long one is a detail, for which its worst rows stand in. */
  static List<Grid> grids(NonprobResult result, boolean details) {
    List<Balance> rows = everyLevel(result);
    Grid all = grid("Balance", rows.stream());
    if (rows.size() <= WORST_SHOWN || details) {
      return List.of(rows.size() <= WORST_SHOWN ? all : all.asDetail());
    }
    Stream<Balance> worst =
        rows.stream()
            .sorted(Comparator.comparingDouble(BalanceTable::gap).reversed())
            .limit(WORST_SHOWN);
    return List.of(
        grid("Balance of the " + WORST_SHOWN + " rows that differ most", worst), all.asDetail());
  }

  private static Grid grid(String title, Stream<Balance> rows) {
    return Grid.of(
        "",
        title + " (differences in standard deviations)",
        COLUMNS,
        rows.map(
            b ->
                Grid.row(
                    b.column(),
                    mean(b.sampleMean()),
                    mean(b.weightedMean()),
                    mean(b.referenceMean()),
                    new Grid.Shown(b.before(), Rounding.fixed(b.before(), 2)),
                    new Grid.Shown(b.after(), Rounding.fixed(b.after(), 2)))));
  }

  private static Grid.Shown mean(double value) {
    return Math.abs(value) < 10
        ? new Grid.Shown(value, Rounding.fixed(value, 3))
        : Grid.rounded(value, Double.NaN);
  }

  /** Returns the balance for programs: of the models' columns, and of each variable's levels. */
  static Map<String, Object> values(NonprobResult result) {
    Stream<List<Object>> columns =
        result.diagnostics().balance().stream()
            .map(
                b ->
                    Grid.row(
                        b.column(),
                        b.sampleMean(),
                        b.weightedMean(),
                        b.referenceMean(),
                        b.before(),
                        b.after()));
    Stream<List<Object>> levels =
        result.distributions().stream()
            .map(d -> Grid.row(d.variable(), d.level(), d.sample(), d.weighted(), d.reference()));
    Map<String, Object> values = new LinkedHashMap<>();
    if (!result.distributions().isEmpty()) {
      values.put("balance", Grid.of("", "", COLUMNS, columns).objects());
      values.put(
          "distributions",
          Grid.of("", "", "variable level sample weighted reference", levels).objects());
    }
    return values;
  }

  private static double gap(Balance row) {
    return DoubleStream.of(row.before(), row.after())
        .filter(d -> !Double.isNaN(d))
        .map(Math::abs)
        .max()
        .orElse(0);
  }

  private static List<Balance> everyLevel(NonprobResult result) {
    Map<String, Balance> columns = new HashMap<>();
    result.diagnostics().balance().forEach(b -> columns.put(b.column(), b));
    boolean pooled = result.probSize() > 0;
    return result.distributions().stream()
        .map(d -> d.level().isEmpty() ? columns.get(d.variable()) : ofShare(d, pooled))
        .filter(Objects::nonNull)
        .toList();
  }

  private static Balance ofShare(Distribution d, boolean pooled) {
    double own = d.sample() * (1 - d.sample());
    double variance = pooled ? (own + d.reference() * (1 - d.reference())) / 2 : own;
    double deviation = variance > 0 ? Math.sqrt(variance) : Double.NaN;
    return new Balance(
        d.variable() + "=" + d.level(),
        d.sample(),
        d.weighted(),
        d.reference(),
        (d.sample() - d.reference()) / deviation,
        (d.weighted() - d.reference()) / deviation);
  }
}
