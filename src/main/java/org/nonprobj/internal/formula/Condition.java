package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** A condition or another expression on rows, in R's notation. */
public final class Condition {
  private Condition() {}

  /**
   * Returns the rows where the condition is TRUE. As in R's {@code subset}, NA counts as FALSE.
   *
   * @param option the argument that holds the condition, for messages
   */
  public static int[] rows(String option, String text, Frame frame) {
    Parser.Sides sides = Parser.parse(option, text);
    Column column = Functions.learning(frame, null).column(sides.right());
    Column.Logical logical = CommonTypes.logical(column);
    if (sides.left() != null || logical == null) {
      throw badInput(
          "`%s` must be TRUE or FALSE for each row of %s, as 'age >= 18' is, and '%s' is not.",
          option, frame.description(), text);
    }
    return Vectors.which(frame.rows(), i -> logical.codes()[i] == 1);
  }

  /**
   * Warns of what a condition makes of gaps and of labelled codes, and of doubts about its columns.
   *
   * @param frame any rows that include those which meet it
   * @param whole those rows, when the frame does not hold them
   */
  public static void review(
      String option, String text, Frame frame, @Nullable WholeSample whole, Run run) {
    Expr condition = Parser.parse(option, text).right();
    for (String name : Formula.columns(List.of(condition), frame)) {
      frame.notes(name).warnings().forEach(run::warn);
      new LabelledUse(frame, name, run).review(condition, false);
    }
    HiddenGaps.find(condition, frame, whole, option).forEach(run::warn);
  }

  /** Returns 0 for each row of the one survey that meets a condition on the sample, and else -1. */
  public static int[] inSurvey(String option, String text, Samples samples, Run run) {
    Samples withGaps =
        new Samples(
            samples.sample(), samples.surveys(), null, Set.of(), false, true, null, samples.rows());
    Formula formula = Formula.oneSided(option, "~ I((" + text + ") & TRUE)");
    Domains met = GroupCoding.domains(formula, withGaps, true, run).domains();
    int yes = met.labels().indexOf("TRUE");
    return IntStream.of(Objects.requireNonNull(met.referenceCodes()))
        .map(k -> k == yes ? 0 : -1)
        .toArray();
  }

  /** Returns the warnings on an expression whose values become a column. */
  public static List<Notice> doubts(String option, String text, Frame frame) {
    return HiddenGaps.find(Parser.parse(option, text).right(), frame, null, "");
  }

  /** Says whether the condition on a row depends on other rows. */
  public static boolean readsOtherRows(String option, String text) {
    return Parser.parse(option, text).right().calls("scale");
  }

  /** Returns the value in each row of an expression of any type. */
  public static Column values(String option, String text, Frame frame) {
    Parser.Sides sides = Parser.parse(option, text);
    if (sides.tilde()) {
      throw badInput(
          "`%s` must be an expression without a tilde, such as 'age >= 65', not '%s'.",
          option, text);
    }
    return Functions.learning(frame, null).column(sides.right());
  }
}
