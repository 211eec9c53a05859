package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.MatrixCoding;
import org.nonprobj.internal.formula.ModelMatrices;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.margins.MarginMeans;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.problem.Auxiliary;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Reference;

/** Learns a request's models and held-out variables, and finds the reference for their columns. */
final class ModelReader {
  private final Formulas formulas;
  private final Samples samples;

  // Formulas with the same terms share one matrix.
  private final Map<List<String>, ModelMatrices> matrices = new LinkedHashMap<>();
  private final Map<List<String>, Model> models = new HashMap<>();
  private final Map<String, Formula> heldOut;

  ModelReader(Formulas formulas, Samples samples, boolean totalError) {
    this.formulas = formulas;
    this.samples = samples;
    for (Formula model : formulas.models()) {
      learn(model, model.equals(formulas.selection()));
    }
    Formula benchmarks = formulas.benchmarks();
    if (benchmarks != null) {
      heldOut = benchmarks.eachVariable(samples.sample());
      if (heldOut.isEmpty()) {
        throw badInput(
            "`benchmarks` must name columns after the tilde, as in '~ smoker + insured'.");
      }
      heldOut.forEach(this::checkBenchmark);
    } else {
      heldOut = totalError ? formulas.models().get(0).eachColumn(samples.sample()) : Map.of();
    }
    heldOut.forEach(
        (name, alone) -> {
          try {
            learn(alone, false);
          } catch (BadInputException e) {
            throw badInput("`total_error` cannot hold out '%s'. %s", name, Faults.messageOf(e));
          }
        });
  }

  private void learn(Formula formula, boolean selection) {
    matrices.computeIfAbsent(
        formula.signature(samples.sample()),
        terms -> ModelMatrices.of(formula, samples, selection));
  }

  private void checkBenchmark(String name, Formula alone) {
    Set<String> columns = alone.covariates(samples.sample());
    Set<String> used = formulas.covariates(samples.sample());
    formulas.outcomes().forEach(outcome -> used.addAll(outcome.groupColumns(samples.sample())));
    if (columns.stream().anyMatch(used::contains)) {
      throw badInput(
          "A model uses '%s', so it shows no error that the model leaves. Remove it from"
              + " `benchmarks` or from the model.",
          name);
    }
    Margins margins = samples.margins();
    boolean known =
        margins == null
            // Totals go by the names of columns, which the reference checks.
            ? samples.surveys().isEmpty() || samples.pooled()
            : margins.hasLevels(columns) || margins.hasMean(name);
    if (!known
        && samples.surveys().stream().noneMatch(s -> columns.stream().allMatch(s::answers))) {
      throw badInput(
          "The reference lacks '%s', so its true value is unknown. Remove it from `benchmarks`.",
          name);
    }
  }

  /** Returns the mean of each column that the margins give. */
  Map<String, Double> means(Margins margins, Run run) {
    MarginMeans source = new MarginMeans(margins, samples.sample());
    Map<String, Double> means = new LinkedHashMap<>();
    Set<String> used = new HashSet<>();
    for (ModelMatrices each : matrices.values()) {
      List<Set<String>> variables = each.coding().variablesOfColumns();
      means.putAll(source.of(each.sample(), variables, samples.surveys().isEmpty()));
      variables.forEach(used::addAll);
    }
    used.addAll(means.keySet());
    margins.warnUnused(used, run);
    return means;
  }

  MatrixCoding coding(Formula formula) {
    return matrices(formula).coding();
  }

  Model model(Formula formula, Reference reference) {
    ModelMatrices found = matrices(formula);
    return models.computeIfAbsent(
        formula.signature(samples.sample()),
        terms -> reference.model(found.sample(), found.surveys()));
  }

  List<MatrixCoding> auxiliaryCodings() {
    return heldOut.values().stream().map(this::coding).toList();
  }

  List<Auxiliary> auxiliaries(Reference reference) {
    ModelMatrices first = matrices(formulas.models().get(0));
    List<Set<String>> variables = first.coding().variablesOfColumns();
    List<Auxiliary> auxiliaries = new ArrayList<>();
    heldOut.forEach(
        (name, alone) -> {
          Set<String> columns =
              IntStream.range(0, variables.size())
                  .filter(j -> variables.get(j).contains(name))
                  .mapToObj(first.sample().names()::get)
                  .collect(Collectors.toCollection(LinkedHashSet::new));
          auxiliaries.add(new Auxiliary(name, model(alone, reference), columns));
        });
    return auxiliaries;
  }

  private ModelMatrices matrices(Formula formula) {
    return Objects.requireNonNull(matrices.get(formula.signature(samples.sample())));
  }
}
