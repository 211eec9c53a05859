package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** An R formula, parsed but not yet tied to a frame. */
public final class Formula implements Serializable {
  private static final long serialVersionUID = 1;

  private final String option;
  private final @Nullable Expr left;
  private final Expr right;
  private final Set<String> outsideDot;
  // Every step of the coding asks for the terms on the same frame.
  private transient volatile @Nullable Terms latest;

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
    return parse(option, text, Map.of());
  }

  /** Parses a formula in which some words stand for variables, as R sends one. */
  public static Formula parse(String option, String text, Map<String, Expr> variables) {
    Parser.Sides sides = Parser.parse(option, text, variables);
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

  /** Returns the argument that holds it, for messages. */
  public String option() {
    return option;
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

  /** Returns the formula of the targets that have none of these names, or null if none is left. */
  public @Nullable Formula targetsBut(Collection<String> names) {
    List<Expr> kept = targets().stream().filter(target -> !names.contains(target.label())).toList();
    return kept.isEmpty() ? null : new Formula(option, null, joined(kept, "+"), Set.of());
  }

  /** Says whether its terms have a dot. */
  public boolean hasDot() {
    return right.columns().contains(".");
  }

  /** Returns the columns that the targets read. */
  public Set<String> targetColumns() {
    return (left == null ? right : left).columns();
  }

  /** Returns the names of the left side's summands, or the right side's when there is no left. */
  public List<String> targetNames() {
    return targets().stream().map(Expr::label).toList();
  }

  /** Returns the variables of the terms, without the groups of random intercepts. */
  public List<Expr> variables(Frame frame) {
    return terms(frame).used();
  }

  /** Returns the variables of the random intercepts. */
  public List<Expr> groupVariables(Frame frame) {
    return terms(frame).groups().stream().flatMap(List::stream).toList();
  }

  /** Returns the columns of a frame that some variables read. */
  public static Set<String> columns(Collection<Expr> variables, Frame frame) {
    Set<String> names = new LinkedHashSet<>();
    variables.forEach(variable -> names.addAll(variable.columns()));
    // Names such as the T of poly(x, 2, raw = T) are no columns.
    names.removeIf(name -> !frame.has(name));
    return names;
  }

  /** Returns a variable on a frame by itself, or of a polynomial its argument. */
  public static Column values(Expr variable, Frame frame) {
    return Functions.lenient(frame).column(Polynomials.argument(variable));
  }

  /** Returns a value that is equal for formulas with the same model matrix. */
  public List<String> signature(Frame frame) {
    Terms terms = terms(frame);
    Stream<String> labels = terms.list().stream().map(terms::label);
    return Stream.concat(Stream.of(terms.hasIntercept() ? "1" : "0"), labels).toList();
  }

  /** Returns the formula whose terms have lost the variables that read only these columns. */
  public Formula without(Set<String> columns, Frame frame) {
    Terms terms = terms(frame);
    Predicate<Expr> stays = variable -> !columns.containsAll(columns(List.of(variable), frame));
    if (terms.used().stream().allMatch(stays)) {
      return this;
    }
    List<Expr> sum = new ArrayList<>(List.of(new Expr.Literal(new Column.Numeric(1), "1")));
    for (BitSet term : terms.list()) {
      List<Expr> kept = terms.variables(term).stream().filter(stays).toList();
      if (!kept.isEmpty()) {
        sum.add(joined(kept, ":"));
      }
    }
    return new Formula(option, left, joined(sum, "+"), outsideDot);
  }

  private static Expr joined(List<Expr> parts, String operator) {
    return parts.size() == 1
        ? parts.get(0)
        : new Expr.Chain(parts, Collections.nCopies(parts.size() - 1, operator));
  }

  /** Returns {@code ~ 0 + variable}. */
  public Formula alone(Expr variable) {
    Expr zero = new Expr.Literal(new Column.Numeric(0), "0");
    Expr sum = new Expr.Chain(List.of(zero, variable), List.of("+"));
    return new Formula(option, null, sum, Set.of());
  }

  @Override
  public String toString() {
    return (left == null ? "~" : left.text() + " ~ ") + right.text();
  }

  Terms terms(Frame frame) {
    Terms known = latest;
    if (known != null && known.expandedOn(frame)) {
      return known;
    }
    List<String> dot = frame.names().stream().filter(name -> !outsideDot.contains(name)).toList();
    Terms terms = new Terms(option, right, dot, frame);
    // A misspelt name after a minus would otherwise leave its column in the model.
    right.columns().stream()
        .filter(name -> !frame.has(name) && !name.matches("[.TF]"))
        .forEach(frame::stored);
    latest = terms;
    return terms;
  }

  /** Returns the left side's summands, or the right side's when there is no left. */
  public List<Expr> targets() {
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

  private List<Expr> summands(Expr side) {
    if (!(side instanceof Expr.Chain sum) || !sum.operators().contains("+")) {
      return List.of(side);
    }
    if (sum.operators().contains("-")) {
      throw badInput("In `%s`, + separates targets. Put arithmetic inside I().", option);
    }
    return sum.parts();
  }
}
