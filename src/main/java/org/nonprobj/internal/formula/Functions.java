package org.nonprobj.internal.formula;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Column.Logical;
import org.nonprobj.internal.table.Column.Numeric;
import org.nonprobj.internal.table.Spelling;

/** The functions that formulas may call. */
final class Functions {
  static final List<String> NAMES =
      List.of(
          ("I log log2 log10 log1p exp sqrt abs scale poly factor as.factor ordered relevel"
                  + " as.numeric is.na c")
              .split(" "));

  private final Evaluator evaluator;

  Functions(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  Column apply(Expr.Call call) {
    return switch (call.function()) {
      case "I" -> evaluator.evaluate(only(call));
      case "log" -> log(new Arguments(call, 2, "x", "base"));
      case "log2" -> map(only(call), x -> Math.log(x) / Math.log(2));
      case "log10" -> map(only(call), Math::log10);
      case "log1p" -> map(only(call), Math::log1p);
      case "exp" -> map(only(call), Math::exp);
      case "sqrt" -> map(only(call), Math::sqrt);
      case "abs" -> map(only(call), Math::abs);
      case "scale" -> scale(call);
      case "factor", "as.factor", "ordered" -> factor(call);
      case "relevel" -> relevel(new Arguments(call, 2, "x", "ref"));
      case "as.numeric" -> asNumeric(only(call));
      case "is.na" -> isMissing(evaluator.evaluate(only(call)));
      case "poly" -> throw misplaced(call, "can only be a term of a model");
      default -> throw misplaced(call, "can only follow %in% or levels =");
    };
  }

  private static BadInputException misplaced(Expr.Call call, String problem) {
    return new BadInputException(Words.quote(call.text()) + " " + problem + ".");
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
    if (evaluator.evaluate(argument) instanceof Categorical text && text.spellsNumbers()) {
      return new Numeric(text.byLevel(Spelling::number));
    }
    return new Numeric(evaluator.numbers(argument));
  }

  private Numeric scale(Expr.Call call) {
    Arguments arguments = new Arguments(call, 3, "x", "center", "scale");
    boolean centred = arguments.flag("center", true);
    boolean scaled = arguments.flag("scale", true);
    double[] x = evaluator.numbers(arguments.get("x"));
    double[] learned =
        evaluator.learn(
            call,
            () -> {
              double[] finite = Arrays.stream(x).filter(Double::isFinite).toArray();
              double centre = centred ? Arrays.stream(finite).average().orElse(0) : 0;
              double squares = Arrays.stream(finite).map(v -> (v - centre) * (v - centre)).sum();
              if (scaled && finite.length > 0 && squares == 0) {
                throw arguments.error("the values do not vary. Drop the term");
              }
              double spread = Math.sqrt(squares / Math.max(1, finite.length - 1));
              return new double[] {centre, scaled ? spread : 1};
            });
    return new Numeric(Arrays.stream(x).map(v -> (v - learned[0]) / learned[1]).toArray());
  }

  private Categorical factor(Expr.Call call) {
    Arguments arguments = new Arguments(call, 2, "x", "levels", "ordered");
    Categorical column = evaluator.categories(arguments.get("x"));
    boolean ordered =
        arguments.flag("ordered", column.ordered() || call.function().equals("ordered"));
    if (!arguments.has("levels")) {
      return column.withLevels(column.levels(), ordered);
    }
    List<String> levels = labels(arguments.get("levels"));
    if (new HashSet<>(levels).size() < levels.size()) {
      throw arguments.error("the levels repeat a value");
    }
    return column.withLevels(levels, ordered);
  }

  private Categorical relevel(Arguments arguments) {
    Categorical column = evaluator.categories(arguments.get("x"));
    List<String> first = labels(arguments.get("ref"));
    if (column.ordered() || first.size() != 1) {
      throw arguments.error("x must be an unordered factor and ref one of its levels");
    }
    // The survey may lack the level, so only the frame that terms are learned on must have it.
    if (evaluator.learns() && !column.levels().containsAll(first)) {
      throw arguments.error("ref must be one of " + Words.list(column.levels()));
    }
    return column.withLevels(
        Stream.concat(first.stream(), column.levels().stream()).distinct().toList(), false);
  }

  private List<String> labels(Expr constants) {
    return evaluator.constants(constants).stream()
        .flatMap(constant -> constant.column().asCategorical().usedLevels().stream())
        .toList();
  }
}
