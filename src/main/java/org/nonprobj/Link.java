package org.nonprobj;

/** The link of the propensity model. */
public enum Link {
  /** The log odds. */
  LOGIT("logit"),
  /** log(-log(1 - p)). */
  CLOGLOG("cloglog"),
  /** The standard normal quantile. */
  PROBIT("probit");

  private final String label;

  Link(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
