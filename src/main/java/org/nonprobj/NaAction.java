package org.nonprobj;

/** What happens to rows of the non-probability sample with a missing value in a used column. */
public enum NaAction {
  /** They are dropped and counted. */
  OMIT("na.omit"),
  /** They are an error. */
  FAIL("na.fail"),
  /**
   * They keep their weight. A target is averaged over those who answered it, and a missing
   * covariate, in either sample, takes the reference's mean.
   */
  PASS("na.pass");

  private final String label;

  NaAction(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
