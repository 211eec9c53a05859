package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.nonprobj.Estimate;
import org.nonprobj.ModelFit;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.TotalError;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.options.Notice;

/** Arranges a {@link NonprobResult} as findings. */
final class EstimateFindings {
  private final Invocation call;
  private final Overview overview;
  private final NonprobResult result;
  private final List<String> targets;
  private final List<Model> models = new ArrayList<>();

  private record Model(String role, String target, ModelFit fit) {}

  EstimateFindings(Invocation call, Table data, NonprobResult result) {
    this.call = call;
    this.result = result;
    overview = new Overview(call, data, result);
    targets = result.estimates().stream().map(Estimate::target).toList();
    result.selection().ifPresent(fit -> models.add(new Model("selection", "", fit)));
    for (String target : targets) {
      result.outcome(target).ifPresent(fit -> models.add(new Model("outcome", target, fit)));
    }
  }

  /**
   * Arranges the result.
   *
   * @param references a few words on each
   * @param asked the tables of what was asked for beside the means
   */
  Findings findings(List<String> references, List<Grid> asked, List<Notice> fromReading) {
    boolean details = call.isOn("details", false);
    List<Grid> others = new ArrayList<>(asked);
    others.add(selection());
    others.addAll(BalanceTable.grids(result, details));
    others.add(coefficients().asDetail());
    List<Grid> inCsv = new ArrayList<>(asked);
    inCsv.addAll(details ? List.of(holdouts()) : List.of());
    Grid domains =
        Grid.of(
            "domains",
            "Domains",
            "target domain nonprob_size prob_size " + Findings.ESTIMATE_COLUMNS,
            result.domains().stream()
                .map(d -> Findings.cells(d.estimate(), d.domain(), d.nonprobSize(), d.probSize())));
    return new Findings(
        call,
        result.seed(),
        overview.lines(references),
        values(),
        completed(Findings.estimates(result.estimates(), ControlFlags.inference(call).alpha()), 0),
        Optional.of(completed(domains, targets.size())).filter(grid -> !grid.rows().isEmpty()),
        others,
        warnings(fromReading),
        inCsv,
        "");
  }

  /** Adds the total error and the counted level to means, which start at this one of the fit's. */
  private Grid completed(Grid means, int first) {
    List<TotalError> errors = result.totalErrors();
    List<String> columns = new ArrayList<>(means.columns());
    columns.addAll(errors.isEmpty() ? List.of() : List.of("bias_sd", "total_lower", "total_upper"));
    boolean weighs = call.command().equals(WeightCommand.NAME);
    List<List<Object>> rows = new ArrayList<>();
    for (List<Object> row : means.rows()) {
      List<Object> cells = new ArrayList<>(row);
      if (weighs && row.get(columns.indexOf("SE")) instanceof Double se) {
        cells.replaceAll(cell -> cell instanceof Double value ? Grid.rounded(value, se) : cell);
      }
      if (!errors.isEmpty()) {
        TotalError e = errors.get(first + rows.size());
        cells =
            Estimands.row(
                cells, Math.hypot(e.se(), e.biasSd()), e.biasSd(), e.lowerBound(), e.upperBound());
      }
      rows.add(cells);
    }
    String title =
        means.title()
            + (errors.isEmpty() || first > 0 ? "" : " of sampling error and of total error");
    // The toplines and crosstabs of `weight` stand in for these tables.
    return new Grid(means.key(), title, columns, rows, weighs)
        .withCounted(Overview.counted(result));
  }

  private Grid holdouts() {
    return Grid.of(
        "holdouts",
        "Held-out errors",
        "variable level estimate truth SE spread",
        result.holdouts().stream()
            .map(
                h ->
                    Grid.row(
                        h.variable(), h.level(), h.estimate(), h.truth(), h.se(), h.spread())));
  }

  private List<Notice> warnings(List<Notice> fromReading) {
    List<Notice> warnings = new ArrayList<>(fromReading);
    // The other formats have a place for this count.
    if (result.rowsWithMissing() > 0
        && call.choice("format", Format.values()).equals(Optional.of(Format.CSV))) {
      warnings.add(
          Notice.of(
              "rows_with_missing",
              "Rows of the sample dropped for missing values: %s.",
              result.rowsWithMissing()));
    }
    warnings.addAll(Internals.fitted(result).notices());
    return warnings;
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
    figures.put("design_effect", overview.designEffect());
    figures.put("largest_weight", result.diagnostics().largestWeight());
    figures.put("largest_weight_share", result.diagnostics().largestWeightShare());
    figures.put("uncovered_share", result.diagnostics().uncoveredShare());
    values.put("diagnostics", figures);
    values.put("models", models.stream().map(EstimateFindings::model).toList());
    values.putAll(BalanceTable.values(result));
    values.put("levels", result.levels());
    values.put("breakdowns", result.breakdowns());
    if (!result.holdouts().isEmpty()) {
      values.put("holdouts", holdouts().objects());
    }
    if (targets.stream().anyMatch(target -> !result.randomIntercepts(target).isEmpty())) {
      values.put("effects", perTarget(this::effects));
    }
    if (targets.stream().anyMatch(target -> result.k(target) > 0)) {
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
          if (targets.stream().anyMatch(target -> of.apply(target).length > 0)) {
            values.put(key, perTarget(of));
          }
        });
    values.put("options", result.options());
    return values;
  }

  private Map<String, Object> effects(String target) {
    Map<String, Object> byTerm = new LinkedHashMap<>();
    result.randomIntercepts(target).forEach(term -> byTerm.put(term.term(), term.effects()));
    return byTerm;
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
}
