package org.nonprobj;

/**
 * Any regression method, as the outcome model of the doubly robust estimator. It is cross-fitted
 * (Chernozhukov and others 2018): it is called once for each target and fold, and predicts rows
 * that it was not trained on.
 */
@FunctionalInterface
public interface Learner {
  /**
   * Trains a model and predicts with it. Both tables hold the columns that the right side of the
   * outcome formula reads, with the same types and levels. Under {@link NaAction#PASS} they may
   * have missing values.
   *
   * @param x the rows to train on
   * @param y their target; for a share, 0 or 1
   * @param weights their case weights
   * @param newx the rows to predict
   * @return the expected target of each row of {@code newx}, finite; for a share, its probability
   * @throws Exception if it fails, which the fit reports with the fold
   */
  double[] predict(Table x, double[] y, double[] weights, Table newx) throws Exception;
}
