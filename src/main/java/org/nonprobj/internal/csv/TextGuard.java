package org.nonprobj.internal.csv;

import java.util.regex.Pattern;
import org.nonprobj.internal.table.Spelling;

/**
 * The apostrophe that keeps text from being taken for a formula or for a gap. Writing adds it, and
 * reading takes it off.
 */
public final class TextGuard {
  private static final Pattern APOSTROPHES = Pattern.compile("^'++");

  private TextGuard() {}

  /** Says whether text needs it: a spreadsheet would run it, or reading would shorten it. */
  public static boolean isNeeded(String text) {
    String visible = text.strip();
    return (startsAFormula(visible) && Double.isNaN(Spelling.number(visible)))
        || !removed(visible).equals(visible);
  }

  /** Says whether text would usually be read as missing. */
  public static boolean spellsGap(String text) {
    return !text.isEmpty() && ReadOptions.DEFAULTS.isMissing(text);
  }

  /** Returns text with it, where it is needed. */
  static String added(String text) {
    return isNeeded(text) ? "'" + text : text;
  }

  /** Returns a cell without it. */
  static String removed(String cell) {
    if (!cell.startsWith("'")) {
      return cell;
    }
    String text = APOSTROPHES.matcher(cell).replaceFirst("").strip();
    return startsAFormula(text) || spellsGap(text) ? cell.substring(1).strip() : cell;
  }

  private static boolean startsAFormula(String text) {
    return !text.isEmpty() && "=+-@".indexOf(text.charAt(0)) >= 0;
  }
}
