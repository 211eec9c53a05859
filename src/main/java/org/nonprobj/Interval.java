package org.nonprobj;

import java.util.Locale;

/** How a standard error becomes a confidence interval. */
public enum Interval {
  /** The estimate, plus and minus a normal quantile times its standard error. */
  NORMAL,
  /**
   * Student's t on the design's degrees of freedom, and Korn and Graubard's interval for shares.
   */
  ADJUSTED;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
