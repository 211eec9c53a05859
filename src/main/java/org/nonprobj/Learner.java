package org.nonprobj;

/**
 * Any regression method, as the outcome model of the doubly robust estimator. It is cross-fitted
 * (Chernozhukov and others 2018): it is called once for each target and fold, and predicts rows
 * that it was not trained on.
 */
@FunctionalInterface
public interface Learner {
  /**
   * Trains a model and predicts with it.
   *
   * <p>Both tables hold the columns that the right side of the outcome formula reads, as they are
   * before any function: {@code log(age)} gives the column {@code age}. Each has the same type and
   * levels in both. Under {@link NaAction#PASS} a missing number is replaced by the survey's
   * weighted mean of its column, so numeric columns have no gaps; factors and logical columns keep
   * theirs.
   *
   * @param x the rows of the sample to train on
   * @param y their target; for a share, 0 or 1
   * @param weights their case weights
   * @param newx the rows to predict: those of the sample that were held out, and then those of the
   *     survey whose weight is not zero
   * @return the expected target of each row of {@code newx}, finite; for a share, its probability
   * @throws Exception if it fails, which the fit reports with the fold
   */
  double[] predict(Table x, double[] y, double[] weights, Table newx) throws Exception;
}
