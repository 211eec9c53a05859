package org.nonprobj.internal.propensity;

import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.internal.problem.Problem;

/**
 * The multipliers a and b of G(γ) = Σ w·a·x − Σ d·b·x, and their slopes in the linear predictor.
 */
public enum Equation {
  /** Pseudo-likelihood. */
  MLE,
  /** The weights 1/π reproduce the reference's totals. */
  CALIBRATED,
  /** The propensities reproduce the sample's totals. */
  EXPECTED_TOTALS;

  /** Returns the equation that the problem asks for. */
  public static Equation of(Problem problem) {
    ControlSel control = problem.plan().selection();
    if (problem.reference().design() == null) {
      return CALIBRATED;
    }
    return control.estMethod() == EstMethod.MLE
        ? MLE
        : control.geeHFun() == 1 ? CALIBRATED : EXPECTED_TOTALS;
  }

  double a(LinkValues at) {
    return this == MLE ? at.lower() + at.upper() : this == CALIBRATED ? 1 / at.probability() : 1;
  }

  double slopeOfA(LinkValues at) {
    return this == MLE
        ? at.lowerSlope() + at.upperSlope()
        : this == CALIBRATED ? at.weightSlope() : 0;
  }

  double b(LinkValues at) {
    return this == MLE ? at.upper() : this == CALIBRATED ? 1 : at.probability();
  }

  double slopeOfB(LinkValues at) {
    return this == MLE ? at.upperSlope() : this == CALIBRATED ? 0 : at.density();
  }

  /** Says whether a is 1 for every row, so that the sample is summed only once. */
  boolean constantA(LinkFunction link) {
    return this == EXPECTED_TOTALS || (this == MLE && link == LinkFunction.LOGIT);
  }
}
