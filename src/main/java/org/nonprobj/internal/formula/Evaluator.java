package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.formula.Operators.Operand;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Codebook;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/**
 * Evaluates expressions on a frame, and remembers what data-dependent terms learn from it.
 *
 * @param whole the rows to learn from, when the frame does not hold them all
 */
record Evaluator(Frame frame, Lessons lessons, Role role, @Nullable WholeSample whole) {
  private static final int LONGEST_RANGE = 1000;

  enum Role {
    /** Learns constants, and checks that the levels which are named exist. */
    LEARNS,
    /** Uses what was learned on another frame, and checks nothing against this one. */
    APPLIES,
    /** Only finds gaps and levels, so constants are this frame's own and nothing is checked. */
    LENIENT,
    /** Is as lenient, and has %in% give a gap for a gap. */
    KEEPS_GAPS
  }

  /** Sums over some of a variable's values. */
  @FunctionalInterface
  interface Sums extends Serializable {
    double[] of(double[] values);
  }

  /** The functions that an expression may call, which evaluate their own arguments. */
  @FunctionalInterface
  interface Library extends Serializable {
    Column apply(Expr.Call call, Evaluator evaluator);
  }

  /**
   * All that other rows need: the functions, each data-dependent term's constants by its spelling,
   * and each column's codebook, since a survey takes the sample's coding.
   */
  record Lessons(
      Library functions, Map<String, double[]> constants, Map<String, Codebook> codebooks)
      implements Serializable {
    Evaluator on(Frame other) {
      return new Evaluator(other, this, Role.APPLIES, null);
    }
  }

  /** Starts with no constants. */
  Evaluator(Frame frame, Library functions, Role role, @Nullable WholeSample whole) {
    this(frame, new Lessons(functions, new HashMap<>(), new HashMap<>()), role, whole);
  }

  /** Returns an evaluator that shares this one's lessons. */
  Evaluator on(Frame other, Role otherRole) {
    return new Evaluator(other, lessons, otherRole, null);
  }

  boolean learns() {
    return role == Role.LEARNS;
  }

  double[] learn(Expr term, Supplier<double[]> lesson) {
    return role == Role.APPLIES
        ? Objects.requireNonNull(lessons.constants.get(term.text()))
        : lessons.constants.computeIfAbsent(term.text(), text -> lesson.get());
  }

  /** Returns sums over the sample of an expression, which has these values in this frame. */
  double[] sum(Expr expr, double[] values, Sums sums) {
    // The kernel is sent to the chunks, so it must not hold this evaluator's frame.
    Lessons known = lessons;
    return whole == null
        ? sums.of(values)
        : whole.sum(chunk -> sums.of(chunk.numbers(known.on(chunk).column(expr), expr.text())));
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
          ? new Column.Logical(Spelling.truth(text))
          : frame.column(text);
    } else if (expr instanceof Expr.Literal literal) {
      return literal.value();
    } else if (expr instanceof Expr.Group group) {
      return evaluate(group.inner());
    } else if (expr instanceof Expr.Unary unary) {
      return unary(unary);
    } else if (expr instanceof Expr.Call call) {
      return lessons.functions.apply(call, this);
    } else if (expr instanceof Expr.Foreign foreign) {
      return role == Role.APPLIES
          ? foreign.host().apply(foreign, frame)
          : foreign.host().evaluate(foreign, frame, learns());
    }
    return chain((Expr.Chain) expr);
  }

  double[] numbers(Expr expr) {
    return frame.numbers(evaluate(expr), expr.text());
  }

  /** Returns categories, even of a column whose type the file left unclear. */
  Column.Categorical categories(Expr expr) {
    return expr instanceof Expr.Name name
        ? frame.categories(name.name())
        : column(expr).asCategorical();
  }

  double number(Expr expr) {
    return constant(expr).numbers()[0];
  }

  List<String> labels(Expr expr) {
    return constants(expr).stream()
        .flatMap(constant -> constant.column().asCategorical().usedLevels().stream())
        .toList();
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
      throw badInput(
          "The range '%s' is past the limit of %s values. Compare with >= and <= instead.",
          expr.text(), LONGEST_RANGE);
    }
    return IntStream.rangeClosed(0, (int) Math.abs(span))
        .mapToObj(k -> new Column.Numeric(from + k * Math.signum(span)))
        .map(value -> new Operand(value, expr.text(), frame))
        .toList();
  }

  private Operand constant(Expr expr) {
    if (!expr.columns().isEmpty()) {
      throw badInput("'%s' must be a constant here. Put text between quotes.", expr.text());
    }
    Column value = lessons.on(Frame.of(1, Map.of())).evaluate(expr).rows(new int[1]);
    return new Operand(value, expr.text(), frame);
  }

  Operand operand(Expr expr) {
    return new Operand(evaluate(expr), expr.text(), frame, codebook(expr));
  }

  /** Returns the codebook of an expression that is just a column; any other has none. */
  Codebook codebook(Expr expr) {
    if (expr instanceof Expr.Group
        || (expr instanceof Expr.Call call && call.function().equals("I"))) {
      return expr.parts().size() == 1 ? codebook(expr.parts().get(0)) : Codebook.NONE;
    }
    if (!(expr instanceof Expr.Name name)) {
      return Codebook.NONE;
    }
    Codebook own = Codebook.of(frame.notes(name.name()));
    Codebook learned =
        role == Role.APPLIES
            ? lessons.codebooks.getOrDefault(name.name(), Codebook.NONE)
            : lessons.codebooks.computeIfAbsent(name.name(), column -> own);
    return learned.plus(own);
  }

  private Column unary(Expr.Unary unary) {
    if (unary.operator().equals("!")) {
      int[] truth = operand(unary.operand()).truth();
      return new Column.Logical(Arrays.stream(truth).map(t -> t < 0 ? t : 1 - t).toArray());
    }
    double sign = unary.operator().equals("-") ? -1 : 1;
    return new Column.Numeric(Arrays.stream(numbers(unary.operand())).map(v -> sign * v).toArray());
  }

  private Column chain(Expr.Chain chain) {
    if (chain.operators().contains(":")) {
      throw badInput("The range '%s' can only follow %in% or list levels or breaks.", chain.text());
    }
    Operand left = operand(chain.parts().get(0));
    for (int k = 0; k < chain.operators().size(); k++) {
      String operator = chain.operators().get(k);
      Expr right = chain.parts().get(k + 1);
      List<Operand> others = operator.equals("%in%") ? constants(right) : List.of(operand(right));
      if (operator.matches("%in%|==|!=") && right.columns().isEmpty()) {
        checkLevels(left, others);
      } else if (operator.matches("==|!=") && chain.parts().get(0).columns().isEmpty()) {
        checkLevels(others.get(0), List.of(left));
      }
      left =
          left.with(
              operator.equals("%in%")
                  ? within(left, others)
                  : Operators.apply(operator, left, others.get(0)));
    }
    return left.column();
  }

  private Column within(Operand values, List<Operand> constants) {
    return role == Role.KEEPS_GAPS
        ? Operators.withinKeepingGaps(values, constants)
        : Operators.within(values, constants);
  }

  // Numbers may be a range that covers more than the codes, so one of them is enough.
  private void checkLevels(Operand values, List<Operand> constants) {
    if (learns() && !values.book().isEmpty()) {
      Labelled.check(values, constants);
      return;
    }
    if (!learns()
        || !(values.column() instanceof Column.Categorical factor)
        || factor.levels().isEmpty()) {
      return;
    }
    Set<String> levels = new HashSet<>(factor.levels());
    List<String> numbers = new ArrayList<>();
    for (Operand constant : constants) {
      if (constant.column() instanceof Column.Categorical text
          && !levels.containsAll(text.usedLevels())) {
        throw unknownLevel(values, text.usedLevels().get(0), factor);
      } else if (constant.column() instanceof Column.Numeric number) {
        numbers.addAll(number.asCategorical().levels());
      }
    }
    if (!numbers.isEmpty()
        && factor.asLogical() == null
        && levels.stream()
            .map(level -> Spelling.label(Spelling.number(level)))
            .noneMatch(numbers::contains)) {
      throw unknownLevel(values, numbers.get(0), factor);
    }
  }

  private BadInputException unknownLevel(Operand values, String level, Column.Categorical factor) {
    return badInput(
        "'%s' has no level '%s' in %s.%s",
        values.text(), level, frame.description(), Words.suggest(level, factor.levels()));
  }
}
