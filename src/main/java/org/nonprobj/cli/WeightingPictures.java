package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.nonprobj.Distribution;
import org.nonprobj.Holdout;
import org.nonprobj.NonprobResult;
import org.nonprobj.cli.Chart.Axis;
import org.nonprobj.internal.numeric.Normal;

/** The report's pictures of what the weighting did and missed. One that does not apply is empty. */
final class WeightingPictures {
  private static final int MOST_ROWS = 20;
  private static final int MOST_VARIABLES = 40;
  private static final double BALANCED = 0.1;
  private static final double[] EQUAL = {};

  private final Answers answers;
  private final NonprobResult result;
  private final boolean weighted;

  WeightingPictures(Answers answers) {
    this.answers = answers;
    result = answers.result();
    weighted = result.selection().isPresent();
  }

  String distributions() {
    Map<String, List<Distribution>> variables =
        byVariable(result.distributions(), Distribution::variable);
    if (variables.isEmpty()) {
      return "";
    }
    return "<p>"
        + Html.key("before", "unweighted")
        + (weighted ? Html.key("after", "weighted") : "")
        + Html.key("target", "target, whose value is in bold")
        + "</p>\n"
        + Html.gallery(
            variables.values().stream().limit(MOST_VARIABLES).map(this::distribution).toList())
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
          shares ? Exhibit.Cell.percent(d.reference(), 1).text() : Rounding.to(d.reference(), 0));
      chart.segment(row, weighted ? -0.17 : 0, 0, d.sample(), "before");
      chart.segment(row, 0.17, 0, d.weighted(), "after");
      chart.tick(row, d.reference(), "target");
    }
    return chart.figure(
        answers.title(all.get(0).variable()),
        all.size() > MOST_ROWS
            ? "The " + MOST_ROWS + " of " + all.size() + " levels that differ most."
            : "");
  }

  /** Draws each held-out variable's largest miss, and each number's in its own units. */
  String holdouts() {
    List<Holdout> worst =
        byVariable(result.holdouts(), Holdout::variable).values().stream()
            .flatMap(
                levels ->
                    levels.stream()
                        .max(Comparator.comparingDouble(WeightingPictures::miss))
                        .stream())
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
              .figure("Mean of " + answers.title(mean.variable()), "estimate minus true value"));
    }
    return figures.isEmpty()
        ? ""
        : "<p>"
            + Html.key("main", "miss")
            + Html.key("interval", "its " + answers.level() + " interval from sampling alone")
            + "</p>\n"
            + Html.gallery(figures);
  }

  private Chart misses(List<Holdout> rows, double unit) {
    double z = Normal.criticalValue(answers.alpha());
    DoubleStream reach = rows.stream().mapToDouble(h -> unit * (miss(h) + z * h.se()));
    Chart chart = new Chart(Axis.PLAIN, rows.size(), reach.flatMap(r -> DoubleStream.of(-r, r)));
    chart.rule(0, "zero");
    for (int row = 0; row < rows.size(); row++) {
      Holdout h = rows.get(row);
      double error = unit * (h.estimate() - h.truth());
      double se = unit * h.se();
      chart.label(
          answers.title(h.variable()) + (h.level().isEmpty() ? "" : ": " + h.level()),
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

  private record Gap(String label, double before, double after) {
    double size() {
      return Math.max(Math.abs(before), Double.isNaN(after) ? 0 : Math.abs(after));
    }
  }

  private List<Gap> gaps() {
    Map<String, String> labels = new HashMap<>();
    for (Distribution d : result.distributions()) {
      labels.put(d.variable() + "=" + d.level(), answers.title(d.variable()) + ": " + d.level());
    }
    List<Gap> gaps = new ArrayList<>();
    for (Map<String, Object> row : BalanceTable.grids(result, true).get(0).objects()) {
      if (row.get("column") instanceof String name
          && row.get("difference_before") instanceof Number before
          && row.get("difference_after") instanceof Number after
          && Double.isFinite(before.doubleValue())) {
        String label = labels.getOrDefault(name, answers.title(name));
        gaps.add(new Gap(label, before.doubleValue(), after.doubleValue()));
      }
    }
    gaps.sort(Comparator.comparingDouble(Gap::size).reversed());
    return gaps;
  }

  String balance() {
    List<Gap> all = gaps();
    List<Gap> rows = all.stream().limit(MOST_ROWS).toList();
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
      Gap b = rows.get(row);
      chart.label(b.label(), "");
      chart.segment(row, 0, b.before(), b.after(), "link");
      chart.dot(row, b.before(), "plain");
      chart.dot(row, b.after(), "main");
    }
    return "<p>"
        + Html.key("plain", "unweighted")
        + (weighted ? Html.key("main", "weighted") : "")
        + "</p>\n"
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
    if (result.probSize() == 0 || (!weighted && result.estimates().isEmpty())) {
      return "";
    }
    String target = weighted ? "" : result.estimates().get(0).target();
    double[] sample = weighted ? result.samplePropensities() : result.samplePredictions(target);
    double[] survey =
        weighted ? result.referencePropensities() : result.referencePredictions(target);
    if (sample.length == 0 || Arrays.stream(survey).noneMatch(Double::isFinite)) {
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
    chart.histograms(series, List.of(EQUAL, result.referenceWeights()), List.of("main", "other"));
    return "<p>"
        + Html.key("main", "sample")
        + Html.key("other", "population, from the reference")
        + "</p>\n"
        + chart.figure(
            weighted ? "Propensity to join the sample" : "Predicted " + target,
            weighted ? "multiple of the sample's mean, on a log scale" : "")
        + Html.note(
            "Where the population has units and the sample has none, the estimate is an"
                + " extrapolation.");
  }

  String weights() {
    double[] weights = new WeightingTables(answers).relativeWeights();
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

  private static <T> Map<String, List<T>> byVariable(List<T> rows, Function<T, String> variable) {
    return rows.stream()
        .collect(Collectors.groupingBy(variable, LinkedHashMap::new, Collectors.toList()));
  }
}
