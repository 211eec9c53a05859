package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Frame;

/** A variable of a model on one frame, with no infinite value. */
sealed interface Variable extends Serializable {
  /** Returns R's spelling of the variable. */
  String name();

  /** Returns the same kind of variable, missing in each of so many rows. */
  Variable missing(int rows);

  /** Returns the variable, or the first column of a polynomial. */
  Column column();

  /** One numeric column, or the several of a polynomial. */
  record Numbers(String name, double[][] columns) implements Variable {
    @Override
    public Numbers missing(int rows) {
      double[][] gaps = new double[columns.length][];
      Arrays.fill(gaps, Vectors.filled(rows, Double.NaN));
      return new Numbers(name, gaps);
    }

    @Override
    public Column column() {
      return new Column.Numeric(columns[0]);
    }
  }

  /** A factor. A logical variable keeps both its levels even when one is unused, as in R. */
  record Factor(String name, Categorical column, boolean logical) implements Variable {
    @Override
    public Factor missing(int rows) {
      int[] codes = new int[rows];
      Arrays.fill(codes, Column.MISSING);
      return new Factor(name, new Categorical(codes, column.levels(), column.ordered()), logical);
    }

    /** Returns another frame's factor on the levels of this one. */
    Factor recoded(Factor other, Frame frame) {
      return new Factor(
          name, onLevels(name, other.column, column.levels(), column.ordered(), frame), logical);
    }
  }

  static Variable of(Expr expr, Evaluator evaluator, boolean gaps) {
    boolean polynomial = Polynomials.isCall(expr);
    Column column = evaluator.column(polynomial ? Polynomials.argument(expr) : expr);
    Frame frame = evaluator.frame();
    if (!gaps) {
      refuseMissing(expr.text(), column, frame, true);
    }
    if (!polynomial && !(column instanceof Column.Numeric)) {
      return new Factor(expr.text(), column.asCategorical(), column instanceof Column.Logical);
    }
    double[] values = frame.numbers(column, expr.text());
    refuseInfinite(expr.text(), values, frame);
    return new Numbers(
        expr.text(),
        polynomial ? Polynomials.columns(expr, values, evaluator) : new double[][] {values});
  }

  /** Returns a column on the levels that were learned, which must hold all its values. */
  static Categorical onLevels(
      String name, Categorical column, List<String> levels, boolean ordered, Frame frame) {
    if (!column.levels().equals(levels)
        && !new HashSet<>(levels).containsAll(column.usedLevels())) {
      throw badInput(
          "'%s' has a new level since %s was first read. Keep the data fixed during a fit.",
          name, frame.description());
    }
    return column.withLevels(levels, ordered);
  }

  default void refuseEmpty(Frame frame) {
    if (IntStream.range(0, frame.rows()).allMatch(column()::isMissing)) {
      throw badInput(
          "'%s' is missing in every row of %s. Fill it in, or leave it out.",
          name(), frame.description());
    }
  }

  /** Refuses gaps. {@code passable} says whether na.pass would accept them. */
  static void refuseMissing(String name, Column column, Frame frame, boolean passable) {
    int[] missing = IntStream.range(0, column.size()).filter(column::isMissing).toArray();
    if (missing.length > 0) {
      throw badInput(
          "'%s' is missing in %s%s. Dropping such rows would change the population: %s",
          name,
          frame.place(missing[0]),
          missing.length > 1 ? " and in " + (missing.length - 1) + " more" : "",
          passable
              ? Message.of(
                  "impute the values, leave the variable out, or keep the rows with `na_action ="
                      + " na.pass`.")
              : "a random intercept needs a group in every row, so give them one.");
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
