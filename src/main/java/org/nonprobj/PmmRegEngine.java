package org.nonprobj;

/** The regression behind predictive mean matching. */
public enum PmmRegEngine {
  /** A generalised linear model. */
  GLM("glm"),
  /** Local quadratic regression. */
  LOESS("loess");

  private final String label;

  PmmRegEngine(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
