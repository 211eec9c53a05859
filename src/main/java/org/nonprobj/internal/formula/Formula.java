package org.nonprobj.internal.formula;

import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** An R formula, parsed but not yet tied to a frame. */
public final class Formula {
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
      throw new BadInputException(
          "`%s` must be a formula, such as '%s~ region + size', not %s."
              .formatted(option, option.equals("outcome") ? "y " : "", Words.quote(text)));
    }
    Expr left = sides.left();
    return new Formula(option, left, sides.right(), left == null ? Set.of() : left.columns());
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

  /**
   * Returns the left side's summands, or the right side's when there is no left. NaN is missing.
   */
  public List<Target> targets(Frame frame) {
    List<Target> targets = evaluateTargets(frame);
    targets.forEach(target -> Variable.refuseInfinite(target.name(), target.values(), frame));
    return targets;
  }

  /** Returns the rows that lack a target. */
  public BitSet missingTargets(Frame frame) {
    BitSet missing = new BitSet();
    evaluateTargets(frame)
        .forEach(
            target -> mark(target.name(), new Column.Numeric(target.values()), frame, missing));
    return missing;
  }

  /** Returns the rows that lack a variable of the right side, or where it is NaN. */
  public BitSet missingCovariates(Frame frame) {
    Evaluator evaluator = new Evaluator(frame);
    BitSet missing = new BitSet();
    for (Expr expr : terms(frame).used().values()) {
      Column column =
          evaluator.column(Polynomials.isCall(expr) ? Polynomials.argument(expr) : expr);
      mark(expr.text(), column, frame, missing);
    }
    return missing;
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
            () -> frame.names().stream().filter(name -> !outsideDot.contains(name)).toList());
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
        throw new BadInputException(
            "%s is on both sides of `%s`. Remove it from the right."
                .formatted(Words.quote(variable.text()), option));
      }
    }
    return terms;
  }

  private List<Target> evaluateTargets(Frame frame) {
    Evaluator evaluator = new Evaluator(frame);
    Map<String, Target> targets = new LinkedHashMap<>();
    for (Expr expr : summands(left == null ? right : left)) {
      if (expr.columns().isEmpty() || expr.columns().contains(".")) {
        throw new BadInputException(
            "`%s` must name its targets, and %s names no column."
                .formatted(option, Words.quote(expr.text())));
      }
      targets.computeIfAbsent(expr.text(), text -> target(expr, evaluator));
    }
    return List.copyOf(targets.values());
  }

  private static Target target(Expr expr, Evaluator evaluator) {
    String name = expr instanceof Expr.Name column ? column.name() : expr.text();
    Column column = evaluator.column(expr);
    if (column instanceof Column.Categorical factor) {
      List<String> levels = factor.levels().size() > 2 ? factor.usedLevels() : factor.levels();
      if (levels.size() == 2) {
        column = new Column.Logical(factor.withLevels(levels, false).codes());
      } else if (factor.asLogical() == null) {
        throw new BadInputException(
            "The target %s must be numeric, logical or a factor of two levels, but it holds %s."
                    .formatted(Words.quote(name), Words.list(levels))
                + " For the share of one category, write I(column == \"category\").");
      }
    }
    return new Target(name, evaluator.frame().numbers(column, name));
  }

  private List<Expr> summands(Expr side) {
    if (!(side instanceof Expr.Chain sum) || !sum.operators().contains("+")) {
      return List.of(side);
    }
    if (sum.operators().contains("-")) {
      throw new BadInputException(
          "In `" + option + "`, + separates targets. Put arithmetic inside I().");
    }
    return sum.parts();
  }

  private static void mark(String name, Column column, Frame frame, BitSet missing) {
    int count = 0;
    for (int i = 0; i < column.size(); i++) {
      if (column.isMissing(i)) {
        missing.set(i);
        count++;
      }
    }
    if (count > 0 && count == column.size()) {
      throw new BadInputException(
          "%s is missing in every row, which leaves %s empty. Fill it in, or leave it out."
              .formatted(Words.quote(name), frame.description()));
    }
  }
}
