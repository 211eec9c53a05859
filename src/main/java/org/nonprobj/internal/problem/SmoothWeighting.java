package org.nonprobj.internal.problem;

import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;

/** Weights that are a function of one linear predictor, and so have its derivatives. */
public interface SmoothWeighting extends Weighting {
  /** Returns the derivative of each row's weight in its linear predictor. */
  View<double[]> slopes();

  /** Returns the columns of the gradients that {@link #account} takes. */
  Covariates columns(Run run);

  /**
   * Adds what estimating the weights contributes to the influence of some estimates.
   *
   * @param gradients each estimate's derivative in the coefficients
   * @param growth each estimate's derivative in a common factor on all the weights
   */
  void account(double[][] gradients, double[] growth, Influence into, Run run);

  @Override
  SmoothWeighting refit(Weights replicate, Run run);
}
