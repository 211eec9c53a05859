package org.nonprobj.internal.penalty;

import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;

/** Estimating equations G(β) = 0, with an intercept, that a penalty can be put on. */
public interface Penalisable {
  /** Returns the non-probability sample's matrix, whose columns are standardised. */
  ModelMatrix matrix();

  /** Returns the weights of its rows. */
  double[] weights();

  /** Returns the sum of weights that G is divided by. */
  double size();

  /** Returns the intercept that solves its own equation when every slope is zero. */
  double nullIntercept();

  /** Returns a typical size of the linear predictor, which tolerances are relative to. */
  double unit();

  /** Returns G and, on request, a positive semidefinite stand-in for −∂G/∂β. */
  Passes.Sums at(double[] coefficients, Curvature wanted, Run run);

  /** Returns the equations of these columns alone. */
  Penalisable on(int[] columns);
}
