package org.nonprobj;

/** What a stratum with one PSU adds to the variance, as {@code survey.lonely.psu} in R. */
public enum LonelyPsu {
  /** It is an error. */
  FAIL("fail"),
  /** Nothing. */
  REMOVE("remove"),
  /** Nothing: the PSU was certain to be drawn. */
  CERTAINTY("certainty"),
  /** Its square, not centred: {@code adjust} in {@code survey} 4.1. */
  ADJUST("adjust"),
  /** The average of the other strata. */
  AVERAGE("average"),
  /**
   * Its squared deviation from the mean of all PSUs, at a later stage those of its cluster: {@code
   * adjust} in {@code survey} 4.5.
   */
  ADJUST_MEAN("adjust_mean");

  private final String label;

  LonelyPsu(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
