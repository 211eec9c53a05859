package org.nonprobj.internal.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.nonprobj.internal.table.Spelling;

/** Rounds numbers for people to what their standard errors support. */
final class Rounding {
  /** An SE below this share of its estimate is arithmetic noise, as when calibration fixes it. */
  private static final double NOISE = 1e-9;

  private static final double NOISE_AROUND_ZERO = 1e-14;
  private static final double NOISE_IN_A_COLUMN = 1e-12;
  private static final int DIGITS_WITHOUT_SE = 4;

  private Rounding() {}

  /** Writes a number with at most seven significant digits. */
  static String brief(double value) {
    return Double.isFinite(value)
        ? Spelling.label(new BigDecimal(value, new MathContext(7)).doubleValue())
        : "NA";
  }

  /** Returns what writes the numbers of one column: the largest to 7 digits, the smallest to 5. */
  static DoubleFunction<String> alike(DoubleStream column) {
    DoubleSummaryStatistics sizes =
        column.map(Math::abs).filter(size -> size > NOISE_IN_A_COLUMN).summaryStatistics();
    double needed =
        Math.max(
            6 - Math.floor(Math.log10(sizes.getMax())), 4 - Math.floor(Math.log10(sizes.getMin())));
    int decimals = sizes.getCount() == 0 ? 4 : (int) Math.max(0, Math.min(7, needed));
    return value -> {
      if (Math.abs(value) > NOISE_IN_A_COLUMN && Math.abs(value) < 1e-5) {
        return String.format(Locale.ROOT, "%.3e", value);
      }
      return Math.abs(value) < 1e15 ? fixed(value, decimals) : brief(value);
    };
  }

  /**
   * Writes a value to the place of its SE's second digit: 0.7039 for an SE of 0.0045. Without an SE
   * it keeps four digits and the whole part. NaN is "NA".
   */
  static String to(double value, double se) {
    return fixed(value, decimals(value, se, 2));
  }

  /** Returns the decimals that reach this many digits of the SE; negative for tens and above. */
  static int decimals(double value, double se, int digits) {
    if (Double.isFinite(se) && se > NOISE_AROUND_ZERO && !(se < NOISE * Math.abs(value))) {
      return place(se, digits);
    }
    return Double.isFinite(value) && Math.abs(value) > NOISE_AROUND_ZERO
        ? Math.max(0, place(value, DIGITS_WITHOUT_SE))
        : 0;
  }

  /** Writes a value with these decimals, or rounds it to tens and above if they are negative. */
  static String fixed(double value, int decimals) {
    // Only near a half do the decimal digits matter, and finding them is slow.
    double scaled = value * Math.pow(10, decimals);
    if (Math.abs(scaled) < 1e9 && Math.abs(scaled - Math.rint(scaled)) < 0.499) {
      return BigDecimal.valueOf(Math.round(scaled), decimals).toPlainString();
    }
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString()
        : "NA";
  }

  private static int place(double size, int digits) {
    BigDecimal rounded = new BigDecimal(size, new MathContext(digits));
    return digits - rounded.precision() + rounded.scale();
  }
}
