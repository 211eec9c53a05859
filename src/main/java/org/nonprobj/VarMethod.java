package org.nonprobj;

/** How the variance is estimated. */
public enum VarMethod {
  /** Linearisation; for matching and loess, the formulas of nonprobsvy. */
  ANALYTIC("analytic"),
  /** Resampling of both samples, refitting every model. */
  BOOTSTRAP("bootstrap"),
  /** Linearisation that counts how unevenly donors are used. Recommended for matching. */
  SANDWICH("sandwich");

  private final String label;

  VarMethod(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
