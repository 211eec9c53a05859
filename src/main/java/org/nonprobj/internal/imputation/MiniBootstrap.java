package org.nonprobj.internal.imputation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.SharedStateDiscreteSampler;
import org.nonprobj.internal.numeric.Replication;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMeans;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Weights;

/**
 * The V_NP of {@code nn_exact_se}: the covariance of the estimates over 50 resamples of the donors.
 */
final class MiniBootstrap {
  private static final int RESAMPLES = 50;
  private static final String STAGE = "Donor resamples";

  private final Problem problem;
  private final double[] referenceWeights;
  // For each resample that did not fail, each target's imputed values.
  private final List<double[][]> imputed;

  MiniBootstrap(Problem problem, BiFunction<Weights, Run, ImputingEstimator> refit, Run run) {
    this.problem = problem;
    referenceWeights = problem.reference().weights();
    double[] w = problem.caseWeights();
    double[] odds = Arrays.stream(w).map(weight -> weight > 0 ? 1 / weight : 0).toArray();
    SharedStateDiscreteSampler rows = GuideTableDiscreteSampler.of(run.random(STAGE, -1), odds);
    double[][][] values = new double[RESAMPLES][][];
    Replication.forEach(
        STAGE,
        RESAMPLES,
        run,
        (b, own) -> {
          SharedStateDiscreteSampler draws = rows.withUniformRandomProvider(own.random(STAGE, 0));
          int[] copies = new int[w.length];
          draws.samples(w.length).forEach(row -> copies[row]++);
          double[] weights = Vectors.of(w.length, j -> copies[j] * w[j]);
          ImputingEstimator refitted =
              refit.apply(new Weights(weights, copies, referenceWeights), own);
          values[b] =
              IntStream.range(0, problem.targets().size())
                  .mapToObj(refitted::values)
                  .toArray(double[][]::new);
        });
    imputed = Arrays.stream(values).filter(Objects::nonNull).toList();
  }

  double[][] covariance(Batch batch) {
    double[][] deviations = new double[batch.size()][imputed.size()];
    for (int s = 0; s < batch.series().size(); s++) {
      Series series = batch.series().get(s);
      for (int b = 0; b < imputed.size(); b++) {
        double[] estimates =
            ReferenceMeans.of(problem, series, imputed.get(b)[series.target()], referenceWeights)
                .estimates();
        for (int g = 0; g < estimates.length; g++) {
          deviations[batch.start(s) + g][b] = estimates[g];
        }
      }
    }
    for (double[] row : deviations) {
      double centre = Vectors.sum(row) / row.length;
      Arrays.setAll(row, b -> row[b] - centre);
    }
    return batch.matrix((a, b) -> Vectors.dot(deviations[a], deviations[b]) / (imputed.size() - 1));
  }
}
