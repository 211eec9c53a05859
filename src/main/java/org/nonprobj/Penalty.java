package org.nonprobj;

/** The penalty of variable selection. */
public enum Penalty {
  /** Smoothly clipped absolute deviation. */
  SCAD("SCAD"),
  /** The sum of absolute slopes. */
  LASSO("lasso"),
  /** The minimax concave penalty. */
  MCP("MCP");

  private final String label;

  Penalty(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
