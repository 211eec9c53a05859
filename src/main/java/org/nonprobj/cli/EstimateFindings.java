package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.nonprobj.ControlInf;
import org.nonprobj.Diagnostics;
import org.nonprobj.Estimate;
import org.nonprobj.ModelFit;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.VarMethod;
import org.nonprobj.Warning;
import org.nonprobj.internal.options.Words;

/** Arranges a {@link NonprobResult} as findings. */
final class EstimateFindings {
  private static final int WORST_SHOWN = 5;
  private static final Map<String, String> ESTIMATORS =
      Map.of(
          "ipw", "inverse probability weighting", "mi", "mass imputation", "dr", "doubly robust");

  private final Invocation call;
  private final Table data;
  private final NonprobResult result;
  private final ControlInf inference;
  private final List<String> targets;
  private final List<Model> models = new ArrayList<>();

  private record Model(String role, String target, ModelFit fit) {}

  EstimateFindings(Invocation call, Table data, NonprobResult result) {
    this.call = call;
    this.data = data;
    this.result = result;
    inference = ControlFlags.inference(call);
    targets = result.estimates().stream().map(Estimate::target).toList();
    result.selection().ifPresent(fit -> models.add(new Model("selection", "", fit)));
    for (String target : targets) {
      result.outcome(target).ifPresent(fit -> models.add(new Model("outcome", target, fit)));
    }
  }

  /** Returns the columns that are furthest from the population, worst first. */
  static List<Diagnostics.Balance> worst(Diagnostics diagnostics, int most) {
    ToDoubleFunction<Diagnostics.Balance> gap =
        b ->
            DoubleStream.of(b.before(), b.after())
                .filter(d -> !Double.isNaN(d))
                .map(Math::abs)
                .max()
                .orElse(0);
    return diagnostics.balance().stream()
        .sorted(Comparator.comparingDouble(gap).reversed())
        .limit(most)
        .toList();
  }

  Findings findings(List<Warning> fromReading) {
    Grid domains =
        Grid.of(
            "domains",
            "Domains",
            "target domain nonprob_size prob_size " + Findings.ESTIMATE_COLUMNS,
            result.domains().stream()
                .map(d -> Findings.cells(d.estimate(), d.domain(), d.nonprobSize(), d.probSize())));
    Diagnostics diagnostics = result.diagnostics();
    List<Grid> others = new ArrayList<>(List.of(selection()));
    Grid balance = balance("balance", "Balance", diagnostics.balance());
    if (diagnostics.balance().size() > WORST_SHOWN) {
      balance = balance.asDetail();
      if (!call.isOn("details", false)) {
        others.add(
            balance(
                "",
                "Balance of the " + WORST_SHOWN + " columns that differ most",
                worst(diagnostics, WORST_SHOWN)));
      }
    }
    others.addAll(List.of(balance, coefficients().asDetail()));
    return new Findings(
        call,
        result.seed(),
        overview(),
        values(),
        Findings.estimates(result.estimates(), inference.alpha()),
        Optional.of(domains).filter(grid -> !grid.rows().isEmpty()),
        others,
        warnings(fromReading));
  }

  private List<Warning> warnings(List<Warning> fromReading) {
    List<Warning> warnings = new ArrayList<>(fromReading);
    // The other formats have a place for this count.
    if (result.rowsWithMissing() > 0
        && call.choice("format", Format.values()).equals(Optional.of(Format.CSV))) {
      warnings.add(
          new Warning(
              "rows_with_missing",
              "Rows of the sample dropped for missing values: " + result.rowsWithMissing() + "."));
    }
    warnings.addAll(result.warnings());
    return warnings;
  }

  private Map<String, String> overview() {
    Map<String, String> lines = new LinkedHashMap<>();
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
    lines.put(
        "Reference",
        call.has("survey")
            ? "survey of " + result.probSize() + " rows; " + DesignFlags.describe(call)
            : call.has("pop-means") ? "known means" : "known totals");
    String shares =
        targets.stream()
            .filter(
                t ->
                    data.columnNames().contains(t)
                        && data.type(t) == Table.Type.FACTOR
                        && data.levels(t).size() == 2)
            .map(t -> t + " is the share of " + Words.quote(data.levels(t).get(1)))
            .collect(Collectors.joining("; "));
    if (!shares.isEmpty()) {
      lines.put("Target", shares);
    }
    lines.put(
        "Population",
        Grid.brief(result.popSize()) + (result.popSizeFixed() ? ", known" : ", estimated"));
    lines.put(
        "Variance", call.isOn("se", true) ? inference.varMethod().toString() : "not estimated");
    boolean matches = targets.stream().anyMatch(target -> result.k(target) > 0);
    if (matches) {
      lines.put("Donors", byTarget(target -> "k = " + result.k(target)));
    }
    if (result.modelWeights(targets.get(0)).length > 0) {
      lines.put(
          "Model weights",
          byTarget(
              t ->
                  Arrays.stream(result.modelWeights(t))
                      .mapToObj(Grid::brief)
                      .collect(Collectors.joining(", "))));
    }
    if (matches || inference.varsSelection() || inference.varMethod() == VarMethod.BOOTSTRAP) {
      lines.put("Seed", Long.toString(result.seed()));
    }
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
    if (!Double.isNaN(figures.uncoveredShare())) {
      lines.put(
          "Overlap",
          String.format(
              Locale.ROOT,
              "%.1f%% of the population lies beyond the sample's range",
              100 * figures.uncoveredShare()));
    }
    return lines;
  }

  private String byTarget(UnaryOperator<String> text) {
    return targets.stream()
        .map(t -> text.apply(t) + (targets.size() > 1 ? " for " + t : ""))
        .collect(Collectors.joining("; "));
  }

  private Map<String, Object> values() {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("estimator", result.estimator());
    values.put("estimator_method", result.estimatorMethod());
    values.put("nonprob_size", result.nonprobSize());
    values.put("prob_size", result.probSize());
    values.put("pop_size", result.popSize());
    values.put("pop_size_fixed", result.popSizeFixed());
    values.put("rows_outside_subset", result.rowsOutsideSubset());
    values.put("rows_with_missing", result.rowsWithMissing());
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("effective_size", result.diagnostics().effectiveSize());
    figures.put("largest_weight", result.diagnostics().largestWeight());
    figures.put("largest_weight_share", result.diagnostics().largestWeightShare());
    figures.put("uncovered_share", result.diagnostics().uncoveredShare());
    values.put("diagnostics", figures);
    values.put("models", models.stream().map(EstimateFindings::model).toList());
    if (result.k(targets.get(0)) > 0) {
      values.put("k", perTarget(result::k));
    }
    Map<String, Function<String, double[]>> series =
        new TreeMap<>(
            Map.of(
                "k_curve",
                result::kCurve,
                "model_weights",
                result::modelWeights,
                "boot_sample",
                result::bootSample));
    series.forEach(
        (key, of) -> {
          if (of.apply(targets.get(0)).length > 0) {
            values.put(key, perTarget(of));
          }
        });
    values.put("options", result.options());
    return values;
  }

  private Map<String, Object> perTarget(Function<String, ?> value) {
    Map<String, Object> map = new LinkedHashMap<>();
    targets.forEach(target -> map.put(target, value.apply(target)));
    return map;
  }

  private static Map<String, Object> model(Model model) {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("model", model.role);
    map.put("target", model.target);
    map.put("iterations", model.fit.iterations());
    map.putAll(model.fit.statistics());
    model
        .fit
        .selection()
        .ifPresent(
            chosen -> {
              map.put("lambda", chosen.lambda());
              map.put("kept", chosen.kept());
              map.put("lambdas", chosen.lambdas());
              map.put("errors", chosen.errors());
            });
    return map;
  }

  private Grid selection() {
    return Grid.of(
        "",
        "Variable selection",
        "model target lambda kept",
        models.stream()
            .flatMap(
                m ->
                    m.fit.selection().stream()
                        .map(
                            s ->
                                Grid.row(
                                    m.role, m.target, s.lambda(), String.join(", ", s.kept())))));
  }

  private Grid coefficients() {
    return Grid.of(
        "coefficients",
        "Coefficients",
        "model target column estimate SE",
        models.stream()
            .flatMap(
                m ->
                    m.fit.coefficients().stream()
                        .map(c -> Grid.row(m.role, m.target, c.name(), c.estimate(), c.se()))));
  }

  private static Grid balance(String key, String title, List<Diagnostics.Balance> columns) {
    return Grid.of(
        key,
        title + " (differences in standard deviations)",
        "column sample_mean weighted_mean reference_mean difference_before difference_after",
        columns.stream()
            .map(
                b ->
                    Grid.row(
                        b.column(),
                        b.sampleMean(),
                        b.weightedMean(),
                        b.referenceMean(),
                        b.before(),
                        b.after())));
  }
}
