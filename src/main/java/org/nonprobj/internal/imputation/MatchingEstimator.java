package org.nonprobj.internal.imputation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nonprobj.ControlInf;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.matching.LeaveOneOut;
import org.nonprobj.internal.matching.ListedMatches;
import org.nonprobj.internal.matching.Summary;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Neighbours;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Weights;

/**
 * Mass imputation from the nearest donors, on covariates (Yang, Kim and Hwang 2021) or on a
 * predicted mean (Chlebicki, Chrostowski and Beręsewicz 2025).
 */
final class MatchingEstimator extends ImputingEstimator {
  // Each target's; several may share one.
  private final List<Pairing> pairings;
  private final Lazy<MiniBootstrap> resamples = new Lazy<>();
  private final Lazy<Covariates> covariates = new Lazy<>();
  private final Map<Pairing, LinearBias> regressions = new HashMap<>();
  private final Map<Integer, double[]> biases = new HashMap<>();

  MatchingEstimator(Problem problem, List<Pairing> searches, double[] d) {
    super(problem, d);
    Pairing[] byTarget = new Pairing[problem.targets().size()];
    searches.forEach(pairing -> pairing.targets().forEach(target -> byTarget[target] = pairing));
    pairings = List.of(byTarget);
  }

  @Override
  double[] values(int target) {
    return pairings.get(target).imputed(target).values();
  }

  // Type 2 takes the variance of the predictions themselves.
  @Override
  Sandwich.Part part(int target, Run run) {
    Pairing pairing = pairings.get(target);
    Scores scores = pairing.scores(target);
    boolean matched = pairing.basis() != Basis.TARGET;
    Slice.Values r = noise(target, run);
    Effect.Use use = new Effect.Use(donors(run), domains(), matched ? pairing.usage() : null);
    Effect.Source effect =
        scores == null ? null : scores.effect(run).on(use, t -> noise(t, run), run);
    return new Sandwich.Part(r, matched ? pairing : null, effect, scores instanceof LoessScores);
  }

  /**
   * Returns the estimate r of each donor's noise. Where the sandwich only judges the analytic
   * variance of pmm on a large sample, the model's residuals spare a search for every donor.
   */
  private Slice.Values noise(int target, Run run) {
    Pairing pairing = pairings.get(target);
    Scores scores = pairing.scores(target);
    if (scores instanceof LoessScores loess) {
      return loess.leftOut(run);
    }
    boolean rough =
        pairing.basis() == Basis.PREDICTIONS
            && problem.plan().inference().varMethod() == VarMethod.ANALYTIC
            && (!pairing.complete() || problem.rows() > Summary.MOST_POINTS);
    if (scores != null && (pairing.basis() == Basis.TARGET || rough)) {
      View<double[]> e = View.residuals(target, scores.sample(run));
      return slice -> slice.of(e);
    }
    Kernel<LeaveOneOut> own = pairing.leaveOneOut(run);
    View<double[]> shrinkage = new View<>((block, pass) -> own.on(block, pass).shrinkage());
    Slice.Values errors = errors(target, run);
    return slice -> {
      double[] e = errors.on(slice);
      double[] factors = slice.of(shrinkage);
      return Vectors.of(e.length, j -> e[j] * Math.sqrt(factors[j]));
    };
  }

  @Override
  Slice.Values errors(int target, Run run) {
    Kernel<LeaveOneOut> own = pairings.get(target).leaveOneOut(run);
    int position = pairings.get(target).position(target);
    View<double[]> e = new View<>((block, pass) -> own.on(block, pass).residuals().get(position));
    return slice -> slice.of(e);
  }

  private boolean exact() {
    ControlInf control = problem.plan().inference();
    return control.nnExactSe() && control.varMethod() != VarMethod.BOOTSTRAP;
  }

  @Override
  double[][] reported(Batch batch, List<ScaledTotal> entries, double[][] sandwich, Run run) {
    if (exact()) {
      return resamples.get(() -> new MiniBootstrap(problem, this::refit, run)).covariance(batch);
    }
    if (problem.plan().inference().varMethod() != VarMethod.ANALYTIC) {
      return sandwich;
    }
    return problem.plan().has(Choice.NN)
        ? analytic(batch, entries, sandwich, true, run)
        : batch.zeros();
  }

  @Override
  void review(Review review, ScaledTotal entry, double reported, double sandwich, Run run) {
    int target = entry.target();
    Pairing pairing = pairings.get(target);
    if (!exact()) {
      review.compare(reported, sandwich);
    }
    if (entry.series().overall()) {
      double[] shares = Vectors.scaled(domains().d(), entry.scale());
      review.tieNoise(
          Vectors.dot(Vectors.times(shares, shares), pairing.imputed(target).tieVariance()),
          reported);
    }
    boolean onCovariates = pairing.basis() == Basis.COVARIATES;
    if (!onCovariates || pairing.scores(target) == null) {
      double bias = biases.computeIfAbsent(target, t -> bias(t, run))[entry.domain()];
      review.matchingBias(bias * entry.scale(), Math.max(reported, sandwich), onCovariates);
    }
  }

  /** Returns each domain's total of the donors' predictions less the recipients'. */
  private double[] bias(int target, Run run) {
    Pairing pairing = pairings.get(target);
    Scores scores = pairing.scores(target);
    if (scores == null) {
      return regression(pairing, run).bias(target, run);
    }
    View<double[]> positions =
        pairing.basis() == Basis.TARGET ? View.target(target) : scores.sample(run);
    Usage.Columns column = (slice, rows) -> List.of(Vectors.gather(slice.of(positions), rows));
    double[] used = pairing.usage().totals(donors(run), domains().count(), 1, column, run);
    return Vectors.plus(used, -1, domains().sums(scores.reference()));
  }

  private synchronized LinearBias regression(Pairing pairing, Run run) {
    Covariates z = covariates.get(() -> problem.covariates(problem.outcomes(), run));
    return regressions.computeIfAbsent(
        pairing, own -> LinearBias.of(z, donors(run), own, domains(), run));
  }

  @Override
  public MatchingEstimator refit(Weights weights, Run run) {
    return new MatchingEstimator(
        problem,
        pairings.stream().distinct().map(pairing -> pairing.refit(weights, run)).toList(),
        weights.reference());
  }

  /** Without every donor's own neighbours, a linear regression stands in for those of nn. */
  @Override
  public Kernel<double[]> predictions(int target, Run run) {
    Pairing pairing = pairings.get(target);
    Scores scores = pairing.scores(target);
    if (scores != null && (pairing.basis() != Basis.COVARIATES || !pairing.complete())) {
      return scores.sample(run);
    }
    if (!pairing.complete()) {
      LinearBias linear = regression(pairing, run);
      return linear.z().predict(linear.coefficients(target, run), eta -> eta);
    }
    Kernel<LeaveOneOut> own = pairing.leaveOneOut(run);
    int position = pairing.position(target);
    View<double[]> m = scores == null ? null : scores.sample(run);
    return (block, pass) -> {
      double[] fitted = own.on(block, pass).fitted().get(position);
      return m == null ? fitted : Vectors.plus(fitted, 1, m.on(block, pass));
    };
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return IntStream.range(0, problem.targets().size()).mapToObj(t -> imputation(t, run)).toList();
  }

  private Imputation imputation(int target, Run run) {
    Pairing pairing = pairings.get(target);
    Scores scores = pairing.basis() == Basis.COVARIATES ? null : pairing.scores(target);
    ListedMatches listed =
        problem.plan().get(Settings.MATCHES).keepNeighbours() ? pairing.matches().list() : null;
    return new Imputation(
        problem.sample().inMemory()
            ? problem.sample().collect(predictions(target, run), run)
            : new double[0],
        values(target),
        scores == null ? null : scores.describe(problem.plan().se(), run),
        listed == null ? null : new Neighbours(listed.k(), listed.donors(), listed.distances()),
        pairing.matches().k(),
        pairing.kCurve(),
        scores == null ? new double[0] : scores.modelWeights());
  }
}
