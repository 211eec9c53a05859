package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.numeric.Replication;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Weighting;
import org.nonprobj.internal.problem.Weights;

/**
 * Replicate weights of the non-probability sample, each from a refitted weighting. The variance of
 * any statistic is Σ rscales·(μ_r − μ)².
 *
 * @param sets each replicate's final weight for each row
 */
public record ReplicateExport(List<double[]> sets, double[] rscales) {
  /** The most weights in all: the replicates times the rows. */
  public static final long MOST_WEIGHTS = 200_000_000;

  /** No replicates. */
  static final ReplicateExport NONE = new ReplicateExport(List.of(), new double[0]);

  /** Plans the replicates that the problem asks for, or refuses them. */
  static Resampling plan(Problem problem, Run run) {
    int count = problem.plan().get(Settings.REPLICATES);
    checkSize(problem, count);
    Resampling plan = new Resampling(problem, count, run);
    checkSize(problem, plan.rounds().stream().mapToLong(Resampling.Round::count).sum());
    return plan;
  }

  private static void checkSize(Problem problem, long replicates) {
    if (replicates * problem.rows() > MOST_WEIGHTS) {
      throw badInput(
          "%s replicates of %s rows are past the limit of %s weights. Ask for fewer `replicates`,"
              + " or use `rep_type = \"subbootstrap\"`.",
          replicates, problem.rows(), MOST_WEIGHTS);
    }
  }

  /** Refits the weighting in each replicate. The weights are multiplied by {@code unit}. */
  static ReplicateExport of(
      Problem problem, Weighting weighting, Resampling plan, double unit, Run run) {
    List<double[]> sets = new ArrayList<>();
    List<double[]> rscales = new ArrayList<>();
    for (Resampling.Round round : plan.rounds()) {
      double[][] found = new double[round.count()][];
      Replication.forEach(
          "Replicate weights",
          round.count(),
          run,
          (r, own) -> {
            Weights drawn = round.weights().apply(r);
            Kernel<double[]> weights = weighting.refit(drawn, own).finalWeights();
            found[r] = Vectors.scaled(problem.sample(drawn).collect(weights, own), unit);
          });
      int[] kept = Vectors.which(found.length, r -> found[r] != null);
      double[] factors = Vectors.gather(round.rscales(), kept);
      Arrays.stream(kept).forEach(r -> sets.add(found[r]));
      rscales.add(Vectors.scaled(factors, round.scale(Vectors.sum(factors))));
    }
    return new ReplicateExport(sets, Vectors.concat(rscales));
  }
}
