package org.nonprobj.internal.formula;

import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** A variable of a model on one frame, with no missing or infinite value. */
sealed interface Variable {
  /** Returns R's spelling of the variable. */
  String name();

  /** One numeric column, or the several of a polynomial. */
  record Numbers(String name, double[][] columns) implements Variable {}

  /** A factor. A logical variable keeps both its levels even when one is unused, as in R. */
  record Factor(String name, Column.Categorical column, boolean logical) implements Variable {}

  static Variable of(Expr expr, Evaluator evaluator) {
    boolean polynomial = Polynomials.isCall(expr);
    Column column = evaluator.column(polynomial ? Polynomials.argument(expr) : expr);
    Frame frame = evaluator.frame();
    refuseMissing(expr.text(), column, frame);
    if (!polynomial && !(column instanceof Column.Numeric)) {
      return new Factor(expr.text(), column.asCategorical(), column instanceof Column.Logical);
    }
    double[] values = frame.numbers(column, expr.text());
    refuseInfinite(expr.text(), values, frame);
    return new Numbers(
        expr.text(),
        polynomial ? Polynomials.columns(expr, values, evaluator) : new double[][] {values});
  }

  static void refuseMissing(String name, Column column, Frame frame) {
    int[] missing = IntStream.range(0, column.size()).filter(column::isMissing).toArray();
    if (missing.length > 0) {
      throw new BadInputException(
          "%s is missing in %s%s. Dropping such rows would change the population:"
                  .formatted(
                      Words.quote(name),
                      frame.place(missing[0]),
                      missing.length > 1 ? " and in " + (missing.length - 1) + " more" : "")
              + " impute the values, or leave the variable out.");
    }
  }

  static void refuseInfinite(String name, double[] values, Frame frame) {
    for (int i = 0; i < values.length; i++) {
      if (Double.isInfinite(values[i])) {
        throw new BadInputException(
            "%s is infinite in %s. Correct the value or change the term."
                .formatted(Words.quote(name), frame.place(i)));
      }
    }
  }
}
