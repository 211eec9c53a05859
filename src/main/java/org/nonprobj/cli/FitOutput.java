package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.nonprobj.Diagnostics;
import org.nonprobj.Distribution;
import org.nonprobj.Holdout;
import org.nonprobj.NonprobResult;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.report.Asked;
import org.nonprobj.internal.report.EstimateTables;
import org.nonprobj.internal.report.Findings;
import org.nonprobj.internal.report.Grid;
import org.nonprobj.internal.report.WeightingTables;

/** Arranges a fit for printing. */
record FitOutput(Invocation call, NonprobResult result, Fitted fitted) {
  private static final int WORST_BALANCE = 5;

  /** Returns the output, with the tables of what was asked for beside the means. */
  Output of(Findings findings, Asked asked, Terminal terminal) {
    boolean forPeople = Format.of(call) == Format.TABLE;
    return new Output(
        call,
        fitted.seed(),
        findings.overview(),
        forPeople ? shown(findings) : List.of(),
        forPeople ? List.of() : records(asked),
        Format.of(call) == Format.JSON ? values() : Map.of(),
        terminal.spelled(fitted.notices()));
  }

  private List<Grid> records(Asked asked) {
    EstimateTables tables = new EstimateTables(fitted);
    List<Grid> records =
        new ArrayList<>(List.of(tables.means(false, false), tables.means(true, false)));
    records.addAll(tables.asked(asked));
    if (call.isOn("details", false)) {
      records.add(holdouts());
    }
    return records;
  }

  private List<Grid> shown(Findings findings) {
    boolean details = call.isOn("details", false);
    boolean weighs = call.command().equals(Command.WEIGHT);
    WeightingTables weighting = new WeightingTables(fitted);
    List<Grid> grids = new ArrayList<>();
    // The toplines and crosstabs of `weight` stand in for the means.
    if (details || !weighs) {
      grids.addAll(List.of(findings.means(false, weighs), findings.means(true, weighs)));
    }
    grids.addAll(weighs || call.has("by") ? findings.crosstabs().all() : List.of());
    grids.addAll(details ? List.of(weighting.holdouts()) : List.of());
    grids.addAll(findings.askedTables());
    grids.add(new EstimateTables(fitted).selection());
    grids.add(weighting.balance(details ? Integer.MAX_VALUE : WORST_BALANCE));
    grids.addAll(details ? List.of(findings.coefficients()) : List.of());
    return grids;
  }

  private Grid holdouts() {
    Grid grid = Grid.records("holdouts", "", "variable level estimate truth SE spread");
    for (Holdout h : result.holdouts()) {
      grid.add(h.variable(), h.level(), h.estimate(), h.truth(), h.se(), h.spread());
    }
    return grid;
  }

  private Map<String, Object> values() {
    EstimateTables tables = new EstimateTables(fitted);
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("coefficients", tables.coefficients());
    values.put("estimator", result.estimator());
    values.put("estimator_method", result.estimatorMethod());
    values.put("nonprob_size", result.nonprobSize());
    values.put("prob_size", result.probSize());
    values.put("pop_size", result.popSize());
    values.put("pop_size_fixed", result.popSizeFixed());
    values.put("rows_outside_subset", result.rowsOutsideSubset());
    values.put("rows_with_missing", result.rowsWithMissing());
    values.put("rows_with_zero_weight", result.rowsWithZeroWeight());
    Diagnostics found = result.diagnostics();
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("effective_size", found.effectiveSize());
    figures.put("design_effect", result.designEffect());
    figures.put("largest_weight", found.largestWeight());
    figures.put("largest_weight_share", found.largestWeightShare());
    figures.put("uncovered_share", found.uncoveredShare());
    values.put("diagnostics", figures);
    values.put("models", tables.models().stream().map(FitOutput::model).toList());
    values.put("balance", WeightingTables.balance("", found.balance()));
    Grid levels = Grid.records("", "", "variable level sample weighted reference");
    for (Distribution d : result.distributions()) {
      levels.add(d.variable(), d.level(), d.sample(), d.weighted(), d.reference());
    }
    values.put("distributions", levels);
    values.put("levels", result.levels());
    values.put("breakdowns", result.breakdowns());
    values.put("holdouts", holdouts());
    byTarget(values, "effects", this::effects, effects -> !effects.isEmpty());
    byTarget(values, "k", result::k, k -> k > 0);
    byTarget(values, "boot_sample", result::bootSample, all -> all.length > 0);
    byTarget(values, "k_curve", result::kCurve, all -> all.length > 0);
    byTarget(values, "model_weights", result::modelWeights, all -> all.length > 0);
    values.put("options", result.options());
    return values;
  }

  private Map<String, Object> effects(String target) {
    Map<String, Object> byTerm = new LinkedHashMap<>();
    result.randomIntercepts(target).forEach(term -> byTerm.put(term.term(), term.effects()));
    return byTerm;
  }

  /** Adds a value of each target, if any target has one. */
  private <T> void byTarget(
      Map<String, Object> values, String key, Function<String, T> value, Predicate<T> present) {
    Map<String, T> all = new LinkedHashMap<>();
    result.estimates().forEach(each -> all.put(each.target(), value.apply(each.target())));
    if (all.values().stream().anyMatch(present)) {
      values.put(key, all);
    }
  }

  private static Map<String, Object> model(EstimateTables.ModelOf model) {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("model", model.role());
    map.put("target", model.target());
    map.put("iterations", model.fit().iterations());
    map.putAll(model.fit().statistics());
    var chosen = model.fit().selection().orElse(null);
    if (chosen != null) {
      map.put("lambda", chosen.lambda());
      map.put("kept", chosen.kept());
      map.put("lambdas", chosen.lambdas());
      map.put("errors", chosen.errors());
    }
    return map;
  }
}
