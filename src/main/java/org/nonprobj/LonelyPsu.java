package org.nonprobj;

/** What a stratum with one PSU adds to the variance, as {@code survey.lonely.psu} in R. */
public enum LonelyPsu {
  /** It is an error. */
  FAIL("fail"),
  /** Nothing. */
  REMOVE("remove"),
  /** Nothing: the PSU was certain to be drawn. */
  CERTAINTY("certainty"),
  /** Its square, not centred on the stratum mean. */
  ADJUST("adjust"),
  /** The average of the other strata. */
  AVERAGE("average");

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
