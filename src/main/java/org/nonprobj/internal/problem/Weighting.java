package org.nonprobj.internal.problem;

import org.nonprobj.EstimationException;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;

/** A fitted way of weighting the non-probability sample. */
public interface Weighting {
  /** Returns a label such as "logit (mle)". */
  String label();

  /** Returns 1/π: each row's weight, before its case weight and base weight. */
  View<double[]> weights();

  /** Returns w·a/π, which is zero wherever the case weight is. */
  default Kernel<double[]> finalWeights() {
    View<double[]> inverse = weights();
    return (block, run) -> {
      double[] product = inverse.on(block, run).clone();
      double[] w = block.weights();
      for (int i = 0; i < w.length; i++) {
        product[i] = w[i] == 0 ? 0 : w[i] * product[i];
      }
      return product;
    };
  }

  /**
   * Refits under a replicate's weights, starting from this fit.
   *
   * @throws EstimationException when the replicate fails
   */
  Weighting refit(Weights replicate, Run run);

  /** Returns the coefficients as users see them. */
  ModelFit describe(boolean withErrors, Run run);

  /** Returns π for each row of the reference. */
  double[] referencePropensities(Run run);
}
