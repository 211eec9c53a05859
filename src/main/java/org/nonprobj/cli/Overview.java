package org.nonprobj.cli;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.nonprobj.ControlInf;
import org.nonprobj.Diagnostics;
import org.nonprobj.Estimate;
import org.nonprobj.Holdout;
import org.nonprobj.Interval;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.options.Words;

/** The lines above a fit's tables. */
final class Overview {
  private static final Map<String, String> ESTIMATORS =
      Map.of(
          "ipw", "inverse probability weighting", "mi", "mass imputation", "dr", "doubly robust");

  private final Invocation call;
  private final NonprobResult result;
  private final ControlInf inference;
  private final List<String> targets;
  private final double designEffect;
  private final Map<String, String> lines = new LinkedHashMap<>();

  Overview(Invocation call, Table data, NonprobResult result) {
    this.call = call;
    this.result = result;
    inference = ControlFlags.inference(call);
    targets = result.estimates().stream().map(Estimate::target).toList();
    designEffect = units(data) / result.diagnostics().effectiveSize();
  }

  /** Returns the level that each target of two levels counts. */
  static Map<String, String> counted(NonprobResult result) {
    Map<String, String> counted = new LinkedHashMap<>();
    result.levels().entrySet().stream()
        .filter(target -> target.getValue().size() == 2)
        .forEach(target -> counted.put(target.getKey(), target.getValue().get(1)));
    return counted;
  }

  static String share(String target, String level) {
    return target + " is the share of " + Words.quote(level);
  }

  /** Returns Kish's design effect of the weights; NaN without weights. */
  double designEffect() {
    return designEffect;
  }

  Map<String, String> lines(List<String> references) {
    lines.put("Estimator", ESTIMATORS.get(result.estimator()) + ": " + result.estimatorMethod());
    lines.put(
        "Sample",
        result.nonprobSize()
            + " rows"
            + (result.rowsOutsideSubset() > 0
                ? "; " + result.rowsOutsideSubset() + " outside the subset"
                : "")
            + (result.rowsWithMissing() > 0
                ? "; " + result.rowsWithMissing() + " dropped for missing values"
                : ""));
    for (int k = 0; k < references.size(); k++) {
      lines.put(references.size() == 1 ? "Reference" : "Reference " + (k + 1), references.get(k));
    }
    lines.put(
        "Target",
        counted(result).entrySet().stream()
            .map(level -> share(level.getKey(), level.getValue()))
            .collect(Collectors.joining("; ")));
    lines.put(
        "Population",
        Double.isInfinite(result.popSize())
            ? "only proportions count"
            : Grid.brief(result.popSize())
                + (result.popSizeFixed() || !call.has("survey") ? ", known" : ", estimated"));
    if (!targets.isEmpty()) {
      variance();
    }
    matching();
    weights();
    lines.values().removeIf(String::isEmpty);
    return lines;
  }

  private void variance() {
    if (!call.isOn("se", true)) {
      lines.put("Variance", "not estimated");
      return;
    }
    lines.put(
        "Variance",
        inference.varMethod()
            + (inference.interval() == Interval.ADJUSTED ? ", with adjusted intervals" : ""));
    if (result.totalErrors().isEmpty()) {
      lines.put(
          "Intervals",
          "count sampling error alone; "
              + (inference.totalError()
                  ? "a warning says why --total-error could not be had"
                  : "--total-error adds the bias that may be left"));
    } else {
      lines.put(
          "Total error",
          "assumes that each target is about as biased as the %s %s: a guide, not a guarantee"
              .formatted(
                  result.holdouts().stream().map(Holdout::variable).distinct().count(),
                  inference.benchmarks().isEmpty() ? "held-out variables" : "benchmarks"));
    }
  }

  private void matching() {
    boolean matches = targets.stream().anyMatch(target -> result.k(target) > 0);
    if (matches) {
      lines.put("Donors", byTarget(target -> "k = " + result.k(target)));
    }
    if (targets.stream().anyMatch(target -> result.modelWeights(target).length > 0)) {
      lines.put(
          "Model weights",
          byTarget(
              t ->
                  Arrays.stream(result.modelWeights(t))
                      .mapToObj(Grid::brief)
                      .collect(Collectors.joining(", "))));
    }
    if (matches
        || inference.varsSelection()
        || inference.varMethod() == VarMethod.BOOTSTRAP
        || call.has("replicates")) {
      lines.put("Seed", Long.toString(result.seed()));
    }
  }

  private void weights() {
    Diagnostics figures = result.diagnostics();
    if (result.selection().isPresent()) {
      lines.put(
          "Weights",
          String.format(
              Locale.ROOT,
              "effective sample size %.0f; the largest is %.1f, or %.2f%% of their sum",
              figures.effectiveSize(),
              figures.largestWeight(),
              100 * figures.largestWeightShare()));
    }
    if (!Double.isNaN(designEffect)) {
      lines.put("Design effect", String.format(Locale.ROOT, "%.2f", designEffect) + range());
    }
    if (!Double.isNaN(figures.uncoveredShare())) {
      lines.put(
          "Overlap",
          Words.percent(figures.uncoveredShare())
              + " of the population lies beyond the sample's range");
    }
  }

  private String range() {
    DoubleSummaryStatistics all = Arrays.stream(result.ipwWeights()).summaryStatistics();
    double least = all.getMin() / all.getAverage();
    return all.getCount() == 0 || call.has("case-weights")
        ? ""
        : "; the weights run from %s to %s times their mean"
            .formatted(
                Rounding.to(least, least), Rounding.fixed(all.getMax() / all.getAverage(), 2));
  }

  // As in the effective size, whole case weights are frequencies.
  private double units(Table data) {
    if (!call.has("case-weights")) {
      return result.nonprobSize();
    }
    if (data.rows() == 0) {
      return Double.NaN;
    }
    double[] all = data.numbers(call.column("case-weights").orElseThrow());
    double[] used = Arrays.stream(result.rowsUsed()).mapToDouble(row -> all[row]).toArray();
    return Arrays.stream(used).allMatch(w -> w == Math.rint(w))
        ? Arrays.stream(used).sum()
        : (double) Arrays.stream(used).filter(w -> w > 0).count();
  }

  private String byTarget(UnaryOperator<String> text) {
    return targets.stream()
        .map(t -> text.apply(t) + (targets.size() > 1 ? " for " + t : ""))
        .collect(Collectors.joining("; "));
  }
}
