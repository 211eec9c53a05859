package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** An R formula, parsed but not yet tied to a frame. */
public final class Formula implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Set<String> FACTOR_FORMS =
      Set.of("cut", "factor", "as.factor", "ordered", "relevel");

  private final String option;
  private final @Nullable Expr left;
  private final Expr right;
  private final Set<String> outsideDot;

  private Formula(String option, @Nullable Expr left, Expr right, Set<String> outsideDot) {
    this.option = option;
    this.left = left;
    this.right = right;
    this.outsideDot = outsideDot;
  }

  /**
   * Parses a formula with one side or two.
   *
   * @param option the argument that holds it, for messages
   */
  public static Formula parse(String option, String text) {
    Parser.Sides sides = Parser.parse(option, text);
    if (!sides.tilde()) {
      throw badInput(
          "`%s` must be a formula, such as '%s~ region + size', not '%s'.",
          option, option.equals("outcome") ? "y " : "", text);
    }
    Expr left = sides.left();
    return new Formula(option, left, sides.right(), left == null ? Set.of() : left.columns());
  }

  /** Parses a formula with nothing left of the tilde. */
  public static Formula oneSided(String option, String text) {
    Formula formula = parse(option, text);
    if (formula.hasResponse()) {
      throw badInput(
          "`%s` takes nothing left of the tilde, as in '~ region + size', but it is '%s'.",
          option, text);
    }
    return formula;
  }

  /** Returns the names that a formula or a condition reads, with "." for a dot. */
  public static Set<String> columnsIn(String option, String text) {
    Parser.Sides sides = Parser.parse(option, text);
    Set<String> names =
        new LinkedHashSet<>(sides.left() == null ? Set.of() : sides.left().columns());
    names.addAll(sides.right().columns());
    return names;
  }

  /** Says whether something stands left of the tilde. */
  public boolean hasResponse() {
    return left != null;
  }

  /** Returns the same formula, whose dot leaves these columns out as well as the response. */
  public Formula dotWithout(Collection<String> columns) {
    Set<String> outside = new HashSet<>(outsideDot);
    outside.addAll(columns);
    return new Formula(option, left, right, outside);
  }

  /** Returns the columns that the targets read. */
  public Set<String> targetColumns() {
    return (left == null ? right : left).columns();
  }

  /** Returns the names of the left side's summands, or the right side's when there is no left. */
  public List<String> targetNames() {
    return targets().stream().map(Expr::label).toList();
  }

  /** Returns the columns that the terms read, without the groups of random intercepts. */
  public Set<String> covariates(Frame frame) {
    return Samples.of(frame).columns(terms(frame).used().values());
  }

  /** Returns the columns that the groups of random intercepts read. */
  public Set<String> groupColumns(Frame frame) {
    return Samples.of(frame).columns(groupVariables(frame));
  }

  /** Returns a value that is equal for formulas with the same model matrix. */
  public List<String> signature(Frame frame) {
    Terms terms = terms(frame);
    return Stream.concat(
            Stream.of(terms.hasIntercept() ? "1" : "0"),
            terms.list().stream()
                .map(
                    term ->
                        term.stream()
                            .mapToObj(v -> terms.variable(v).text())
                            .collect(Collectors.joining(":"))))
        .toList();
  }

  /** Returns {@code ~ 0 + v} for each variable of the terms, by its name. */
  public Map<String, Formula> eachVariable(Frame frame) {
    Map<String, Formula> formulas = new LinkedHashMap<>();
    terms(frame)
        .used()
        .values()
        .forEach(variable -> formulas.put(variable.label(), alone(variable)));
    return formulas;
  }

  /**
   * Returns {@code ~ 0 + v} for each column that the terms read, by its name. A column that is only
   * read as one factor, such as {@code cut(v)}, keeps that form.
   */
  public Map<String, Formula> eachColumn(Frame frame) {
    Collection<Expr> variables = terms(frame).used().values();
    Map<String, Formula> formulas = new LinkedHashMap<>();
    for (String name : covariates(frame)) {
      List<Expr> uses = variables.stream().filter(v -> v.columns().contains(name)).toList();
      boolean asFactor =
          uses.size() == 1
              && uses.get(0) instanceof Expr.Call call
              && FACTOR_FORMS.contains(call.function())
              && Samples.of(frame).columns(uses).size() == 1;
      formulas.put(name, alone(asFactor ? uses.get(0) : new Expr.Name(name)));
    }
    return formulas;
  }

  private Formula alone(Expr variable) {
    Expr zero = new Expr.Literal(new Column.Numeric(new double[1]), "0");
    return new Formula(
        option, null, new Expr.Chain(List.of(zero, variable), List.of("+")), Set.of());
  }

  /** Returns the rows that lack each target, by its name. */
  public Map<String, BitSet> missingTargets(Frame frame) {
    return gaps(targets(), frame);
  }

  /** Returns the rows that lack each variable of the terms, or where it is NaN, by its name. */
  public Map<String, BitSet> missingCovariates(Frame frame) {
    return gaps(terms(frame).used().values(), frame);
  }

  /** Returns the rows that lack each grouping variable of the random intercepts, by its name. */
  public Map<String, BitSet> missingGroups(Frame frame) {
    return gaps(groupVariables(frame), frame);
  }

  /** Returns the columns that the terms read, in the sample and the survey, in common types. */
  public List<Frame> commonFrames(Samples samples) {
    Collection<Expr> variables = terms(samples.sample()).used().values();
    ColumnTypes.Aligned frames = ColumnTypes.learn(samples, variables, List.of(variables));
    return List.of(frames.sample(), frames.surveys().get(0));
  }

  @Override
  public String toString() {
    return (left == null ? "~" : left.text() + " ~ ") + right.text();
  }

  String option() {
    return option;
  }

  Terms terms(Frame frame) {
    Terms terms =
        new Terms(
            option,
            right,
            frame.names().stream().filter(name -> !outsideDot.contains(name)).toList(),
            frame);
    // A misspelt name after a minus would otherwise leave its column in the model.
    right.columns().stream()
        .filter(name -> !frame.has(name) && !name.matches("[.TF]"))
        .forEach(frame::stored);
    Set<String> responses = new HashSet<>();
    if (left != null) {
      summands(left).forEach(response -> responses.add(response.text()));
    }
    for (Expr variable : terms.used().values()) {
      if (responses.contains(variable.text())) {
        throw badInput(
            "'%s' is on both sides of `%s`. Remove it from the right.", variable.text(), option);
      }
    }
    return terms;
  }

  List<Expr> targets() {
    Map<String, Expr> targets = new LinkedHashMap<>();
    for (Expr expr : summands(left == null ? right : left)) {
      if (expr.columns().isEmpty() || expr.columns().contains(".")) {
        throw badInput(
            "`%s` must name its targets, and '%s' names no column.", option, expr.text());
      }
      targets.putIfAbsent(expr.text(), expr);
    }
    return List.copyOf(targets.values());
  }

  private List<Expr> groupVariables(Frame frame) {
    return terms(frame).groups().stream().flatMap(List::stream).toList();
  }

  private List<Expr> summands(Expr side) {
    if (!(side instanceof Expr.Chain sum) || !sum.operators().contains("+")) {
      return List.of(side);
    }
    if (sum.operators().contains("-")) {
      throw badInput("In `%s`, + separates targets. Put arithmetic inside I().", option);
    }
    return sum.parts();
  }

  private static Map<String, BitSet> gaps(Collection<Expr> variables, Frame frame) {
    Evaluator evaluator = Evaluator.lenient(frame);
    Map<String, BitSet> gaps = new LinkedHashMap<>();
    for (Expr expr : variables) {
      Column column =
          evaluator.column(Polynomials.isCall(expr) ? Polynomials.argument(expr) : expr);
      BitSet missing = new BitSet();
      for (int i = 0; i < column.size(); i++) {
        if (column.isMissing(i)) {
          missing.set(i);
        }
      }
      gaps.put(expr.label(), missing);
    }
    return gaps;
  }
}
