package org.nonprobj.internal.problem;

import java.util.Arrays;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The covariances of a batch, as its matrices hold them. NaN marks a pair that has none.
 *
 * @param survey V_P; all NaN where the two samples' parts are not estimated apart
 * @param sample V_NP; likewise
 */
public record Variances(Batch batch, double[][] total, double[][] survey, double[][] sample) {
  /** Adds the two samples' parts. */
  public static Variances of(Batch batch, double[][] survey, double[][] sample) {
    double[][] total = new double[survey.length][];
    Arrays.setAll(total, a -> Vectors.plus(survey[a], 1, sample[a]));
    return new Variances(batch, total, survey, sample);
  }
}
