package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.nonprobj.Family;
import org.nonprobj.internal.formula.Expr;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * The target cbind(yes, no) of grouped binomial data, as two rows for each of the sample's.
 *
 * @param target 1 in the first of them, and 0 in the second
 * @param frequencies the two counts, which multiply any case weights
 */
record TwoCounts(Frame rows, Target target, double[] frequencies) {
  private static boolean is(Expr target) {
    return !(target instanceof Expr.Name) && target.text().startsWith("cbind(");
  }

  /** Returns what is evaluated for a target. R gives its two counts as one matrix. */
  static List<Expr> variables(Expr target) {
    return is(target) && target instanceof Expr.Call ? target.parts() : List.of(target);
  }

  /** Says whether the target has this form, and refuses it where it could mean something else. */
  static boolean asked(Formulas formulas, Family family) {
    List<Expr> targets = formulas.targets() == null ? List.of() : formulas.targets().targets();
    if (targets.stream().noneMatch(TwoCounts::is)) {
      return false;
    }
    if (targets.size() > 1) {
      throw badInput(
          "cbind(yes, no) says how many units each row has, so it must be the only target. Fit the"
              + " others apart.");
    }
    if (!formulas.outcomes().isEmpty() && family != Family.BINOMIAL) {
      throw badInput(
          "'%s' is read as the counts of yes and no, which needs `family_outcome = \"binomial\"`."
              + " For two targets, join them with +.",
          targets.get(0).text());
    }
    return true;
  }

  static TwoCounts of(Formulas formulas, Frame kept) {
    String name = Objects.requireNonNull(formulas.targets()).targetNames().get(0);
    List<double[]> counts = new ArrayList<>();
    for (Expr variable : formulas.targetVariables()) {
      Column values = Formula.values(variable, kept);
      counts.addAll(
          values instanceof Column.Matrix both
              ? List.of(both.columns())
              : List.of(kept.numbers(values, variable.label())));
    }
    if (counts.size() != 2) {
      throw badInput("'%s' must have two counts: those who said yes, and the rest.", name);
    }
    Frame rows = kept.selectRows(IntStream.range(0, 2 * kept.rows()).map(i -> i / 2).toArray());
    double[] frequencies = Vectors.of(rows.rows(), i -> counts.get(i % 2)[i / 2]);
    for (int i = 0; i < frequencies.length; i++) {
      if (!(frequencies[i] >= 0 && frequencies[i] % 1 == 0)) {
        throw badInput(
            "'%s' must be whole counts from 0 up, but %s has %s. Correct the count, or leave the"
                + " row out with `subset`.",
            name,
            rows.place(i),
            Double.isNaN(frequencies[i]) ? "none" : Words.number(frequencies[i]));
      }
    }
    return new TwoCounts(
        rows, new Target(name, Vectors.of(rows.rows(), i -> 1 - i % 2)), frequencies);
  }
}
