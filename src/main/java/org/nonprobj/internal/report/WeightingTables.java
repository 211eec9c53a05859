package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.nonprobj.Diagnostics.Balance;
import org.nonprobj.Distribution;
import org.nonprobj.Holdout;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.report.Grid.Kind;

/** The tables that show what the weighting did, and what it missed. */
public record WeightingTables(Fitted fitted) {
  static final String TOTAL_ERROR =
      "Weighting leaves a bias that no standard error counts. To gauge it, the sample was raked"
          + " without a variable whose true value is known, and the miss was measured. Total error"
          + " widens each interval by a bias of that typical size. It assumes that the questions"
          + " are about as biased as these variables, so it is a guide and no guarantee. It is too"
          + " short for a question tied more closely to joining the sample, and too wide where the"
          + " weighting variables fully explain who joined.";

  /** Returns the weights as multiples of their mean; none where the fit has none in memory. */
  static double[] relativeWeights(Fitted fitted) {
    Propensities found = fitted.solution().propensities();
    double[] weights = found == null ? new double[0] : fitted.ofSample(found.weights());
    double mean = Arrays.stream(weights).average().orElse(1);
    return Arrays.stream(weights).map(weight -> weight / mean).toArray();
  }

  Grid weights() {
    Grid grid = Grid.labelled("Weights", "Value");
    double[] weights = relativeWeights(fitted);
    int n = weights.length;
    if (n == 0) {
      return grid;
    }
    Arrays.sort(weights);
    grid.notes()
        .add(
            fitted.request().has(Request.CASE_WEIGHTS)
                ? "Weights are multiples of their mean, without the case weights, which the"
                    + " effective sample size and the design effect count."
                : "Weights are multiples of their mean. The design effect is Kish's: the rows over"
                    + " the effective sample size.");
    return grid.add("Rows", Cell.number(n, 0))
        .add(
            "Effective sample size",
            Cell.number(fitted.solution().diagnostics().effectiveSize(), 0))
        .add("Design effect", Cell.number(fitted.solution().designEffect(), 2))
        .add("Smallest weight", Cell.number(weights[0], weights[0] < 0.01 ? 4 : 2))
        .add("Median weight", Cell.number((weights[(n - 1) / 2] + weights[n / 2]) / 2, 2))
        .add("Largest weight", Cell.number(weights[n - 1], 2));
  }

  Grid distributions() {
    boolean weighted = fitted.plan().has(Choice.WEIGHTS);
    Grid grid =
        weighted
            ? Grid.labelled("Distributions", "Unweighted", "Weighted", "Target")
            : Grid.labelled("Distributions", "Unweighted", "Target");
    for (List<Distribution> levels :
        byVariable(fitted.solution().distributions(), Distribution::variable)) {
      grid.line(Kind.HEADING, fitted.title(levels.get(0).variable()));
      for (Distribution d : levels) {
        int decimals = Rounding.decimals(Math.abs(d.sample()) + Math.abs(d.reference()), 0, 1);
        add(
            grid,
            d.level(),
            decimals,
            weighted
                ? DoubleStream.of(d.sample(), d.weighted(), d.reference())
                : DoubleStream.of(d.sample(), d.reference()));
      }
    }
    String cases = fitted.request().has(Request.CASE_WEIGHTS) ? " " + Answers.CASE_WEIGHTED : "";
    grid.notes().add("Shares and means are among those who answered." + cases);
    return grid;
  }

  /** Returns the errors that total error was measured on. */
  public Grid holdouts() {
    Grid grid = Grid.labelled("Held-out errors", "Estimate", "True value", "Error", "SE");
    for (List<Holdout> levels : byVariable(fitted.solution().holdouts(), Holdout::variable)) {
      grid.line(Kind.HEADING, fitted.title(levels.get(0).variable()));
      for (Holdout h : levels) {
        DoubleStream values =
            DoubleStream.of(h.estimate(), h.truth(), h.estimate() - h.truth(), h.se());
        add(grid, h.level(), Rounding.decimals(h.truth(), h.se(), 2), values);
      }
    }
    grid.notes().add(TOTAL_ERROR);
    return grid;
  }

  private static void add(Grid grid, String level, int decimalsOfMean, DoubleStream values) {
    boolean mean = level.isEmpty();
    grid.add(
        mean ? "Mean" : level,
        values.mapToObj(v -> mean ? Cell.number(v, decimalsOfMean) : Cell.percent(v, 1)).toList());
  }

  static <T> List<List<T>> byVariable(List<T> rows, Function<T, String> variable) {
    return List.copyOf(
        rows.stream()
            .collect(Collectors.groupingBy(variable, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  /** Returns the sample beside the population. Past so many rows, those that differ most stand. */
  public Grid balance(int most) {
    List<Balance> rows =
        everyLevel((variable, level) -> variable + (level.isEmpty() ? "" : "=" + level));
    String title =
        rows.size() > most ? "Balance of the " + most + " rows that differ most" : "Balance";
    return balance(
        title + " (differences in standard deviations)",
        rows.size() > most ? worst(rows, most) : rows);
  }

  /** Returns the balance of some columns or levels as records. */
  public static Grid balance(String title, List<Balance> rows) {
    Grid grid =
        Grid.records(
            "",
            title,
            "column sample_mean weighted_mean reference_mean difference_before difference_after");
    for (Balance b : rows) {
      grid.add(
          b.column(),
          mean(b.sampleMean()),
          mean(b.weightedMean()),
          mean(b.referenceMean()),
          Cell.number(b.before(), 2),
          Cell.number(b.after(), 2));
    }
    return grid;
  }

  private static Cell mean(double value) {
    return Cell.number(value, Math.abs(value) < 10 ? 3 : Rounding.decimals(value, Double.NaN, 2));
  }

  static List<Balance> worst(List<Balance> rows, int most) {
    ToDoubleFunction<Balance> gap =
        row ->
            DoubleStream.of(row.before(), row.after())
                .map(Math::abs)
                .filter(d -> d > 0)
                .max()
                .orElse(0);
    return rows.stream().sorted(Comparator.comparingDouble(gap).reversed()).limit(most).toList();
  }

  /** Returns the balance with the baseline levels, which a model's columns leave out. */
  List<Balance> everyLevel(BinaryOperator<String> naming) {
    Map<String, Balance> columns = new HashMap<>();
    fitted.solution().diagnostics().balance().forEach(b -> columns.put(b.column(), b));
    List<Balance> rows = new ArrayList<>();
    for (Distribution d : fitted.solution().distributions()) {
      String name = naming.apply(d.variable(), d.level());
      Balance own = columns.get(d.variable());
      if (!d.level().isEmpty()) {
        double sample = d.sample() * (1 - d.sample());
        double variance =
            fitted.plan().has(Choice.SURVEY)
                ? (sample + d.reference() * (1 - d.reference())) / 2
                : sample;
        double deviation = variance > 0 ? Math.sqrt(variance) : Double.NaN;
        double before = (d.sample() - d.reference()) / deviation;
        double after = (d.weighted() - d.reference()) / deviation;
        rows.add(new Balance(name, d.sample(), d.weighted(), d.reference(), before, after));
      } else if (own != null) {
        rows.add(
            new Balance(
                name,
                own.sampleMean(),
                own.weightedMean(),
                own.referenceMean(),
                own.before(),
                own.after()));
      }
    }
    return rows;
  }
}
