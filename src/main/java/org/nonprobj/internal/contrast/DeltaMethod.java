package org.nonprobj.internal.contrast;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.nonprobj.Contrast;
import org.nonprobj.internal.estimate.Batches;
import org.nonprobj.internal.estimate.EstimateSet;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Batch;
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

  /** Returns the contrast of some of a set's entries, which the expression calls by their names. */
  public static Contrast of(String name, String expression, EstimateSet set) {
    List<String> known = set.entries().stream().map(EstimateSet.Entry::name).toList();
    if (NOT_SMOOTH.matcher(expression.replaceAll("`(?:\\\\.|[^`\\\\])*`", "")).find()) {
      throw badInput(
          "The contrast '%s' must be arithmetic. Put names such as `party=Green` or `y:North` in"
              + " backticks.",
          name);
    }
    List<String> names = List.copyOf(Formula.columnsIn(OPTION, expression));
    if (names.isEmpty()) {
      throw badInput(
          "The contrast '%s' names no estimate.%s", name, Words.suggest(expression, known));
    }
    int[] used = names.stream().mapToInt(each -> position(name, each, known)).toArray();
    double[] values = evaluate(expression, names, used, set);
    double[] gradient = new double[used.length];
    for (int k = 0; k < used.length; k++) {
      for (int point = 0; point < RULE.length; point++) {
        gradient[k] +=
            RULE[point][1]
                * (values[1 + k * RULE.length + point] - values[0])
                / (12 * step(set, used[k]));
      }
    }
    if (!Double.isFinite(values[0] + Vectors.sum(gradient))) {
      throw badInput(
          "The contrast '%s' is not finite at the estimates. Look for an empty domain, or a"
              + " division by zero.",
          name);
    }
    double variance = form(gradient, used, set::covariance);
    if (Double.isNaN(variance) && set.hasVariances()) {
      throw badInput(
          "The contrast '%s' needs covariances that this fit lacks. %s", name, Batches.RULE);
    }
    double[] bounds =
        set.intervals().around(values[0], variance, form(gradient, used, set::surveyPart));
    return new Contrast(name, values[0], Math.sqrt(variance), bounds[0], bounds[1]);
  }

  private static int position(String contrast, String name, List<String> known) {
    if (!known.contains(name)) {
      throw badInput(
          "The contrast '%s' uses '%s', which is no estimate.%s Names with = or : go in backticks.",
          contrast, name, Words.suggest(name, known));
    }
    if (known.indexOf(name) != known.lastIndexOf(name)) {
      throw badInput("Two estimates are named '%s'. Rename a target or a level.", name);
    }
    return known.indexOf(name);
  }

  // A power of two, so that a difference of estimates has exact derivatives.
  private static double step(EstimateSet set, int q) {
    double size = Math.abs(set.entries().get(q).value());
    return Math.scalb(1.0, Math.getExponent(STEP * (size > 1e-9 ? size : 1)));
  }

  /** Returns the expression at the estimates, and then with each of them moved in turn. */
  private static double[] evaluate(
      String expression, List<String> names, int[] used, EstimateSet set) {
    int rows = 1 + RULE.length * used.length;
    Map<String, Column> columns = new LinkedHashMap<>();
    for (int k = 0; k < used.length; k++) {
      double[] values = Vectors.filled(rows, set.entries().get(used[k]).value());
      for (int point = 0; point < RULE.length; point++) {
        values[1 + k * RULE.length + point] += RULE[point][0] * step(set, used[k]);
      }
      columns.put(names.get(k), new Column.Numeric(values));
    }
    Frame moved = Frame.of(rows, columns).describedAs("the estimates");
    return moved.numbers(Condition.values(OPTION, expression, moved), expression);
  }

  private static double form(double[] gradient, int[] used, Batch.Entry covariance) {
    double sum = 0;
    for (int a = 0; a < used.length; a++) {
      for (int b = 0; b < used.length; b++) {
        sum += gradient[a] * gradient[b] * covariance.of(used[a], used[b]);
      }
    }
    return Math.max(0, sum);
  }
}
