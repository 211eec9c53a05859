package org.nonprobj.internal.imputation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.SharedStateDiscreteSampler;
import org.nonprobj.internal.numeric.Replication;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMean;
import org.nonprobj.internal.problem.Scope;
import org.nonprobj.internal.problem.Weights;

/** The V_NP of {@code nn_exact_se}: the variance of the mean over 50 resamples of the donors. */
final class MiniBootstrap {
  private static final int RESAMPLES = 50;
  private static final String STAGE = "Donor resamples";

  private final double[] referenceWeights;
  // For each resample that did not fail, each target's imputed values.
  private final List<double[][]> imputed;

  MiniBootstrap(Problem problem, MatchingEstimator estimator, Run run) {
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
          double[] weights = new double[w.length];
          Arrays.setAll(weights, j -> copies[j] * w[j]);
          MatchingEstimator refitted =
              estimator.refit(new Weights(weights, copies, referenceWeights), own);
          values[b] =
              IntStream.range(0, problem.targets().size())
                  .mapToObj(target -> refitted.imputed(target).values())
                  .toArray(double[][]::new);
        });
    imputed = Arrays.stream(values).filter(Objects::nonNull).toList();
  }

  double variance(int target, Scope scope) {
    double[] means =
        imputed.stream()
            .mapToDouble(values -> ReferenceMean.of(values[target], referenceWeights, scope).mean())
            .toArray();
    double centre = Vectors.sum(means) / means.length;
    return Arrays.stream(means).map(v -> (v - centre) * (v - centre)).sum() / (means.length - 1);
  }
}
