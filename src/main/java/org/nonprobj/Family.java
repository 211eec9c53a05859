package org.nonprobj;

/** The distribution of a target in the outcome model, with its canonical link. */
public enum Family {
  /** Any number; identity link. */
  GAUSSIAN("gaussian"),
  /** Values in [0, 1]; logit link. */
  BINOMIAL("binomial"),
  /** Values of zero or more; log link. */
  POISSON("poisson");

  private final String label;

  Family(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
