package org.nonprobj;

import java.util.Locale;

/** The regression behind predictive mean matching. */
public enum PmmRegEngine {
  /** A generalised linear model. */
  GLM,
  /** Local quadratic regression. */
  LOESS;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
