package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlInf;
import org.nonprobj.NaAction;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.table.Frame;

/**
 * What a request reads from the sample.
 *
 * @param targets the formula that names them; null for weights alone
 * @param benchmarks null unless total error is on
 */
record Formulas(
    @Nullable Formula targets,
    @Nullable Formula selection,
    List<Formula> outcomes,
    List<Formula> strata,
    @Nullable Formula benchmarks,
    @Nullable String subset,
    @Nullable String caseWeights,
    NaAction naAction)
    implements Serializable {
  static Formulas of(Request request) {
    if (request.selection == null && request.outcomes.isEmpty()) {
      throw badInput(
          "Give `selection` and `target` for inverse probability weighting, `outcome` for mass"
              + " imputation, or `selection` and `outcome` for a doubly robust estimate.");
    }
    Formula targets = request.outcomes.isEmpty() ? request.target : request.outcomes.get(0);
    for (Formula other : request.outcomes) {
      Formula first = request.outcomes.get(0);
      if (!sameTargets(first, other)) {
        throw badInput(
            "`outcome` has the targets %s, but '%s' has %s. Name the same ones.",
            first.targetNames(), other.toString(), other.targetNames());
      }
    }
    Set<String> outsideDot = new HashSet<>(targets == null ? Set.of() : targets.targetColumns());
    if (request.caseWeightColumn != null) {
      outsideDot.add(request.caseWeightColumn);
    }
    ControlInf inference = request.controlInference;
    return new Formulas(
        targets,
        request.selection == null ? null : request.selection.dotWithout(outsideDot),
        request.outcomes.stream().map(outcome -> outcome.dotWithout(outsideDot)).toList(),
        request.strata,
        inference.totalError() && !inference.benchmarks().isBlank()
            ? Formula.oneSided("benchmarks", inference.benchmarks())
            : null,
        request.subset,
        request.caseWeightColumn,
        request.naAction);
  }

  static boolean sameTargets(Formula one, Formula other) {
    return Set.copyOf(one.targetNames()).equals(Set.copyOf(other.targetNames()));
  }

  /** Returns the selection formula, if there is one, and then the outcome formulas. */
  List<Formula> models() {
    return Stream.concat(Stream.ofNullable(selection), outcomes.stream()).toList();
  }

  /** Returns the columns that targets, models, breakdowns and benchmarks read. */
  Set<String> variables(Frame sample) {
    Set<String> names = new LinkedHashSet<>(targets == null ? Set.of() : targets.targetColumns());
    names.retainAll(sample.names());
    for (Formula formula : withTerms()) {
      names.addAll(formula.covariates(sample));
      names.addAll(formula.groupColumns(sample));
    }
    return names;
  }

  /** Returns all the columns that are read, and refuses a name that the sample lacks. */
  Set<String> columns(Frame sample) {
    Set<String> others =
        new LinkedHashSet<>(subset == null ? Set.of() : Formula.columnsIn("subset", subset));
    Stream.ofNullable(caseWeights).forEach(others::add);
    Stream.concat(
            Stream.concat(Stream.ofNullable(targets), withTerms().stream())
                .flatMap(formula -> Formula.columnsIn("formula", formula.toString()).stream()),
            others.stream())
        .filter(name -> !name.matches("[TF.]") || name.equals(caseWeights))
        .forEach(sample::stored);
    others.retainAll(sample.names());
    others.addAll(variables(sample));
    return others;
  }

  private List<Formula> withTerms() {
    return Stream.of(models().stream(), strata.stream(), Stream.ofNullable(benchmarks))
        .flatMap(formulas -> formulas)
        .toList();
  }

  /** Returns the columns that the models' terms read. */
  Set<String> covariates(Frame sample) {
    Set<String> names = new LinkedHashSet<>();
    models().forEach(model -> names.addAll(model.covariates(sample)));
    return names;
  }
}
