package org.nonprobj;

import java.util.Locale;

/** The link of the propensity model. */
public enum Link {
  /** The log odds. */
  LOGIT,
  /** log(-log(1 - p)). */
  CLOGLOG,
  /** The standard normal quantile. */
  PROBIT;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
