package org.nonprobj;

import java.util.Locale;

/** How predictive mean matching weights the k donors of a recipient. */
public enum PmmWeights {
  /** Equally. */
  NONE,
  /** By the largest of the k distances minus the donor's own. */
  DIST;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
