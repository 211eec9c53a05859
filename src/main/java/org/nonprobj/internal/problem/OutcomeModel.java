package org.nonprobj.internal.problem;

import java.util.List;
import org.nonprobj.EstimationException;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;

/** A fitted model of one target, or of all the levels of one variable, counted from 0. */
public interface OutcomeModel {
  /**
   * The derivative of a prediction in one of the model's linear predictors.
   *
   * @param reference for each row of the reference
   */
  record Slope(Slice.Values sample, double[] reference) {}

  /** Returns m for each row of the sample. */
  View<double[]> predictions(int level);

  /** Returns m for each row of the reference. */
  double[] referencePredictions(int level);

  /** Returns a slope for each linear predictor; none for a model whose fit adds no variance. */
  List<Slope> slopes(int level);

  /** Returns how the coefficients depend on the data. Asked only of a model with slopes. */
  Sensitivity sensitivity(Run run);

  /**
   * Refits under a replicate's weights, starting from this fit.
   *
   * @throws EstimationException when the replicate fails
   */
  OutcomeModel refit(Weights replicate, Run run);

  /** Returns the predictions with the model behind them. */
  Imputation imputation(int level, boolean withErrors, Run run);
}
