package org.nonprobj;

import java.util.Locale;

/** How the variance is estimated. */
public enum VarMethod {
  /** Linearisation; for matching and loess, the formulas of nonprobsvy. */
  ANALYTIC,
  /** Resampling of both samples, refitting every model. */
  BOOTSTRAP,
  /** Linearisation that counts how unevenly donors are used. Recommended for matching. */
  SANDWICH;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
