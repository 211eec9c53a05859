package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.nonprobj.EstimationException;
import org.nonprobj.internal.numeric.Replication;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Weights;
import org.nonprobj.internal.survey.Replicates;

/** The bootstrap variance: each replicate is a new weight vector on the same matrices. */
final class Bootstrap {
  private final Problem problem;
  private final Estimator estimator;
  private final List<Quantity> quantities;
  private final Run run;

  /** For each quantity, its variance and its estimate in each resample that did not fail. */
  record Result(List<Variance> variances, List<double[]> samples) {}

  Bootstrap(Problem problem, Estimator estimator, List<Quantity> quantities, Run run) {
    this.problem = problem;
    this.estimator = estimator;
    this.quantities = quantities;
    this.run = run;
  }

  /**
   * Resamples both samples together where the survey's replicates allow it. Where they have their
   * own scale, each sample is resampled with the other fixed.
   */
  Result run(@Nullable Replicates survey, double[] means) {
    int count = problem.settings().inference().numBoot();
    if (count < 50) {
      run.warn(
          "few_replicates",
          "`num_boot` is below 50, so the SE is itself uncertain by over 10%. Use the default of"
              + " 500.");
    }
    double[] d = problem.reference().weights();
    Resampler resampler = new Resampler(problem.caseWeights());
    boolean together = survey != null && survey.unitScale() && survey.count() == count;
    double[][] resampled =
        replicate(
            "Bootstrap",
            count,
            b ->
                resampler.draw(
                    run.random("resample", b), survey != null && together ? survey.weights(b) : d));
    double[][] ofSurvey =
        survey == null || together
            ? new double[means.length][0]
            : replicate(
                "Survey replicates",
                survey.count(),
                r -> new Weights(problem.caseWeights(), null, survey.weights(r)));
    List<Variance> variances = new ArrayList<>();
    List<double[]> samples = new ArrayList<>();
    for (int q = 0; q < means.length; q++) {
      double mean = means[q];
      double[] kept = Arrays.stream(resampled[q]).filter(Double::isFinite).toArray();
      double spread =
          Arrays.stream(kept).map(v -> (v - mean) * (v - mean)).sum() / (kept.length - 1);
      samples.add(kept);
      if (tooFew(resampled[q]) || tooFew(ofSurvey[q])) {
        run.warn(
            "domain_without_variance",
            "A domain is empty in over a fifth of the replicates, so it has no SE. Merge small"
                + " domains.");
        variances.add(Variance.NONE);
      } else if (together) {
        variances.add(new Variance(spread, Double.NaN, Double.NaN));
      } else {
        variances.add(
            Variance.of(
                survey == null || survey.count() == 0 ? 0 : survey.variance(ofSurvey[q], mean),
                spread));
      }
    }
    return new Result(variances, samples);
  }

  private static boolean tooFew(double[] estimates) {
    return Arrays.stream(estimates).filter(Double::isNaN).count()
        > Replication.MOST_FAILURES * estimates.length;
  }

  /** Returns each quantity's estimate in each replicate, NaN where that failed. */
  private double[][] replicate(String stage, int count, IntFunction<Weights> weights) {
    double[][] estimates = new double[quantities.size()][];
    Arrays.setAll(estimates, q -> Vectors.filled(count, Double.NaN));
    Replication.forEach(
        stage,
        count,
        run,
        (r, own) -> {
          double[] means = means(estimator.refit(weights.apply(r), own));
          for (int q = 0; q < means.length; q++) {
            estimates[q][r] = means[q];
          }
        });
    return estimates;
  }

  // A domain that a replicate leaves empty has no mean there, which is no failure of the others.
  private double[] means(Estimator refitted) {
    double[] means = new double[quantities.size()];
    for (int q = 0; q < means.length; q++) {
      Quantity quantity = quantities.get(q);
      double mean = refitted.mean(quantity.target(), quantity.scope());
      if (!Double.isFinite(mean) && quantity.scope().domains() == null) {
        throw new EstimationException("The estimate was not finite.");
      }
      means[q] = Double.isFinite(mean) ? mean : Double.NaN;
    }
    return means;
  }
}
