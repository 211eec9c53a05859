package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.numeric.Replication;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Variances;
import org.nonprobj.internal.problem.Weights;

/** The bootstrap covariance: each replicate is a new weight vector on the same matrices. */
final class Bootstrap {
  /** The most weights that are kept from the replicates: their number times the rows. */
  static final int MOST_WEIGHTS = 1_000_000;

  private final Resampling resampling;
  private final Map<Series, double[]> full;

  /** For each round and series: each domain's estimate in each replicate, NaN where that failed. */
  private final List<Map<Series, double[][]>> rounds = new ArrayList<>();

  private final double[][] weights;

  /**
   * Runs the replicates.
   *
   * @param full the estimates of the full samples
   */
  Bootstrap(
      Problem problem,
      Estimator estimator,
      Resampling resampling,
      Map<Series, double[]> full,
      Run run) {
    this.resampling = resampling;
    this.full = full;
    int count = resampling.rounds().get(0).count();
    if (count < 50) {
      run.warn(
          "few_replicates",
          "`num_boot` is below 50, so the SE is itself uncertain by over 10%. Use the default of"
              + " 500.");
    }
    boolean keep =
        problem.plan().inference().keepBoot()
            && estimator.weighting().isPresent()
            && (long) count * problem.rows() <= MOST_WEIGHTS;
    weights = new double[keep ? count : 0][];
    List<Series> series = List.copyOf(full.keySet());
    for (Resampling.Round round : resampling.rounds()) {
      Map<Series, double[][]> found = new HashMap<>();
      for (Series each : series) {
        double[][] unknown = new double[each.size()][];
        Arrays.setAll(unknown, g -> Vectors.filled(round.count(), Double.NaN));
        found.put(each, unknown);
      }
      boolean first = rounds.isEmpty();
      Replication.forEach(
          round.stage(),
          round.count(),
          run,
          (r, own) -> {
            Weights drawn = round.weights().apply(r);
            Estimator refitted = estimator.refit(drawn, own);
            record(series, refitted.estimates(series, own), r, found);
            if (keep && first) {
              Kernel<double[]> last = refitted.weighting().orElseThrow().finalWeights();
              weights[r] = problem.sample(drawn).collect(last, own);
            }
          });
      rounds.add(found);
    }
  }

  // A domain that a replicate leaves empty has no mean there, which is no failure of the others.
  private static void record(
      List<Series> series, List<double[]> estimates, int replicate, Map<Series, double[][]> into) {
    if (IntStream.range(0, series.size())
        .anyMatch(s -> series.get(s).overall() && !Double.isFinite(estimates.get(s)[0]))) {
      throw estimationError("The estimate was not finite.");
    }
    for (int s = 0; s < series.size(); s++) {
      double[][] kept = Objects.requireNonNull(into.get(series.get(s)));
      for (int g = 0; g < kept.length; g++) {
        kept[g][replicate] =
            Double.isFinite(estimates.get(s)[g]) ? estimates.get(s)[g] : Double.NaN;
      }
    }
  }

  /** Returns each target's mean in each resample that did not fail. */
  List<double[]> samples(Problem problem) {
    return IntStream.range(0, problem.targets().size())
        .mapToObj(t -> Objects.requireNonNull(rounds.get(0).get(problem.mean(t)))[0])
        .map(all -> Arrays.stream(all).filter(Double::isFinite).toArray())
        .toList();
  }

  /**
   * Returns the final weights of each resample that did not fail, in this unit, if they were kept.
   */
  List<double[]> weights(double unit) {
    return Arrays.stream(weights)
        .filter(Objects::nonNull)
        .map(w -> Vectors.scaled(w, unit))
        .toList();
  }

  /**
   * Returns covariances, each from the replicates that gave both of its estimates. The functions
   * say which estimate each of the batch's is.
   */
  Variances variances(
      Batch batch, IntFunction<Series> seriesOf, IntUnaryOperator domainOf, Run run) {
    List<double[][]> parts = new ArrayList<>();
    for (int k = 0; k < rounds.size(); k++) {
      Resampling.Round round = resampling.rounds().get(k);
      double[][] deviations = new double[batch.size()][];
      for (int q = 0; q < deviations.length; q++) {
        Series series = seriesOf.apply(q);
        int domain = domainOf.applyAsInt(q);
        double[] estimates = Objects.requireNonNull(rounds.get(k).get(series))[domain];
        deviations[q] =
            deviations(estimates, Objects.requireNonNull(full.get(series))[domain], run);
      }
      parts.add(batch.matrix((a, b) -> covariance(round, deviations[a], deviations[b])));
    }
    double[][] survey =
        batch.matrix(
            (a, b) -> parts.stream().skip(1).mapToDouble(part -> batch.get(part, a, b)).sum());
    Variances apart = Variances.of(batch, survey, parts.get(0));
    double[][] unknown = batch.matrix((a, b) -> Double.NaN);
    return resampling.apart() ? apart : new Variances(batch, apart.total(), unknown, unknown);
  }

  private static double[] deviations(double[] estimates, double centre, Run run) {
    if (Double.isFinite(centre)
        && Arrays.stream(estimates).filter(Double::isNaN).count()
            > Replication.MOST_FAILURES * estimates.length) {
      run.warn(
          "domain_without_variance",
          "A domain is empty in over a fifth of the replicates, so it has no SE. Merge small"
              + " domains.");
      return Vectors.filled(estimates.length, Double.NaN);
    }
    return Arrays.stream(estimates).map(estimate -> estimate - centre).toArray();
  }

  private static double covariance(Resampling.Round round, double[] a, double[] b) {
    double sum = 0;
    double kept = 0;
    for (int r = 0; r < a.length; r++) {
      if (!Double.isNaN(a[r] * b[r])) {
        sum += round.rscales()[r] * a[r] * b[r];
        kept += round.rscales()[r];
      }
    }
    return kept == 0 && Double.isNaN(a[0] * b[0]) ? Double.NaN : sum * round.scale(kept);
  }
}
