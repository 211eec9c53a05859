package org.nonprobj.cli;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.nonprobj.Diagnostics;
import org.nonprobj.DomainEstimate;
import org.nonprobj.Estimate;
import org.nonprobj.NonprobResult;

/** The report's four pictures, each with a caption on how to read it. */
final class Pictures {
  private static final int MOST_ROWS = 40;
  private static final int LABELS = 200;
  private static final int SCALE = 50;
  private static final double[] EQUAL = {};

  private final NonprobResult result;

  Pictures(NonprobResult result) {
    this.result = result;
  }

  String estimates() {
    return result.estimates().stream()
        .limit(MOST_ROWS)
        .map(this::estimate)
        .collect(Collectors.joining());
  }

  private String estimate(Estimate overall) {
    List<DomainEstimate> domains =
        result.domains().stream()
            .filter(d -> d.estimate().target().equals(overall.target()))
            .toList();
    List<Estimate> rows =
        Stream.concat(
                Stream.of(overall), domains.stream().limit(MOST_ROWS).map(DomainEstimate::estimate))
            .toList();
    Chart chart =
        new Chart(
            LABELS,
            Chart.ROW * rows.size(),
            rows.stream()
                .flatMapToDouble(
                    e -> DoubleStream.of(e.naiveMean(), e.mean(), e.lowerBound(), e.upperBound())));
    chart.legend("plain", "naive mean");
    chart.legend("main", "corrected mean and its interval");
    for (int row = 0; row < rows.size(); row++) {
      Estimate estimate = rows.get(row);
      chart.label(row, row == 0 ? "whole population" : domains.get(row - 1).domain());
      chart.segment(row, estimate.lowerBound(), estimate.upperBound(), "interval");
      chart.dot(row, estimate.naiveMean(), "plain");
      chart.dot(row, estimate.mean(), "main");
    }
    return figure(
        chart.svg("Estimate of " + overall.target(), overall.target()),
        domains.size() > MOST_ROWS
            ? "The first " + MOST_ROWS + " domains; the table has them all."
            : "");
  }

  String balance() {
    List<Diagnostics.Balance> rows = EstimateFindings.worst(result.diagnostics(), MOST_ROWS);
    if (rows.isEmpty()) {
      return "<p>The models have no column but the intercept.</p>\n";
    }
    Chart chart =
        new Chart(
            LABELS,
            Chart.ROW * rows.size(),
            rows.stream().flatMapToDouble(b -> DoubleStream.of(b.before(), b.after(), -0.1, 0.1)));
    chart.legend("plain", "unweighted");
    if (result.selection().isPresent()) {
      chart.legend("main", "weighted");
    }
    chart.rule(0, "zero");
    chart.rule(-0.1, "bound");
    chart.rule(0.1, "bound");
    for (int row = 0; row < rows.size(); row++) {
      chart.label(row, rows.get(row).column());
      chart.segment(row, rows.get(row).before(), rows.get(row).after(), "link");
      chart.dot(row, rows.get(row).before(), "plain");
      chart.dot(row, rows.get(row).after(), "main");
    }
    return figure(
        chart.svg("Balance", "sample minus population, in standard deviations"),
        (result.selection().isPresent()
                ? "Weighting should bring each column between the dashed lines."
                : "The further a column is from zero, the more the estimate leans on the model.")
            + (rows.size() < result.diagnostics().balance().size()
                ? " These are the " + MOST_ROWS + " columns that differ most."
                : ""));
  }

  String overlap() {
    if (result.probSize() == 0) {
      return "<p>Known totals have no units to compare the sample with.</p>\n";
    }
    boolean weighted = result.selection().isPresent();
    String target = result.estimates().get(0).target();
    double[] sample = weighted ? result.samplePropensities() : result.samplePredictions(target);
    double[] survey =
        weighted ? result.referencePropensities() : result.referencePredictions(target);
    double[] weights = result.referenceWeights();
    Chart chart =
        new Chart(SCALE, 220, DoubleStream.concat(Arrays.stream(sample), Arrays.stream(survey)));
    chart.legend("main", "sample");
    chart.legend("other", "population, from the survey");
    chart.histograms(List.of(sample, survey), List.of(EQUAL, weights), List.of("main", "other"));
    return figure(
        chart.svg("Overlap", weighted ? "propensity" : "predicted " + target),
        "Where the population has units and the sample has none, the estimate is an"
            + " extrapolation.");
  }

  String weights() {
    double[] weights = result.ipwWeights();
    if (weights.length == 0) {
      return "<p>Mass imputation does not weight the sample.</p>\n";
    }
    Chart chart = new Chart(SCALE, 160, Arrays.stream(weights));
    chart.legend("main", "share of the sample's rows");
    chart.histograms(List.of(weights), List.of(EQUAL), List.of("main"));
    return figure(
        chart.svg("Weights", "inverse propensity weight"),
        "A long tail to the right means that a few units carry much of the estimate.");
  }

  private static String figure(String svg, String caption) {
    return "<figure>" + svg + "<figcaption>" + Chart.escape(caption) + "</figcaption></figure>\n";
  }
}
