package org.nonprobj;

/** How mass imputation predicts the target for the reference. */
public enum OutcomeMethod {
  /** A generalised linear model (Kim, Park, Chen and Wu 2021). */
  GLM("glm"),
  /** Nearest neighbours on the covariates (Yang, Kim and Hwang 2021). */
  NN("nn"),
  /** Predictive mean matching (Chlebicki, Chrostowski and Beręsewicz 2025). */
  PMM("pmm"),
  /** Local quadratic regression (Chen, Yang and Kim 2022). */
  NPAR("npar");

  private final String label;

  OutcomeMethod(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
