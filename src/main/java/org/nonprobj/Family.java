package org.nonprobj;

import java.util.Locale;

/** The distribution of a target in the outcome model, with its canonical link. */
public enum Family {
  /** Any number; identity link. */
  GAUSSIAN,
  /** Values in [0, 1]; logit link. */
  BINOMIAL,
  /** Values of zero or more; log link. */
  POISSON;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
