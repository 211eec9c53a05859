package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;
import org.nonprobj.internal.table.Codebook;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Column.Logical;
import org.nonprobj.internal.table.Column.Numeric;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/** R's operators on columns. A column of one row stands for that value in every row. */
final class Operators {
  private Operators() {}

  /**
   * A column, with the code and the frame that gave it, for messages.
   *
   * @param book empty unless it is a labelled column of the frame
   */
  record Operand(Column column, String text, Frame frame, Codebook book) {
    Operand(Column column, String text, Frame frame) {
      this(column, text, frame, Codebook.NONE);
    }

    /** Returns other values, which have no labels, under the same name. */
    Operand with(Column other) {
      return new Operand(other, text, frame);
    }

    double[] numbers() {
      return frame.numbers(column, text);
    }

    int[] truth() {
      return column instanceof Logical logical
          ? logical.codes()
          : Arrays.stream(numbers())
              .mapToInt(v -> Double.isNaN(v) ? Column.MISSING : v != 0 ? 1 : 0)
              .toArray();
    }
  }

  static Column apply(String operator, Operand a, Operand b) {
    return switch (operator) {
      case "+" -> arithmetic(a, b, Double::sum);
      case "-" -> arithmetic(a, b, (x, y) -> x - y);
      case "*" -> arithmetic(a, b, (x, y) -> x * y);
      case "/" -> arithmetic(a, b, (x, y) -> x / y);
      case "^" -> arithmetic(a, b, (x, y) -> y == 2 ? x * x : Math.pow(x, y));
      case "%%" -> arithmetic(a, b, (x, y) -> x - Math.floor(x / y) * y);
      case "%/%" -> arithmetic(a, b, (x, y) -> Math.floor(x / y));
      // A known FALSE decides "and", and a known TRUE "or", whatever else is missing.
      case "&", "&&" -> logic(a, b, (x, y) -> x == 0 || y == 0 ? 0 : Math.min(x, y));
      case "|", "||" -> logic(a, b, (x, y) -> x == 1 || y == 1 ? 1 : Math.min(x, y));
      default -> compare(operator, a, b);
    };
  }

  /** Returns whether each value equals one of the constants; as in R, a gap equals NA alone. */
  static Logical within(Operand values, List<Operand> constants) {
    int[] found = new int[values.column().size()];
    for (Operand constant : constants) {
      boolean wantsMissing = constant.column().isMissing(0);
      int[] equal = wantsMissing ? found : compare("==", values, constant).codes();
      for (int i = 0; i < found.length; i++) {
        found[i] |= (wantsMissing ? values.column().isMissing(i) : equal[i] == 1) ? 1 : 0;
      }
    }
    return new Logical(found);
  }

  /** Does the same, but is missing for a gap unless NA is among the constants. */
  static Logical withinKeepingGaps(Operand values, List<Operand> constants) {
    int[] found = within(values, constants).codes();
    Arrays.setAll(
        found, i -> found[i] == 0 && values.column().isMissing(i) ? Column.MISSING : found[i]);
    return new Logical(found);
  }

  private static Numeric arithmetic(Operand a, Operand b, DoubleBinaryOperator operator) {
    return new Numeric(pairwise(a.numbers(), b.numbers(), operator));
  }

  private static double[] pairwise(double[] x, double[] y, DoubleBinaryOperator operator) {
    double[] result = new double[x.length == 1 ? y.length : x.length];
    Arrays.setAll(
        result, i -> operator.applyAsDouble(x[x.length == 1 ? 0 : i], y[y.length == 1 ? 0 : i]));
    return result;
  }

  private static Logical logic(Operand a, Operand b, IntBinaryOperator operator) {
    int[] x = a.truth();
    int[] y = b.truth();
    int[] result = new int[x.length == 1 ? y.length : x.length];
    Arrays.setAll(
        result, i -> operator.applyAsInt(x[x.length == 1 ? 0 : i], y[y.length == 1 ? 0 : i]));
    return new Logical(result);
  }

  private static Logical compare(String operator, Operand left, Operand right) {
    boolean equality = operator.equals("==") || operator.equals("!=");
    Operand a = Labelled.facing(left, right, equality);
    Operand b = Labelled.facing(right, left, equality);
    double[] x;
    double[] y;
    if (a.column() instanceof Categorical p && b.column() instanceof Categorical q) {
      List<String> scale = commonScale(p, q, equality, a.text() + " " + operator + " " + b.text());
      Map<String, Integer> position = Levels.positions(scale);
      x = p.byLevel(level -> position.getOrDefault(level, -1));
      y = q.byLevel(level -> position.getOrDefault(level, -1));
    } else {
      x = comparable(a, b, equality);
      y = comparable(b, a, equality);
    }
    DoubleBinaryOperator test =
        switch (operator) {
          case "==" -> (u, v) -> u == v ? 1 : 0;
          case "!=" -> (u, v) -> u != v ? 1 : 0;
          case "<" -> (u, v) -> u < v ? 1 : 0;
          case "<=" -> (u, v) -> u <= v ? 1 : 0;
          case ">" -> (u, v) -> u > v ? 1 : 0;
          default -> (u, v) -> u >= v ? 1 : 0;
        };
    DoubleBinaryOperator guarded =
        (u, v) -> Double.isNaN(u) || Double.isNaN(v) ? Column.MISSING : test.applyAsDouble(u, v);
    return new Logical(Arrays.stream(pairwise(x, y, guarded)).mapToInt(v -> (int) v).toArray());
  }

  private static List<String> commonScale(
      Categorical p, Categorical q, boolean equality, String comparison) {
    List<String> both = Stream.concat(p.levels().stream(), q.levels().stream()).toList();
    Categorical ordered = p.ordered() ? p : q;
    if (!equality && !(ordered.ordered() && new HashSet<>(ordered.levels()).containsAll(both))) {
      throw badInput(
          "'%s' needs an ordered factor and one of its levels. List the categories with %in%.",
          comparison);
    }
    return equality ? both : ordered.levels();
  }

  // Beside a number, text counts as the number it spells, so region == 2 finds the code 02.
  private static double[] comparable(Operand operand, Operand other, boolean equality) {
    if (!(operand.column() instanceof Categorical text) || text.asLogical() != null) {
      return operand.numbers();
    }
    long spelled = text.levels().stream().filter(l -> !Double.isNaN(Spelling.number(l))).count();
    if (equality ? spelled == 0 : spelled < text.levels().size()) {
      throw badInput(
          "'%s' is text (%s) in %s, and cannot be compared with '%s', which is not.",
          operand.text(), text.levels(), operand.frame().description(), other.text());
    }
    return text.byLevel(
        l -> Double.isNaN(Spelling.number(l)) ? Double.MAX_VALUE : Spelling.number(l));
  }
}
