package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Frame;

/**
 * A variable of a model on one frame, with no infinite value.
 *
 * @param name R's spelling
 * @param column numbers, a matrix of them, or a factor. A logical one keeps both its levels even
 *     when one is unused, as in R
 */
record Variable(String name, Column column) implements Serializable {
  static Variable of(Expr expr, Evaluator evaluator, boolean gaps) {
    Column column = evaluator.column(Polynomials.argument(expr));
    Frame frame = evaluator.frame();
    if (!gaps) {
      refuseMissing(expr.text(), column, frame, true);
    }
    if (Polynomials.isCall(expr)) {
      double[] values = frame.numbers(column, expr.text());
      refuseInfinite(expr.text(), values, frame);
      return new Variable(expr.text(), Polynomials.columns(expr, values, evaluator));
    }
    Variable variable = new Variable(expr.text(), column);
    if (variable.factor() == null) {
      Arrays.stream(variable.numbers().columns())
          .forEach(values -> refuseInfinite(expr.text(), values, frame));
    }
    return variable;
  }

  /** Returns its categories; null for numbers. */
  @Nullable Categorical factor() {
    return column instanceof Column.Numeric || column instanceof Column.Matrix
        ? null
        : column.asCategorical();
  }

  /** Returns the columns of one that is no factor. */
  Column.Matrix numbers() {
    return column instanceof Column.Numeric one
        ? new Column.Matrix(new double[][] {one.values()}, List.of(""))
        : (Column.Matrix) column;
  }

  /** Returns the same kind of variable, missing in each of so many rows. */
  Variable missing(int rows) {
    Categorical factor = factor();
    if (factor == null) {
      double[] gaps = Vectors.filled(rows, Double.NaN);
      return new Variable(name, numbers().map(values -> gaps));
    }
    int[] codes = new int[rows];
    Arrays.fill(codes, Column.MISSING);
    return new Variable(name, factor.withCodes(codes));
  }

  /** Returns another frame's values of this variable, with its levels and contrasts. */
  Variable recoded(Column other, Frame frame) {
    Categorical factor = factor();
    if (factor == null) {
      double[][] columns = new Variable(name, other).numbers().columns();
      return new Variable(name, new Column.Matrix(columns, numbers().suffixes()));
    }
    int[] codes = onLevels(name, other.asCategorical(), factor.levels(), frame).codes();
    return new Variable(name, factor.withCodes(codes));
  }

  /** Returns a column on the levels that were learned, which must hold all its values. */
  static Categorical onLevels(String name, Categorical column, List<String> levels, Frame frame) {
    if (!column.levels().equals(levels)
        && !new HashSet<>(levels).containsAll(column.usedLevels())) {
      throw badInput(
          "'%s' has a new level since %s was first read. Keep the data fixed during a fit.",
          name, frame.description());
    }
    return column.withLevels(levels, false);
  }

  /** Refuses gaps. {@code passable} says whether na.pass would accept them. */
  static void refuseMissing(String name, Column column, Frame frame, boolean passable) {
    BitSet gaps = column.gaps();
    if (!gaps.isEmpty()) {
      throw badInput(
          "'%s' is missing in %s%s. Dropping such rows would change the population: %s",
          name,
          frame.place(gaps.nextSetBit(0)),
          gaps.cardinality() > 1 ? " and in " + (gaps.cardinality() - 1) + " more" : "",
          Message.of(
              passable
                  ? "impute the values, leave the variable out, or keep the rows with `na_action ="
                      + " na.pass`."
                  : "a random intercept needs a group in every row, so give them one."));
    }
  }

  static void refuseInfinite(String name, double[] values, Frame frame) {
    for (int i = 0; i < values.length; i++) {
      if (Double.isInfinite(values[i])) {
        throw badInput(
            "'%s' is infinite in %s. Correct the value or change the term.", name, frame.place(i));
      }
    }
  }
}
