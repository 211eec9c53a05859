package org.nonprobj.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.nonprobj.internal.numeric.Run;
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

  /** Completes each batch's V_NP with its V_P, from the t of each series. */
  public static List<Variances> of(
      Reference reference,
      List<Batch> batches,
      List<double[][]> ofSample,
      Map<Series, Influence> influences,
      Run run) {
    int rows = reference.surveyRows();
    List<Variances> variances = new ArrayList<>();
    for (Batch batch : batches) {
      double[][] ofSurvey =
          reference.covariance(
              batch,
              q -> {
                int position = batch.position(q);
                return Objects.requireNonNull(influences.get(batch.series().get(position)))
                    .reference(q - batch.start(position), rows);
              },
              run);
      variances.add(of(batch, ofSurvey, ofSample.get(variances.size())));
    }
    return variances;
  }
}
