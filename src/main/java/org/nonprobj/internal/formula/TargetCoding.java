package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Levels;
import org.nonprobj.internal.table.Spelling;

/**
 * How one target is read from rows of the sample.
 *
 * @param levels none for a number
 * @param answers the levels, among any labelled answers that nobody chose
 */
public record TargetCoding(
    Expr expr, List<String> levels, List<String> answers, Evaluator.Lessons lessons)
    implements Serializable {
  /** Learns the left side's summands, or the right side's when there is no left. */
  public static List<TargetCoding> of(Formula formula, Samples samples, Run run) {
    Evaluator evaluator = Functions.learning(samples.sample(), samples.whole());
    List<TargetCoding> codings = new ArrayList<>();
    for (Expr expr : formula.targets()) {
      List<String> levels = List.of();
      List<String> answers = levels;
      if (evaluator.column(expr) instanceof Categorical text) {
        levels = levels(expr, text);
        answers = UnchosenLevels.added(expr, text.levels(), levels, samples.sample());
      }
      if (levels.size() == 2 && isDoubtful(levels)) {
        run.warn(
            "counted_level",
            "The estimate of '%s' is the share of '%s', not of '%s'. Which of these counts differs"
                + " between R, its locales and files: name the level, as in I(%s == %s).",
            expr.label(),
            levels.get(1),
            levels.get(0),
            expr.text(),
            Expr.Literal.of(levels.get(Spelling.truth(levels.get(0)) == 1 ? 0 : 1)).text());
      }
      codings.add(new TargetCoding(expr, levels, answers, evaluator.lessons()));
    }
    return codings;
  }

  private static List<String> levels(Expr expr, Categorical text) {
    List<String> levels = text.levels().size() > 2 ? text.usedLevels() : text.levels();
    if (levels.size() != 2 && text.asLogical() != null) {
      return List.of();
    }
    if (levels.size() < 2) {
      throw badInput(
          "The target '%s' has only the level %s in the rows used, and a share needs two levels."
              + " Leave it out, or if its blanks mean 'not ticked', estimate I(!is.na(%s)).",
          expr.label(), levels, expr.text());
    }
    if (levels.size() > Target.MOST_LEVELS) {
      throw badInput(
          "The target '%s' has %s levels, and the limit is %s, so it is likely an identifier or"
              + " free text. Leave it out, or merge its levels.",
          expr.label(), levels.size(), Target.MOST_LEVELS);
    }
    // Which level counts must not depend on R's locale.
    return text.text() ? Levels.sorted(levels) : levels;
  }

  // R sorts text by its locale, and a file's yes is counted wherever it sorts. Any other order is
  // the user's own.
  private static boolean isDoubtful(List<String> levels) {
    boolean english = Levels.sorted(levels).equals(levels);
    boolean bytes = levels.get(0).compareTo(levels.get(1)) < 0;
    int first = Spelling.truth(levels.get(0));
    return first + Spelling.truth(levels.get(1)) == 1
        ? !(english && bytes && first == 0)
        : english && !bytes;
  }

  /** Returns the target in some of the sample's rows. NaN is missing. */
  public Target apply(Frame chunk) {
    Column column = lessons.on(chunk).column(expr);
    double[] values =
        levels.isEmpty()
            ? chunk.numbers(column, expr.label())
            : Variable.onLevels(expr.text(), column.asCategorical(), levels, chunk)
                .byLevel(levels::indexOf);
    Variable.refuseInfinite(expr.label(), values, chunk);
    return new Target(expr.label(), values, levels, -1, answers, null);
  }
}
