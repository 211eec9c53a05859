package org.nonprobj.internal.csv;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.nonprobj.internal.table.Spelling;

/** Reads numbers under a decimal point or a decimal comma. NaN stands for "not a number". */
final class Numbers {
  private static final int MOST_DIGITS = 18;
  private static final long LARGEST_EXACT = 1L << 53;
  private static final double[] POWERS_OF_TEN =
      IntStream.rangeClosed(0, 22).mapToDouble(k -> Double.parseDouble("1e" + k)).toArray();
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?(?:inf|infinity|∞)");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([,.'’\\h])\\d{3}(?:\\1\\d{3}){0,5}(?:[.,]\\d++)?");
  private static final Pattern CODE = Pattern.compile("0\\d[\\d.]*+|\\d{16,}+");
  private static final Pattern WITH_UNIT =
      Pattern.compile("-?\\p{Sc}\\h?-?\\d[\\d.,\\h]*+|-?\\d[\\d.,\\h]*+[%\\p{Sc}]");

  private Numbers() {}

  /** Says whether digits are a code, which a number would change: 02, or a long identifier. */
  static boolean isCode(String cell) {
    return CODE.matcher(cell).matches()
        && (cell.charAt(0) == '0' || Double.parseDouble(cell) >= LARGEST_EXACT);
  }

  /** Says whether a cell is a number with a percent or currency sign. */
  static boolean hasUnit(String cell) {
    return WITH_UNIT.matcher(cell).matches();
  }

  /** Reads any number that is not a code; {@code grouped} allows marks between thousands. */
  static double read(String cell, char mark, boolean grouped) {
    double quick = readQuickly(cell.toCharArray(), 0, cell.length(), mark);
    if (!Double.isNaN(quick) || isCode(cell)) {
      return quick;
    }
    String text = cell.replace('\u2212', '-');
    if (INFINITY.matcher(text).matches()) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    Matcher groups = GROUPED.matcher(text);
    if (grouped && groups.matches() && groups.group(1).charAt(0) != mark) {
      text = text.replace(groups.group(1), "");
    }
    return mark == ',' && text.contains(".")
        ? Double.NaN
        : Spelling.number(text.replace(mark, '.'));
  }

  /**
   * Reads the usual forms without allocating, correctly rounded. NaN leaves it to {@link #read}.
   */
  static double readQuickly(char[] chars, int start, int end, char mark) {
    boolean negative = start < end && chars[start] == '-';
    int first = negative ? start + 1 : start;
    long digits = 0;
    int significant = 0;
    int point = -1;
    for (int at = first; at < end; at++) {
      int digit = chars[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
        significant += digits == 0 ? 0 : 1;
        if (significant > MOST_DIGITS) {
          return Double.NaN;
        }
      } else if (chars[at] == mark && point < 0) {
        point = at;
      } else {
        return Double.NaN;
      }
    }
    int whole = (point < 0 ? end : point) - first;
    int decimals = point < 0 ? 0 : end - point - 1;
    if (whole == 0
        || (whole > 1 && chars[first] == '0')
        || decimals >= POWERS_OF_TEN.length
        || (point < 0 && digits >= LARGEST_EXACT)) {
      return Double.NaN;
    }
    double value = divide(digits, POWERS_OF_TEN[decimals]);
    return negative ? -value : value;
  }

  // Past 2^53 the digits take two doubles. The sum is kept only when it is clear of a rounding tie.
  private static double divide(long digits, double power) {
    double high = (double) digits;
    double quotient = high / power;
    if (digits < LARGEST_EXACT) {
      return quotient;
    }
    double rest = (Math.fma(-quotient, power, high) + (double) (digits - (long) high)) / power;
    double slack = 1e-9 * Math.ulp(quotient);
    double value = quotient + (rest + slack);
    return value == quotient + (rest - slack) ? value : Double.NaN;
  }
}
