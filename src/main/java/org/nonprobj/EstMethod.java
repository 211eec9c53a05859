package org.nonprobj;

import java.util.Locale;

/** The estimating equation of the propensity model. */
public enum EstMethod {
  /** Pseudo-likelihood (Chen, Li and Wu 2020). */
  MLE,
  /** The calibration equation that {@link ControlSel#geeHFun()} names. */
  GEE,
  /** Raking (Deville and Särndal 1992), within {@link ControlSel#bounds()}. */
  RAKING;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
