package org.nonprobj;

/** The prior on the standard deviation of a random intercept. */
public enum SdPrior {
  /** Gamma(2, 1), which keeps it off zero (after Chung and others 2013). */
  GAMMA("gamma"),
  /** None: restricted maximum likelihood. */
  NONE("none");

  private final String label;

  SdPrior(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
