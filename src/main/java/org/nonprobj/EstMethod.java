package org.nonprobj;

/** The estimating equation of the propensity model. */
public enum EstMethod {
  /** Pseudo-likelihood (Chen, Li and Wu 2020). */
  MLE("mle"),
  /** The calibration equation that {@link ControlSel#geeHFun()} names. */
  GEE("gee"),
  /** Raking (Deville and Särndal 1992), within {@link ControlSel#bounds()}. */
  RAKING("raking");

  private final String label;

  EstMethod(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
