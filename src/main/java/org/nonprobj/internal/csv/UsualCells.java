package org.nonprobj.internal.csv;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** What one column holds in rows that are taken to be data. */
final class UsualCells {
  private static final Pattern MOMENT =
      Pattern.compile("\\d{1,4}([-/.])\\d\\d?\\1\\d[-+\\d.: TZAPM]*+|\\d++:\\d\\d[\\d.: APM]*+");
  private static final int FAR = 3;

  private final Set<String> seen = new HashSet<>();
  private int figures;
  private int words;
  private int mostDecimals;
  private boolean digits = true;
  private double largest;
  private int mostSpaces;

  void add(String cell) {
    if (!seen.add(cell) || isGap(cell)) {
      return;
    }
    double number = number(cell);
    if (!Double.isNaN(number)) {
      figures++;
      mostDecimals = Math.max(mostDecimals, decimals(cell, number));
      largest = Math.max(largest, Math.abs(number));
    } else if (isFigure(cell)) {
      figures++;
    } else {
      words++;
      digits &= hasDigit(cell);
      mostSpaces = Math.max(mostSpaces, spaces(cell));
    }
  }

  static boolean isGap(String cell) {
    return ReadOptions.DEFAULTS.isMissingNumber(cell);
  }

  /** Says whether a cell is a number, a date or a time. */
  static boolean isFigure(String cell) {
    return hasDigit(cell)
        && (!Double.isNaN(number(cell))
            || Numbers.isCode(cell)
            || Numbers.hasUnit(cell)
            || MOMENT.matcher(cell).matches());
  }

  /** Says whether no row leaves the column empty. */
  boolean always() {
    return !seen.contains("");
  }

  boolean holdsFigures() {
    return figures > 2 * words;
  }

  boolean isEmpty() {
    return figures + words == 0;
  }

  boolean has(String cell) {
    return seen.contains(cell);
  }

  /** Says whether text stands among figures, or is a word among codes or a sentence among words. */
  boolean isOddText(String cell) {
    return holdsFigures()
        || (!isEmpty() && ((digits && !hasDigit(cell)) || spaces(cell) > mostSpaces + 1));
  }

  /** Says whether a number is far finer than the others, as a mean is, or far larger, as a sum. */
  boolean isOddNumber(String cell) {
    double number = has(cell) ? Double.NaN : number(cell);
    return !Double.isNaN(number)
        && (decimals(cell, number) > (mostDecimals == 0 ? 0 : mostDecimals + FAR)
            || Math.abs(number) > FAR * largest);
  }

  private static int decimals(String cell, double number) {
    int mark = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
    return number == Math.rint(number) ? 0 : cell.length() - 1 - mark;
  }

  private static double number(String cell) {
    if (!hasDigit(cell)) {
      return Double.NaN;
    }
    double point = Numbers.read(cell, '.', true);
    return Double.isNaN(point) ? Numbers.read(cell, ',', true) : point;
  }

  static boolean hasDigit(String cell) {
    for (int at = 0; at < cell.length(); at++) {
      if (Character.isDigit(cell.charAt(at))) {
        return true;
      }
    }
    return false;
  }

  private static int spaces(String cell) {
    return cell.length() - cell.replace(" ", "").length();
  }
}
