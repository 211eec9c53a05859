package org.nonprobj.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Rounds numbers for people to what their standard errors support. */
final class Rounding {
  /** An SE below this share of its estimate is arithmetic noise, as when calibration fixes it. */
  private static final double NOISE = 1e-9;

  private static final double NOISE_AROUND_ZERO = 1e-14;
  private static final int DIGITS_WITHOUT_SE = 4;

  private Rounding() {}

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
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString()
        : "NA";
  }

  private static int place(double size, int digits) {
    BigDecimal rounded = new BigDecimal(size, new MathContext(digits));
    return digits - rounded.precision() + rounded.scale();
  }
}
