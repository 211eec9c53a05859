package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlInf;
import org.nonprobj.NaAction;
import org.nonprobj.internal.formula.Expr;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.questions.QuestionTable;
import org.nonprobj.internal.table.Frame;

/**
 * What a request reads from the sample.
 *
 * @param targets the formula that names them; null without any but questions, which take the place
 *     of targets of their names
 * @param benchmarks null unless total error is on
 */
record Formulas(
    @Nullable Formula targets,
    @Nullable Formula selection,
    List<Formula> outcomes,
    List<Formula> strata,
    @Nullable Formula within,
    @Nullable Formula benchmarks,
    Request.@Nullable ByRow<int[]> subset,
    Request.@Nullable ByRow<double[]> caseWeights,
    Request.@Nullable ByRow<double[]> baseWeights,
    NaAction naAction)
    implements Serializable {

  static final String LIKE_WAVES = "(?i)(.*\\P{L})?(wave|welle|vague|fala|ola)(\\P{L}.*)?";

  static Formulas of(Request request) {
    Formula selection = request.find(Request.SELECTION);
    List<Formula> outcomes = request.get(Request.OUTCOMES);
    if (selection == null && outcomes.isEmpty()) {
      throw badInput(
          "Give `selection` and `target` for inverse probability weighting, `outcome` for mass"
              + " imputation, or `selection` and `outcome` for a doubly robust estimate. A sample"
              + " that is already weighted needs `base_weights` and no reference.");
    }
    for (Formula other : outcomes) {
      if (!sameTargets(outcomes.get(0), other)) {
        throw badInput(
            "`outcome` has the targets %s, but '%s' has %s. Name the same ones.",
            outcomes.get(0).targetNames(), other, other.targetNames());
      }
    }
    Formula targets = outcomes.isEmpty() ? request.find(Request.TARGET) : outcomes.get(0);
    Request.ByRow<double[]> cases = request.find(Request.CASE_WEIGHTS);
    Request.ByRow<double[]> base = request.find(Request.BASE_WEIGHTS);
    Set<String> outsideDot = new HashSet<>(targets == null ? Set.of() : targets.targetColumns());
    outsideDot.addAll(column(cases));
    outsideDot.addAll(column(base));
    Formula within = request.find(Request.WITHIN);
    outsideDot.addAll(within == null ? Set.of() : within.targetColumns());
    QuestionTable questions = request.find(Request.QUESTIONS);
    if (questions != null
        && Stream.concat(Stream.ofNullable(selection), outcomes.stream())
            .anyMatch(Formula::hasDot)) {
      throw badInput(
          "Beside `questions`, a dot would take the answers as covariates. Name the covariates.");
    }
    return new Formulas(
        questions == null || targets == null ? targets : targets.targetsBut(questions.names()),
        selection == null ? null : selection.dotWithout(outsideDot),
        outcomes.stream().map(outcome -> outcome.dotWithout(outsideDot)).toList(),
        request.get(Request.STRATA),
        within,
        benchmarks(request),
        request.find(Request.SUBSET),
        cases,
        base,
        request.get(Settings.NA_ACTION));
  }

  /** Returns the name of the weights' column; none if they are absent, or given as an array. */
  static List<String> column(Request.@Nullable ByRow<double[]> weights) {
    return weights == null || weights.given() != null ? List.of() : List.of(weights.text());
  }

  private static @Nullable Formula benchmarks(Request request) {
    ControlInf inference = request.get(Settings.INFERENCE);
    if (!inference.totalError() || inference.benchmarks().isBlank()) {
      return null;
    }
    return Objects.requireNonNullElseGet(
        request.find(Request.BENCHMARKS),
        () -> Formula.oneSided("benchmarks", inference.benchmarks()));
  }

  static boolean sameTargets(Formula one, Formula other) {
    return Set.copyOf(one.targetNames()).equals(Set.copyOf(other.targetNames()));
  }

  /** Returns the selection formula, if there is one, and then the outcome formulas. */
  List<Formula> models() {
    return Stream.concat(Stream.ofNullable(selection), outcomes.stream()).toList();
  }

  List<Expr> targetVariables() {
    return targets == null
        ? List.of()
        : targets.targets().stream()
            .flatMap(target -> TwoCounts.variables(target).stream())
            .toList();
  }

  /** Returns the variables of the models' terms. */
  List<Expr> covariates(Frame sample) {
    return models().stream().flatMap(model -> model.variables(sample).stream()).toList();
  }

  /** Returns the variables of random intercepts. */
  List<Expr> intercepts(Frame sample) {
    return outcomes.stream().flatMap(model -> model.groupVariables(sample).stream()).toList();
  }

  /** Returns the variables of random intercepts, breakdowns and groups that are weighted apart. */
  List<Expr> groups(Frame sample) {
    return Stream.concat(
            intercepts(sample).stream(),
            Stream.concat(strata.stream(), Stream.ofNullable(within))
                .flatMap(each -> each.variables(sample).stream()))
        .toList();
  }

  /** Returns the columns of {@code within}, and those of breakdowns that are named as waves are. */
  Set<String> waves(Frame sample) {
    Set<String> columns = Formula.columns(groups(sample), sample);
    columns.removeIf(
        name ->
            !name.matches(LIKE_WAVES)
                && (within == null || !within.targetColumns().contains(name)));
    return columns;
  }

  /** Returns the variables whose values are compared as numbers or levels with the reference's. */
  List<Expr> compared(Frame sample) {
    return Stream.concat(
            covariates(sample).stream(),
            Stream.ofNullable(benchmarks).flatMap(each -> each.variables(sample).stream()))
        .toList();
  }

  /** Returns the columns that targets, models, breakdowns and benchmarks read. */
  Set<String> variables(Frame sample) {
    return Formula.columns(
        Stream.of(targetVariables(), compared(sample), groups(sample))
            .flatMap(List::stream)
            .toList(),
        sample);
  }

  /** Returns the columns that the subset and the weights read. */
  Set<String> ofRows() {
    Set<String> names =
        new LinkedHashSet<>(
            subset == null || subset.given() != null
                ? Set.of()
                : Formula.columnsIn("subset", subset.text()));
    names.addAll(column(caseWeights));
    names.addAll(column(baseWeights));
    return names;
  }

  /** Returns all the columns that are read, and refuses a name that the sample lacks. */
  Set<String> columns(Frame sample) {
    Set<String> names = ofRows();
    targetVariables().forEach(target -> names.addAll(target.columns()));
    names.stream()
        .filter(
            name ->
                !name.matches("[TF]")
                    || column(caseWeights).contains(name)
                    || column(baseWeights).contains(name))
        .forEach(sample::stored);
    names.retainAll(sample.names());
    names.addAll(variables(sample));
    return names;
  }
}
