package org.nonprobj.internal.imputation;

import org.jspecify.annotations.Nullable;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.ReferenceMean;
import org.nonprobj.internal.problem.Weights;

/** A regression's predictions of one target, on which units are matched. */
interface Scores {
  /** Returns the prediction for each row of the donors' sample. */
  double[] sample(Run run);

  /** Returns the prediction for each row of the reference. */
  double[] reference();

  /** Refits on a resample of the donors. */
  Scores refit(Weights weights, Run run);

  /** Returns z'k(κ), what estimating the model adds to each donor's weight; null without a z. */
  double @Nullable [] correction(double[] shares, double[] kappa, Run run);

  /** Returns V_NP of the mean of the predictions themselves, over the rows of this mean. */
  double sampleVariance(ReferenceMean mean, Run run);

  /** Returns the one GLM behind the scores, if that is what they are. */
  default @Nullable ModelFit describe(boolean withErrors, Run run) {
    return null;
  }

  /** Returns the weight of each of several models; none for a single one. */
  default double[] modelWeights() {
    return new double[0];
  }
}
