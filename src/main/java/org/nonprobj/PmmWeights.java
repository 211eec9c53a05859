package org.nonprobj;

/** How predictive mean matching weights the k donors of a recipient. */
public enum PmmWeights {
  /** Equally. */
  NONE("none"),
  /** By the largest of the k distances minus the donor's own. */
  DIST("dist");

  private final String label;

  PmmWeights(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
