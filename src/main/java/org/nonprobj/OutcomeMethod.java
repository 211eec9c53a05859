package org.nonprobj;

import java.util.Locale;

/** How mass imputation predicts the target for the reference. */
public enum OutcomeMethod {
  /** A generalised linear model (Kim, Park, Chen and Wu 2021). */
  GLM,
  /** Nearest neighbours on the covariates (Yang, Kim and Hwang 2021). */
  NN,
  /** Predictive mean matching (Chlebicki, Chrostowski and Beręsewicz 2025). */
  PMM,
  /** Local quadratic regression (Chen, Yang and Kim 2022). */
  NPAR;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
