package org.nonprobj.internal.problem;

/** The user's own outcome model, which a front end binds to the rows of both samples. */
@FunctionalInterface
public interface FoldLearner {
  /**
   * Trains on some of the sample's rows and predicts others.
   *
   * @param training positions in the sample, with their targets {@code y} and their {@code weights}
   * @param held positions in the sample
   * @return a prediction for each held row, and then for each row of the reference whose weight is
   *     not zero
   * @throws Exception whatever the learner throws, which is reported with its fold
   */
  double[] predict(int[] training, double[] y, double[] weights, int[] held) throws Exception;
}
