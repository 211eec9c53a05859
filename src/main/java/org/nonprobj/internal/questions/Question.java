package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import org.nonprobj.internal.problem.Target;

/**
 * How the estimates of one question, or of one item of a grid, make a table.
 *
 * @param grid the title of its grid; else empty
 * @param base who was asked, in words
 */
public record Question(String name, String title, String grid, String base, List<Line> lines) {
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
