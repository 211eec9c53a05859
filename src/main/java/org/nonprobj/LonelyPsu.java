package org.nonprobj;

import java.util.Locale;

/** What a stratum with one PSU adds to the variance, as {@code survey.lonely.psu} in R. */
public enum LonelyPsu {
  /** It is an error. */
  FAIL,
  /** Nothing. */
  REMOVE,
  /** Nothing: the PSU was certain to be drawn. */
  CERTAINTY,
  /** Its square, not centred: {@code adjust} in {@code survey} 4.1. */
  ADJUST,
  /** The average of the other strata. */
  AVERAGE,
  /**
   * Its squared deviation from the mean of all PSUs, at a later stage those of its cluster: {@code
   * adjust} in {@code survey} 4.5.
   */
  ADJUST_MEAN;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
