package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.formula.ConditionWords;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.formula.WeightedRows;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.table.Frame;

/**
 * Who was asked a question.
 *
 * @param rows the position in the data of each row in use
 * @param inside those of them that are in the base, counted among the rows in use
 * @param base null for everyone
 * @param words such as "those where age is at least 18"
 */
record BaseRows(int[] rows, BitSet inside, Target.@Nullable Base base, String words) {

  /** Reads a condition, which is empty for everyone. */
  static BaseRows of(String condition, Frame data, Samples samples, boolean modelled, Run run) {
    Frame sample = samples.sample();
    int[] rows = IntStream.range(0, sample.rows()).map(i -> sample.rowNumber(i) - 1).toArray();
    BitSet inside = new BitSet();
    if (condition.isEmpty()) {
      inside.set(0, rows.length);
      return new BaseRows(rows, inside, null, "everyone");
    }
    IntStream.of(Condition.rows("base", condition, sample)).forEach(inside::set);
    if (inside.isEmpty()) {
      throw badInput(
          "Its base '%s' is empty: none of the rows in use meets it. Correct the base, or remove"
              + " the row.",
          condition);
    }
    Condition.review("base", condition, sample, null, run);
    return new BaseRows(
        rows,
        inside,
        new Target.Base(modelled ? inSurvey(condition, samples, run) : null),
        "those where " + ConditionWords.of(condition, data));
  }

  private static int[] inSurvey(String condition, Samples samples, Run run) {
    WeightedRows survey = samples.surveys().get(0);
    for (String column : Formula.columnsIn("base", condition)) {
      if (samples.sample().has(column) && !survey.answers(column)) {
        throw badInput(
            "A model is averaged over the population's base, but %s lacks '%s', which the base"
                + " reads. Add it there, or weight with `selection` in place of `outcome`.",
            survey.frame().description(), column);
      }
    }
    int[] codes = Condition.inSurvey("base", condition, samples, run);
    if (IntStream.of(codes).allMatch(code -> code < 0)) {
      throw badInput(
          "Its base '%s' is empty in %s. Code its columns the same way in both samples.",
          condition, survey.frame().description());
    }
    return codes;
  }

  /** Returns values of the data's rows on the rows in use, marked outside the base. */
  double[] values(IntToDoubleFunction ofRow) {
    return Vectors.of(
        rows.length, i -> inside.get(i) ? ofRow.applyAsDouble(rows[i]) : Target.UNASKED);
  }

  /** Returns the data's rows that are in use and inside the base, or outside it. */
  IntStream rows(boolean asked) {
    return IntStream.range(0, rows.length).filter(i -> inside.get(i) == asked).map(i -> rows[i]);
  }
}
