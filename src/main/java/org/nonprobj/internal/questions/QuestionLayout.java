package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.problem.Target;

/**
 * How the estimates of one question, or of one item of a grid, make a table.
 *
 * @param grid the one that it is an item of, if any
 * @param base who was asked, in words
 */
public record QuestionLayout(
    String name, String title, @Nullable Grid grid, String base, List<Line> lines) {
  /** A row of the table whose items make one table together. */
  public record Grid(String name, String title, String base) {}

  /** What a line of the table is. */
  public enum Role {
    ANSWER,
    NET,
    MEAN
  }

  /** One line, with the name of its estimate. */
  public record Line(String target, String label, Role role) {}

  static void checkCount(int answers) {
    if (answers > Target.MOST_LEVELS) {
      throw badInput(
          "It has %s answers, and the limit is %s, so it is likely an identifier, a quantity or"
              + " free text. Remove the row, or choose the type 'number'.",
          answers, Target.MOST_LEVELS);
    }
  }
}
