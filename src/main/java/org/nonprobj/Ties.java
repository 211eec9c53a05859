package org.nonprobj;

import java.util.Locale;

/** What matching does with donors tied at the k-th distance. */
public enum Ties {
  /** Draws among them uniformly, from the seed. */
  RANDOM,
  /** Shares the remaining weight equally: the expected value of the random rule. */
  AVERAGE;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
