package org.nonprobj.internal.report;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nonprobj.Contrast;
import org.nonprobj.internal.contrast.DeltaMethod;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * A contrast, with what decides how people see it.
 *
 * @param rows the means that it is made of
 * @param inPoints whether it is a sum or difference of shares
 */
public record NamedContrast(Contrast contrast, List<Row> rows, boolean inPoints) {
  private static final String OPTION = "contrast";
  private static final double STEP = 0x1p-7;
  private static final double NOISE = 1e-10;

  static NamedContrast of(String name, String expression, Results results) {
    Contrast contrast = DeltaMethod.of(name, expression, results, Results.MEAN);
    List<Row> rows =
        Formula.columnsIn(OPTION, expression).stream()
            .map(each -> results.row(Results.MEAN, each))
            .toList();
    boolean shares = rows.stream().allMatch(row -> row.support().share());
    return new NamedContrast(contrast, rows, shares && keepsTheUnit(expression, rows));
  }

  boolean hidden(TableOptions options) {
    return rows.stream().anyMatch(options::hides);
  }

  /** Returns the estimate, the SE and the bounds, each times a unit. */
  List<Cell> cells(double unit, TableOptions options) {
    double[] numbers = {
      contrast.estimate(), contrast.se(), contrast.lowerBound(), contrast.upperBound()
    };
    return Cell.unless(
        hidden(options), Cell.rounded(unit * contrast.se(), Vectors.scaled(numbers, unit)));
  }

  /**
   * Says whether an expression is linear, with the slopes of a sum, a difference or an average. The
   * lead of one of two answers, a - (1 - a), has slopes of 2. A score or 100 * (a - b) has others.
   */
  private static boolean keepsTheUnit(String expression, List<Row> rows) {
    // The points are the estimates, each of them moved, and all moved by different amounts.
    int n = rows.size();
    Map<String, Column> columns = new LinkedHashMap<>();
    double[] moves = Vectors.of(n, k -> STEP * Math.sqrt(k + 2.0));
    for (int k = 0; k < n; k++) {
      double[] values = Vectors.filled(n + 2, rows.get(k).value());
      values[1 + k] += STEP;
      values[1 + n] += moves[k];
      columns.put(rows.get(k).name(), new Column.Numeric(values));
    }
    Frame points = Frame.of(n + 2, columns);
    double[] at = points.numbers(Condition.values(OPTION, expression, points), expression);
    double[] slopes = Vectors.of(n, k -> (at[1 + k] - at[0]) / STEP);
    return Math.abs(at[1 + n] - at[0] - Vectors.dot(slopes, moves)) < NOISE
        && (Arrays.stream(slopes).allMatch(slope -> Math.abs(slope) < 1 + NOISE)
            || Arrays.stream(slopes).allMatch(slope -> Math.abs(Math.abs(slope) - 2) < NOISE));
  }
}
