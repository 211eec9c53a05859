package org.nonprobj.internal.contrast;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.nonprobj.BadInputException;
import org.nonprobj.Contrast;
import org.nonprobj.internal.estimate.Bounds;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.estimate.Variance;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Evaluates an expression in some estimates, and differentiates it numerically. */
public final class DeltaMethod {
  private static final String OPTION = "contrast";
  private static final Pattern NOT_SMOOTH = Pattern.compile("[<>=!&|%~]|ifelse|is\\.na");
  private static final double STEP = 1e-3;

  /** The five-point rule: steps, and their weights in twelfths. */
  private static final int[][] RULE = {{-2, 1}, {-1, -8}, {1, 8}, {2, -1}};

  private DeltaMethod() {}

  /**
   * Returns the contrast of some rows of an estimand, which the expression calls by their names.
   */
  public static Contrast of(String name, String expression, Results results, String estimand) {
    if (NOT_SMOOTH.matcher(expression.replaceAll("`(?:\\\\.|[^`\\\\])*`", "")).find()) {
      throw badInput(
          "The contrast '%s' must be arithmetic. Put names such as `party=Green` or `y:North` in"
              + " backticks.",
          name);
    }
    List<String> names = List.copyOf(Formula.columnsIn(OPTION, expression));
    if (names.isEmpty()) {
      throw badInput(
          "The contrast '%s' names no estimate.%s",
          name, Words.suggest(expression, results.rows(estimand).stream().map(Row::name).toList()));
    }
    List<Row> used = names.stream().map(each -> row(name, each, results, estimand)).toList();
    double[] values = evaluate(expression, used);
    double[] gradient = new double[used.size()];
    for (int k = 0; k < gradient.length; k++) {
      for (int point = 0; point < RULE.length; point++) {
        gradient[k] +=
            RULE[point][1]
                * (values[1 + k * RULE.length + point] - values[0])
                / (12 * step(used.get(k)));
      }
    }
    if (!Double.isFinite(values[0] + Vectors.sum(gradient))) {
      throw badInput(
          "The contrast '%s' is not finite at the estimates. Look for an empty domain, or a"
              + " division by zero.",
          name);
    }
    Variance variance = results.variance(used, gradient);
    if (Double.isNaN(variance.total())
        && used.stream().noneMatch(row -> Double.isNaN(row.variance().total()))) {
      throw badInput(
          "The contrast '%s' needs covariances that this fit lacks. Multilevel models have none"
              + " between targets. Contrast the domains of one target.",
          name);
    }
    Bounds bounds = results.intervals().around(values[0], variance);
    return new Contrast(name, values[0], variance.se(), bounds.lower(), bounds.upper());
  }

  private static Row row(String contrast, String name, Results results, String estimand) {
    try {
      return results.row(estimand, name);
    } catch (BadInputException e) {
      throw badInput(
          e,
          "The contrast '%s' fails. %s Names with = or : go in backticks.",
          contrast,
          Faults.messageOf(e));
    }
  }

  // A power of two, so that a difference of estimates has exact derivatives.
  private static double step(Row row) {
    double size = Math.abs(row.value());
    return Math.scalb(1.0, Math.getExponent(STEP * (size > 1e-9 ? size : 1)));
  }

  /** Returns the expression at the estimates, and then with each of them moved in turn. */
  private static double[] evaluate(String expression, List<Row> used) {
    int rows = 1 + RULE.length * used.size();
    Map<String, Column> columns = new LinkedHashMap<>();
    for (Row row : used) {
      double[] values = Vectors.filled(rows, row.value());
      for (int point = 0; point < RULE.length; point++) {
        values[1 + columns.size() * RULE.length + point] += RULE[point][0] * step(row);
      }
      columns.put(row.name(), new Column.Numeric(values));
    }
    Frame moved = Frame.of(rows, columns).describedAs("the estimates");
    return moved.numbers(Condition.values(OPTION, expression, moved), expression);
  }
}
