package org.nonprobj.internal.report;

import java.util.function.Function;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.plan.Choice;

/**
 * What the tables for people hide, and how they test. Neither changes an estimate.
 *
 * @param leastBase the fewest respondents whose figures are shown; negative until {@link #on}
 *     settles the default
 * @param holm whether letters and signs have Holm's correction
 */
public record TableOptions(int leastBase, boolean holm) {
  public static final int USUAL_LEAST_BASE = 10;
  public static final TableOptions DEFAULTS = new TableOptions(-1, false);

  /** For programs, which get every number. */
  public static final TableOptions SHOW_ALL = new TableOptions(0, false);

  private static final Option<Integer> LEAST_BASE =
      Option.whole("least_base", USUAL_LEAST_BASE, 0, Integer.MAX_VALUE, "0 shows every figure");
  private static final Option<Boolean> HOLM = Option.flag("holm", false, "");

  /** Returns a copy with the option of this name read from text, and checked. */
  public TableOptions with(String name, String text) {
    return switch (name) {
      case "least_base" -> new TableOptions(LEAST_BASE.parse(text), holm);
      case "holm" -> new TableOptions(leastBase, HOLM.parse(text));
      default -> throw new IllegalArgumentException(name);
    };
  }

  /**
   * Settles the default. Small areas borrow from each other, and are meant for groups of few rows.
   */
  TableOptions on(Fitted fitted) {
    int usual = fitted.plan().has(Choice.MULTILEVEL) ? 0 : USUAL_LEAST_BASE;
    return leastBase < 0 ? new TableOptions(usual, holm) : this;
  }

  boolean hides(Row row) {
    return row.support().answers() < leastBase;
  }

  /** Adds a note to a table in which something is hidden. */
  Grid noted(Grid grid, Function<Message, String> spelling) {
    if (grid.has(Cell::isHidden)) {
      String note =
          "%s Hidden, as it rests on a base of fewer than %s respondents. `least_base = 0` shows"
              + " every figure.";
      grid.notes().add(spelling.apply(Message.of(note, Cell.HIDDEN.text(), leastBase)));
    }
    return grid;
  }
}
