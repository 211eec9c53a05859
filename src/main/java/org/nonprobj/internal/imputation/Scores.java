package org.nonprobj.internal.imputation;

import static org.nonprobj.internal.options.Faults.estimationError;

import org.jspecify.annotations.Nullable;
import org.nonprobj.EstimationException;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Weights;

/** A regression's predictions of one target, on which units are matched. */
interface Scores {
  /** Returns the prediction for each row of the donors' sample. */
  View<double[]> sample(Run run);

  /** Returns the same for the sample in memory that the model was fitted on. */
  double[] fitted(Run run);

  /** Returns the prediction for each row of the reference. */
  double[] reference();

  /**
   * Refits on a resample of the donors.
   *
   * @param earlier the refit of the variable's previous level, whose model this one may share
   */
  Scores refit(Weights weights, @Nullable Scores earlier, Run run);

  /** Returns what estimating the model adds to the sandwich. */
  Effect effect(Run run);

  /** Returns the one GLM behind the scores, if that is what they are. */
  default @Nullable ModelFit describe(boolean withErrors, Run run) {
    return null;
  }

  /** Returns the weight of each of several models; none for a single one. */
  default double[] modelWeights() {
    return new double[0];
  }

  static EstimationException notFinite() {
    return estimationError(
        "The outcome model has predictions that are not finite, so there is nothing to match on."
            + " Look for extreme covariates, or simplify the model.");
  }
}
