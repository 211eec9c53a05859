package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Codebook;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Column.Logical;
import org.nonprobj.internal.table.Column.Numeric;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/** The functions that formulas may call. */
record Functions(Evaluator evaluator) {
  static final List<String> NAMES =
      List.of(
          ("I log log2 log10 log1p exp sqrt abs scale poly factor as.factor ordered relevel"
                  + " cut ifelse as.numeric is.na c cbind")
              .split(" "));
  private static final Evaluator.Library ALL =
      (call, evaluator) -> new Functions(evaluator).apply(call);

  /**
   * Returns an evaluator with these functions that learns from the whole sample, or else from the
   * frame.
   */
  static Evaluator learning(Frame frame, @Nullable WholeSample whole) {
    return new Evaluator(frame, ALL, Evaluator.Role.LEARNS, whole);
  }

  /** Returns one that learns from the frame alone, and checks nothing. */
  static Evaluator lenient(Frame frame) {
    return new Evaluator(frame, ALL, Evaluator.Role.LENIENT, null);
  }

  private Column apply(Expr.Call call) {
    return switch (call.function()) {
      case "I" -> evaluator.evaluate(only(call));
      case "log" -> log(new Arguments(call, 2, "x, base"));
      case "log2" -> map(only(call), x -> Math.log(x) / Math.log(2));
      case "log10" -> map(only(call), Math::log10);
      case "log1p" -> map(only(call), Math::log1p);
      case "exp" -> map(only(call), Math::exp);
      case "sqrt" -> map(only(call), Math::sqrt);
      case "abs" -> map(only(call), Math::abs);
      case "scale" -> scale(call);
      case "factor", "as.factor", "ordered" -> factor(call);
      case "relevel" -> relevel(new Arguments(call, 2, "x, ref"));
      case "cut" -> Recoding.cut(call, evaluator);
      case "ifelse" -> Recoding.ifElse(call, evaluator);
      case "as.numeric" -> asNumeric(only(call));
      case "is.na" -> isMissing(evaluator.evaluate(only(call)));
      case "cbind" -> throw badInput("'%s' can only be a whole target.", call.text());
      case "poly" -> throw badInput("'%s' can only be a term of a model.", call.text());
      default ->
          throw badInput(
              "'%s' can only list levels or breaks, or follow %in% inside a call such as I().",
              call.text());
    };
  }

  private static Expr only(Expr.Call call) {
    return new Arguments(call, 1, "x").get("x");
  }

  private Numeric map(Expr argument, DoubleUnaryOperator function) {
    return new Numeric(Arrays.stream(evaluator.numbers(argument)).map(function).toArray());
  }

  private Numeric log(Arguments arguments) {
    double divisor = arguments.has("base") ? Math.log(evaluator.number(arguments.get("base"))) : 1;
    return map(arguments.get("x"), x -> Math.log(x) / divisor);
  }

  private static Logical isMissing(Column column) {
    return new Logical(
        IntStream.range(0, column.size()).map(i -> column.isMissing(i) ? 1 : 0).toArray());
  }

  private Numeric asNumeric(Expr argument) {
    Operators.Operand values = evaluator.operand(argument);
    if (values.book().isNumbered()) {
      return Labelled.codes(values);
    }
    return values.column() instanceof Categorical text && text.spellsNumbers()
        ? new Numeric(text.byLevel(Spelling::number))
        : new Numeric(values.numbers());
  }

  private Numeric scale(Expr.Call call) {
    Arguments arguments = new Arguments(call, 3, "x, center, scale");
    boolean centred = arguments.flag("center", true);
    boolean scaled = arguments.flag("scale", true);
    Expr argument = arguments.get("x");
    double[] x = evaluator.numbers(argument);
    Supplier<double[]> lesson =
        () -> {
          double[] sums = evaluator.sum(argument, x, Polynomials::countAndSum);
          double centre = centred && sums[0] > 0 ? sums[1] / sums[0] : 0;
          double squares = evaluator.sum(argument, x, values -> squares(values, centre))[0];
          if (scaled && squares == 0 && evaluator.learns()) {
            throw arguments.error("the values do not vary. Drop the term");
          }
          double spread = Math.sqrt(squares / Math.max(1, sums[0] - 1));
          return new double[] {centre, scaled && squares > 0 ? spread : 1};
        };
    double[] learned = evaluator.learn(call, lesson);
    return new Numeric(Arrays.stream(x).map(v -> (v - learned[0]) / learned[1]).toArray());
  }

  private static double[] squares(double[] values, double centre) {
    DoubleStream deviations = Arrays.stream(values).filter(Double::isFinite).map(v -> v - centre);
    return new double[] {deviations.map(d -> d * d).sum()};
  }

  private Categorical factor(Expr.Call call) {
    Arguments arguments = new Arguments(call, 3, "x, levels, labels, ordered");
    Categorical column = evaluator.categories(arguments.get("x"));
    boolean ordered =
        arguments.flag("ordered", column.ordered() || call.function().equals("ordered"));
    if (!arguments.has("levels")) {
      if (arguments.has("labels")) {
        // The levels that occur may differ between the samples, and the labels would then shift.
        throw arguments.error("labels need levels beside them");
      }
      return column.withLevels(column.levels(), ordered);
    }
    List<String> levels = evaluator.labels(arguments.get("levels"));
    if (new HashSet<>(levels).size() < levels.size()) {
      throw arguments.error("the levels repeat a value");
    }
    List<String> labels =
        arguments.has("labels") ? evaluator.labels(arguments.get("labels")) : levels;
    if (labels.size() != levels.size()) {
      throw arguments.error("each level needs one label");
    }
    Codebook book = evaluator.codebook(arguments.get("x"));
    List<String> own =
        evaluator.constants(arguments.get("levels")).stream()
            .filter(level -> !level.column().isMissing(0))
            .map(level -> Labelled.level(book, level.column()))
            .toList();
    return Recoding.labelled(column.withLevels(own, ordered).codes(), labels, ordered);
  }

  private Categorical relevel(Arguments arguments) {
    Categorical column = evaluator.categories(arguments.get("x"));
    List<String> first = evaluator.labels(arguments.get("ref"));
    if (column.ordered() || first.size() != 1) {
      throw arguments.error("x must be an unordered factor and ref one of its levels");
    }
    // The survey may lack the level, so only the frame that terms are learned on must have it.
    if (evaluator.learns() && !column.levels().containsAll(first)) {
      throw arguments.error("ref must be one of " + Words.list(column.levels()));
    }
    return column.withLevels(Levels.union(first, column.levels()), false);
  }
}
