package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.formula.Expr;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.MatrixCoding;
import org.nonprobj.internal.formula.ModelMatrices;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.margins.MarginMeans;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.matrix.Missing;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.problem.Auxiliary;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Learns a request's models and held-out variables, and finds the reference for their columns. */
final class ModelReader {
  /** Rows enough to tell two columns of one name apart. */
  private static final int COMPARED_ROWS = 500;

  private final Formulas formulas;
  private final Samples samples;
  private final Run run;
  // Formulas with the same terms share one matrix.
  private final Map<List<String>, ModelMatrices> matrices = new LinkedHashMap<>();
  private final Map<Formula, List<String>> signatures = new HashMap<>();
  private final Map<List<String>, Model> models = new HashMap<>();
  private final Map<String, Formula> heldOut = new LinkedHashMap<>();

  ModelReader(Formulas formulas, Samples samples, Run run) {
    this.formulas = formulas;
    this.samples = samples;
    this.run = run;
    formulas.models().forEach(model -> learn(model, model.equals(formulas.selection()), run));
  }

  private ModelMatrices learn(Formula formula, boolean selection, Run warned) {
    return matrices.computeIfAbsent(
        signature(formula), terms -> ModelMatrices.of(formula, samples, selection, warned));
  }

  private List<String> signature(Formula formula) {
    return signatures.computeIfAbsent(formula, unused -> formula.signature(samples.sample()));
  }

  /** Returns the matrices of a formula that was learned. */
  ModelMatrices matrices(Formula formula) {
    return Objects.requireNonNull(matrices.get(signature(formula)));
  }

  /** Learns a formula whose columns are to be compared with the reference, beside the models. */
  void compare(String name, Formula formula) {
    learn(formula, false, run.aside());
    heldOut.put(name, formula);
  }

  /** Learns the variables that measure total error: the benchmarks, or else the covariates. */
  void holdOut() {
    Formula first = formulas.models().get(0);
    List<Expr> variables =
        Objects.requireNonNullElse(formulas.benchmarks(), first).variables(samples.sample());
    Map<String, Expr> held = new LinkedHashMap<>();
    if (formulas.benchmarks() == null) {
      Formula.columns(variables, samples.sample())
          .forEach(name -> held.put(name, form(name, variables)));
    } else if (variables.isEmpty()) {
      throw badInput("`benchmarks` must name columns after the tilde, as in '~ smoker + insured'.");
    } else {
      variables.forEach(this::checkBenchmark);
      variables.forEach(variable -> held.put(variable.label(), variable));
    }
    held.forEach(
        (name, variable) -> {
          try {
            compare(name, first.alone(variable));
          } catch (BadInputException e) {
            throw badInput("`total_error` cannot hold out '%s'. %s", name, Faults.messageOf(e));
          }
        });
  }

  /** Forgets the variables that were held out. */
  void holdNothing() {
    heldOut.clear();
    matrices.keySet().retainAll(formulas.models().stream().map(this::signature).toList());
  }

  /**
   * A column that is read as one factor alone keeps that form, such as {@code cut(v)}. So does any
   * that is read once, where no survey could give it in another.
   */
  private Expr form(String column, List<Expr> variables) {
    List<Expr> uses = variables.stream().filter(v -> v.columns().contains(column)).toList();
    boolean sole = uses.size() == 1 && Formula.columns(uses, samples.sample()).size() == 1;
    Column values = Formula.values(uses.get(0), samples.sample());
    boolean factor = values instanceof Column.Categorical || values instanceof Column.Logical;
    return sole && (factor || samples.surveys().isEmpty()) ? uses.get(0) : new Expr.Name(column);
  }

  private void checkBenchmark(Expr variable) {
    Frame sample = samples.sample();
    Set<String> columns = Formula.columns(List.of(variable), sample);
    Set<String> used = Formula.columns(formulas.covariates(sample), sample);
    used.addAll(Formula.columns(formulas.intercepts(sample), sample));
    if (!Collections.disjoint(columns, used)) {
      throw badInput(
          "A model uses '%s', so it shows no error that the model leaves. Remove it from"
              + " `benchmarks` or from the model.",
          variable.label());
    }
    Margins margins = samples.margins();
    // Totals go by the names of columns, which the reference checks.
    boolean known =
        margins == null
            ? !samples.totals().isEmpty()
            : margins.hasLevels(columns) || margins.hasMean(variable.label());
    if (!known
        && samples.surveys().stream().noneMatch(s -> columns.stream().allMatch(s::answers))) {
      throw badInput(
          "The reference lacks '%s', so its true value is unknown. Remove it from `benchmarks`.",
          variable.label());
    }
  }

  /** Returns the mean of each column that the margins give. */
  Map<String, Double> means(Margins margins) {
    refuseNamesakes();
    MarginMeans source = new MarginMeans(margins, samples.sample());
    Map<String, Double> means = new LinkedHashMap<>();
    Set<String> used = new HashSet<>();
    for (ModelMatrices each : matrices.values()) {
      List<Set<String>> variables = each.coding().variablesOfColumns();
      means.putAll(source.of(each.sample(), variables, each::on, samples.surveys().isEmpty()));
      variables.forEach(used::addAll);
    }
    used.addAll(means.keySet());
    margins.warnUnused(used, run);
    return means;
  }

  /** Returns known means, with those of the held-out columns that follow from them. */
  Map<String, Double> withImplied(Map<String, Double> known) {
    refuseNamesakes();
    Map<String, Double> means = new LinkedHashMap<>(known);
    ModelMatrix first = matrices(formulas.models().get(0)).sample();
    heldOut
        .values()
        .forEach(formula -> ImpliedMeans.add(matrices(formula).sample(), first, means, run));
    return means;
  }

  // Known values go by name, and under sum contrasts a first contrast has that of a level "1".
  private void refuseNamesakes() {
    int[] rows = IntStream.range(0, Math.min(COMPARED_ROWS, samples.sample().rows())).toArray();
    Map<String, double[]> seen = new HashMap<>();
    for (ModelMatrices each : matrices.size() > 1 ? matrices.values() : List.<ModelMatrices>of()) {
      ModelMatrix x = Missing.zeroed(each.sample().selectRows(rows));
      for (int j = 0; j < x.columns(); j++) {
        double[] column = x.column(j);
        if (!Arrays.equals(seen.computeIfAbsent(x.names().get(j), name -> column), column)) {
          throw badInput(
              "Two different columns are named '%s'. Rename the levels of that factor, or use"
                  + " treatment contrasts.",
              x.names().get(j));
        }
      }
    }
  }

  Model model(Formula formula, Reference reference) {
    ModelMatrices found = matrices(formula);
    return models.computeIfAbsent(
        signature(formula), terms -> reference.model(found.sample(), found.surveys()));
  }

  List<MatrixCoding> heldOutCodings() {
    return heldOut.values().stream().map(alone -> matrices(alone).coding()).toList();
  }

  List<Auxiliary> auxiliaries(Reference reference) {
    ModelMatrices first = matrices(formulas.models().get(0));
    List<Set<String>> variables =
        heldOut.isEmpty() ? List.of() : first.coding().variablesOfColumns();
    List<Auxiliary> auxiliaries = new ArrayList<>();
    heldOut.forEach(
        (name, alone) -> {
          Set<String> columns =
              IntStream.range(0, variables.size())
                  .filter(j -> variables.get(j).contains(name))
                  .mapToObj(first.sample().names()::get)
                  .collect(Collectors.toSet());
          auxiliaries.add(new Auxiliary(name, model(alone, reference), columns));
        });
    return auxiliaries;
  }
}
