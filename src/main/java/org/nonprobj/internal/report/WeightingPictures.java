package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.nonprobj.Diagnostics.Balance;
import org.nonprobj.Distribution;
import org.nonprobj.Holdout;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.numeric.Normal;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.report.Chart.Axis;

/** The report's pictures of what the weighting did and missed. One that does not apply is empty. */
final class WeightingPictures {
  private static final int MOST_ROWS = 20;
  private static final int MOST_VARIABLES = 40;
  private static final double BALANCED = 0.1;
  private static final double[] EQUAL = {};

  private final Fitted fitted;
  private final Solution solution;
  private final boolean weighted;

  WeightingPictures(Fitted fitted) {
    this.fitted = fitted;
    solution = fitted.solution();
    weighted = fitted.plan().has(Choice.WEIGHTS);
  }

  String distributions() {
    List<List<Distribution>> variables =
        WeightingTables.byVariable(solution.distributions(), Distribution::variable);
    if (variables.isEmpty()) {
      return "";
    }
    String target = "target, whose value is in bold";
    return Html.legend(
            "before", "unweighted", "after", weighted ? "weighted" : "", "target", target)
        + Html.gallery(variables.stream().limit(MOST_VARIABLES).map(this::distribution).toList())
        + (variables.size() > MOST_VARIABLES
            ? Html.note("These are the first " + MOST_VARIABLES + "; the table has them all.")
            : "");
  }

  private String distribution(List<Distribution> all) {
    List<Distribution> levels = all;
    if (all.size() > MOST_ROWS) {
      levels =
          all.stream()
              .sorted(Comparator.comparingDouble(d -> -Math.abs(d.sample() - d.reference())))
              .limit(MOST_ROWS)
              .toList();
    }
    boolean shares = !all.get(0).level().isEmpty();
    Chart chart =
        new Chart(
            shares ? Axis.PERCENT : Axis.PLAIN,
            levels.size(),
            levels.stream()
                .flatMapToDouble(d -> DoubleStream.of(0, d.sample(), d.weighted(), d.reference())));
    for (int row = 0; row < levels.size(); row++) {
      Distribution d = levels.get(row);
      chart.label(
          shares ? d.level() : "Mean",
          shares ? Cell.percent(d.reference(), 1).text() : Rounding.to(d.reference(), 0));
      chart.segment(row, weighted ? -0.17 : 0, 0, d.sample(), "before");
      chart.segment(row, 0.17, 0, d.weighted(), "after");
      chart.tick(row, d.reference(), "target");
    }
    return chart.figure(
        fitted.title(all.get(0).variable()),
        all.size() > MOST_ROWS
            ? "The " + MOST_ROWS + " of " + all.size() + " levels that differ most."
            : "");
  }

  /** Draws each held-out variable's largest miss, and each number's in its own units. */
  String holdouts() {
    List<Holdout> worst =
        WeightingTables.byVariable(solution.holdouts(), Holdout::variable).stream()
            .map(levels -> Collections.max(levels, Comparator.comparingDouble(h -> miss(h))))
            .sorted(Comparator.comparingDouble(h -> -miss(h)))
            .toList();
    List<Holdout> shares = worst.stream().filter(h -> !h.level().isEmpty()).toList();
    List<String> figures = new ArrayList<>();
    if (!shares.isEmpty()) {
      figures.add(
          misses(shares, 100)
              .figure(
                  "Each variable's largest miss",
                  "estimate minus true value, in percentage points"));
    }
    for (Holdout mean : worst.stream().filter(h -> h.level().isEmpty()).toList()) {
      figures.add(
          misses(List.of(mean), 1)
              .figure("Mean of " + fitted.title(mean.variable()), "estimate minus true value"));
    }
    String level = Answers.level(fitted.plan().inference().alpha());
    String legend =
        Html.legend("main", "miss", "interval", "its " + level + " interval from sampling alone");
    return figures.isEmpty() ? "" : legend + Html.gallery(figures);
  }

  private Chart misses(List<Holdout> rows, double unit) {
    double z = Normal.criticalValue(fitted.plan().inference().alpha());
    DoubleStream reach = rows.stream().mapToDouble(h -> unit * (miss(h) + z * h.se()));
    Chart chart = new Chart(Axis.PLAIN, rows.size(), reach.flatMap(r -> DoubleStream.of(-r, r)));
    chart.rule(0, "zero");
    for (int row = 0; row < rows.size(); row++) {
      Holdout h = rows.get(row);
      double error = unit * (h.estimate() - h.truth());
      double se = unit * h.se();
      chart.label(
          fitted.title(h.variable()) + (h.level().isEmpty() ? "" : ": " + h.level()),
          (error > 0 ? "+" : "")
              + Rounding.fixed(error, unit > 1 ? 1 : Rounding.decimals(error, se, 1)));
      chart.segment(row, 0, error - z * se, error + z * se, "interval");
      chart.dot(row, error, "main");
    }
    return chart;
  }

  private static double miss(Holdout holdout) {
    return Math.abs(holdout.estimate() - holdout.truth());
  }

  String balance() {
    List<Balance> all =
        new WeightingTables(fitted)
            .everyLevel(
                (name, level) -> fitted.title(name) + (level.isEmpty() ? "" : ": " + level));
    all.removeIf(row -> !Double.isFinite(row.before()));
    List<Balance> rows = WeightingTables.worst(all, MOST_ROWS);
    if (rows.isEmpty()) {
      return "";
    }
    Chart chart =
        new Chart(
            Axis.PLAIN,
            rows.size(),
            rows.stream()
                .flatMapToDouble(b -> DoubleStream.of(b.before(), b.after(), -BALANCED, BALANCED)));
    chart.rule(0, "zero");
    chart.rule(-BALANCED, "bound");
    chart.rule(BALANCED, "bound");
    for (int row = 0; row < rows.size(); row++) {
      Balance b = rows.get(row);
      chart.label(b.column(), "");
      chart.segment(row, 0, b.before(), b.after(), "link");
      chart.dot(row, b.before(), "plain");
      chart.dot(row, b.after(), "main");
    }
    return Html.legend("plain", "unweighted", "main", weighted ? "weighted" : "")
        + chart.figure(
            rows.size() < all.size()
                ? "The " + MOST_ROWS + " levels and numbers that differ most"
                : "Each level and number",
            "sample minus population, in standard deviations")
        + Html.note(
            weighted
                ? "Weighting should bring each between the dashed lines."
                : "The further one is from zero, the more the estimate leans on the model.");
  }

  String overlap() {
    Propensities found = solution.propensities();
    double[] sample =
        fitted.ofSample(found != null ? found.sample() : solution.imputations().get(0).sample());
    double[] survey =
        fitted.ofReference(
            found != null ? found.reference() : solution.imputations().get(0).reference());
    if (!fitted.plan().has(Choice.SURVEY)
        || sample.length == 0
        || Arrays.stream(survey).noneMatch(Double::isFinite)) {
      return "";
    }
    // Without a population size, only the ratios of propensities mean anything.
    double unit = weighted ? Arrays.stream(sample).average().orElse(1) : 1;
    List<double[]> series =
        List.of(sample, survey).stream()
            .map(values -> Arrays.stream(values).map(value -> value / unit).toArray())
            .toList();
    Chart chart =
        new Chart(
            weighted ? Axis.LOG : Axis.PLAIN, 0, series.stream().flatMapToDouble(Arrays::stream));
    chart.histograms(series, List.of(EQUAL, fitted.referenceWeights()), List.of("main", "other"));
    return Html.legend("main", "sample", "other", "population, from the reference")
        + chart.figure(
            weighted
                ? "Propensity to join the sample"
                : "Predicted " + fitted.results().overall().get(0).target(),
            weighted ? "multiple of the sample's mean, on a log scale" : "")
        + Html.note(
            "Where the population has units and the sample has none, the estimate is an"
                + " extrapolation.");
  }

  String weights() {
    double[] weights = WeightingTables.relativeWeights(fitted);
    if (weights.length == 0) {
      return "";
    }
    Chart chart = new Chart(Axis.LOG, 0, Arrays.stream(weights));
    chart.histograms(List.of(weights), List.of(EQUAL), List.of("main"));
    chart.rule(1, "bound");
    return chart.figure(
            "Share of the rows, by weight", "multiple of the mean weight, on a log scale")
        + Html.note("A long tail to the right means that a few rows carry much of the estimate.");
  }
}
