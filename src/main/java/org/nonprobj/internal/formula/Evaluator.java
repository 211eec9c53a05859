package org.nonprobj.internal.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.formula.Operators.Operand;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/** Evaluates expressions on a frame, and remembers what data-dependent terms learn from it. */
final class Evaluator {
  static final int LONGEST_RANGE = 1000;

  private final Frame frame;
  private final Operators operators;
  private final Map<String, double[]> learned;
  private final boolean learns;

  Evaluator(Frame frame) {
    this(frame, new HashMap<>(), true);
  }

  private Evaluator(Frame frame, Map<String, double[]> learned, boolean learns) {
    this.frame = frame;
    this.operators = new Operators(frame);
    this.learned = learned;
    this.learns = learns;
  }

  /** Returns an evaluator that applies what this one learned to another frame. */
  Evaluator appliedTo(Frame other) {
    return new Evaluator(other, learned, false);
  }

  Frame frame() {
    return frame;
  }

  boolean learns() {
    return learns;
  }

  double[] learn(Expr term, Supplier<double[]> lesson) {
    return learned.computeIfAbsent(term.text(), text -> lesson.get());
  }

  /** Returns one value for each row. */
  Column column(Expr expr) {
    Column column = evaluate(expr);
    return column.size() == frame.rows() ? column : column.rows(new int[frame.rows()]);
  }

  /** Returns one value for each row, or a single value when the expression reads no column. */
  Column evaluate(Expr expr) {
    if (expr instanceof Expr.Name name) {
      String text = name.name();
      // As in R, T and F are TRUE and FALSE unless a column has the name.
      return text.matches("[TF]") && !frame.has(text)
          ? new Column.Logical(new int[] {Spelling.truth(text)})
          : frame.column(text);
    } else if (expr instanceof Expr.Literal literal) {
      return literal.value();
    } else if (expr instanceof Expr.Group group) {
      return evaluate(group.inner());
    } else if (expr instanceof Expr.Unary unary) {
      return unary(unary);
    } else if (expr instanceof Expr.Call call) {
      return new Functions(this).apply(call);
    }
    return chain((Expr.Chain) expr);
  }

  double[] numbers(Expr expr) {
    return operators.numbers(operand(expr));
  }

  /** Returns categories, even of a column whose type the file left unclear. */
  Column.Categorical categories(Expr expr) {
    return expr instanceof Expr.Name name
        ? frame.categories(name.name())
        : column(expr).asCategorical();
  }

  double number(Expr expr) {
    return operators.numbers(constant(expr))[0];
  }

  /** Returns the values of {@code c(...)}, of a range such as {@code 1:5}, or of one constant. */
  List<Operand> constants(Expr expr) {
    if (expr instanceof Expr.Group group) {
      return constants(group.inner());
    }
    if (expr instanceof Expr.Call call && call.function().equals("c")) {
      return call.parts().stream().flatMap(part -> constants(part).stream()).toList();
    }
    if (!(expr instanceof Expr.Chain range) || !range.operators().equals(List.of(":"))) {
      return List.of(constant(expr));
    }
    double from = number(range.parts().get(0));
    double span = number(range.parts().get(1)) - from;
    if (Double.isNaN(span) || Math.abs(span) >= LONGEST_RANGE) {
      throw new BadInputException(
          "The range %s is past the limit of %s values. Compare with >= and <= instead."
              .formatted(Words.quote(expr.text()), LONGEST_RANGE));
    }
    return IntStream.rangeClosed(0, (int) Math.abs(span))
        .mapToObj(k -> new Column.Numeric(new double[] {from + k * Math.signum(span)}))
        .map(value -> new Operand(value, expr.text()))
        .toList();
  }

  private Operand constant(Expr expr) {
    if (!expr.columns().isEmpty()) {
      throw new BadInputException(
          Words.quote(expr.text()) + " must be a constant here. Put text between quotes.");
    }
    return new Operand(evaluate(expr).rows(new int[1]), expr.text());
  }

  private Operand operand(Expr expr) {
    return new Operand(evaluate(expr), expr.text());
  }

  private Column unary(Expr.Unary unary) {
    if (unary.operator().equals("!")) {
      int[] truth = operators.truth(operand(unary.operand()));
      return new Column.Logical(
          Arrays.stream(truth).map(t -> t == Column.MISSING ? t : 1 - t).toArray());
    }
    double sign = unary.operator().equals("-") ? -1 : 1;
    return new Column.Numeric(Arrays.stream(numbers(unary.operand())).map(v -> sign * v).toArray());
  }

  private Column chain(Expr.Chain chain) {
    if (chain.operators().contains(":")) {
      throw new BadInputException(
          "The range " + Words.quote(chain.text()) + " can only follow %in% or levels =.");
    }
    Operand left = operand(chain.parts().get(0));
    for (int k = 0; k < chain.operators().size(); k++) {
      String operator = chain.operators().get(k);
      Expr right = chain.parts().get(k + 1);
      Column result =
          operator.equals("%in%")
              ? operators.within(left, constants(right))
              : operators.apply(operator, left, operand(right));
      left = new Operand(result, left.text());
    }
    return left.column();
  }
}
