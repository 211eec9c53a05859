package org.nonprobj.internal.csv;

import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.nonprobj.internal.table.Spelling;

/** Reads numbers under a decimal point or a decimal comma. NaN stands for "not a number". */
final class Numbers {
  private static final long ROOM_FOR_A_DIGIT = 100_000_000_000_000_000L;
  // Beyond the powers of ten, however many decimals a cell has.
  private static final int NO_EXPONENT = -1000;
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

  /** Says whether a cell is a number under a decimal point or under a comma. */
  static boolean underEitherMark(String cell) {
    return !Double.isNaN(read(cell, '.', true)) || !Double.isNaN(read(cell, ',', true));
  }

  /** Reads any number that is not a code; {@code grouped} allows marks between thousands. */
  static double read(String cell, char mark, boolean grouped) {
    byte[] bytes = cell.getBytes(StandardCharsets.UTF_8);
    double quick = readQuickly(Bytes.withSlack(bytes), 0, bytes.length, mark);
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
  static double readQuickly(byte[] bytes, int start, int end, char mark) {
    // Signs come at random, so they are handled without a branch.
    int minus = (((bytes[start] & 0xff) ^ '-') - 1) >>> 31;
    int first = start + minus;
    if (first >= end) {
      return Double.NaN;
    }
    double value =
        end - first <= Long.BYTES ? inOneWord(bytes, first, end - first, mark) : Double.NaN;
    return (Double.isNaN(value) ? digitByDigit(bytes, first, end, mark) : value) * (1 - 2 * minus);
  }

  // Up to eight digits, or seven and the mark, are read at once.
  private static double inOneWord(byte[] bytes, int first, int length, char mark) {
    long word = (Bytes.word(bytes, first) ^ 0x3030303030303030L) << (Long.SIZE - 8 * length);
    long others = ((word + 0x7676767676767676L) | word) & 0x8080808080808080L;
    int decimals = 0;
    int whole = length;
    if (others != 0) {
      int shift = Long.numberOfTrailingZeros(others) - 7;
      if ((others & (others - 1)) != 0 || ((word >>> shift) & 0xff) != (mark ^ '0')) {
        return Double.NaN;
      }
      word = (word & (-256L << shift)) | ((word & ((1L << shift) - 1)) << 8);
      decimals = 7 - (shift >> 3);
      whole = length - decimals - 1;
    }
    if (whole == 0 || (whole > 1 && bytes[first] == '0')) {
      return Double.NaN;
    }
    long pairs = (word * 10 + (word >>> 8)) & 0x00ff00ff00ff00ffL;
    long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000ffff0000ffffL;
    return (int) (fours * 10_000 + (fours >>> 32)) / POWERS_OF_TEN[decimals];
  }

  private static double digitByDigit(byte[] bytes, int first, int end, char mark) {
    long digits = 0;
    int point = -1;
    int at = first;
    while (at < end) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9 && digits < ROOM_FOR_A_DIGIT) {
        digits = 10 * digits + digit;
      } else if (bytes[at] == mark && point < 0) {
        point = at;
      } else {
        break;
      }
      at++;
    }
    int whole = (point < 0 ? at : point) - first;
    int decimals = (point < 0 ? 0 : at - point - 1) - (at < end ? exponent(bytes, at, end) : 0);
    if (whole == 0
        || (whole > 1 && bytes[first] == '0')
        || Math.abs(decimals) >= POWERS_OF_TEN.length
        || ((point < 0 || decimals < 0) && digits >= LARGEST_EXACT)) {
      return Double.NaN;
    }
    return decimals < 0
        ? (double) digits * POWERS_OF_TEN[-decimals]
        : divide(digits, POWERS_OF_TEN[decimals]);
  }

  private static int exponent(byte[] bytes, int from, int end) {
    int at = from + 1;
    boolean negative = at < end && bytes[at] == '-';
    at += negative || (at < end && bytes[at] == '+') ? 1 : 0;
    if ((bytes[from] | ' ') != 'e' || at == end || end - at > 3) {
      return NO_EXPONENT;
    }
    int exponent = 0;
    for (; at < end; at++) {
      if (bytes[at] < '0' || bytes[at] > '9') {
        return NO_EXPONENT;
      }
      exponent = 10 * exponent + bytes[at] - '0';
    }
    return negative ? -exponent : exponent;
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
