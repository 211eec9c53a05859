package org.nonprobj;

import java.util.Locale;

/** The prior on the standard deviation of a random intercept. */
public enum SdPrior {
  /** Gamma(2, 1), which keeps it off zero (after Chung and others 2013). */
  GAMMA,
  /** None: restricted maximum likelihood. */
  NONE;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
