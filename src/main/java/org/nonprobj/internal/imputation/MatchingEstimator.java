package org.nonprobj.internal.imputation;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.nonprobj.ControlInf;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.matching.LeaveOneOut;
import org.nonprobj.internal.matching.ListedMatches;
import org.nonprobj.internal.matching.Matches;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Linearised;
import org.nonprobj.internal.problem.Neighbours;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMean;
import org.nonprobj.internal.problem.Scope;
import org.nonprobj.internal.problem.Weights;

/**
 * Mass imputation from the nearest donors, on covariates (Yang, Kim and Hwang 2021) or on a
 * predicted mean (Chlebicki, Chrostowski and Beręsewicz 2025).
 */
final class MatchingEstimator implements OneByOne {
  private final Problem problem;
  // One for all targets when they share a search, else one for each.
  private final List<Pairing> pairings;
  private final double[] referenceWeights;
  private final List<Lazy<LeaveOneOut>> neighbours;
  private final Lazy<MiniBootstrap> resamples = new Lazy<>();
  private final Lazy<LinearBias> linearBias = new Lazy<>();

  MatchingEstimator(Problem problem, List<Pairing> pairings, double[] referenceWeights) {
    this.problem = problem;
    this.pairings = pairings;
    this.referenceWeights = referenceWeights;
    neighbours = pairings.stream().map(unused -> new Lazy<LeaveOneOut>()).toList();
  }

  private int search(int target) {
    return pairings.size() == 1 ? 0 : target;
  }

  private int position(int target) {
    return pairings.size() == 1 ? target : 0;
  }

  Matches.Imputed imputed(int target) {
    return pairings.get(search(target)).imputed(position(target));
  }

  @Override
  public double mean(int target, Scope scope) {
    return ReferenceMean.of(imputed(target).values(), referenceWeights, scope).mean();
  }

  @Override
  public Linearised linearise(int target, Scope scope, Run run) {
    ReferenceMean mean = ReferenceMean.of(imputed(target).values(), referenceWeights, scope);
    double[] shares = mean.shares();
    Matches.Usage usage = pairings.get(search(target)).matches().usage(shares);
    double sandwich = sandwich(target, mean, usage, run);
    Review review = new Review(problem, target, mean, run);
    ControlInf control = problem.settings().inference();
    double variance = sandwich;
    if (control.nnExactSe() && control.varMethod() != VarMethod.BOOTSTRAP) {
      variance = resamples.get(() -> new MiniBootstrap(problem, this, run)).variance(target, scope);
    } else if (control.varMethod() == VarMethod.ANALYTIC) {
      variance = analytic(target, mean, run).orElse(sandwich);
      review.compare(variance, sandwich);
    } else if (control.varMethod() == VarMethod.SANDWICH
        && pairings.get(search(target)).scores() instanceof LoessScores loess) {
      review.sparseRows(sandwich, loess.variances(mean, run).leaveOneOut());
    }
    review.tieNoise(
        Vectors.dot(Vectors.times(shares, shares), imputed(target).tieVariance()), variance);
    review.matchingBias(bias(target, shares, usage.kappa(), run), Math.max(variance, sandwich));
    return new Linearised(mean.mean(), mean.influence(), variance);
  }

  /** Returns V_NP as nonprobsvy has it, or nothing for a domain without donors of its own. */
  private OptionalDouble analytic(int target, ReferenceMean mean, Run run) {
    if (pairings.get(search(target)).scores() != null) {
      return OptionalDouble.of(0);
    }
    double[] e = leaveOneOut(target, run).residuals().get(position(target));
    double squares = 0;
    int n = 0;
    for (int j = 0; j < e.length; j++) {
      if (mean.scope().hasSampleRow(j)) {
        squares += e[j] * e[j];
        n++;
      }
    }
    double size = mean.divisor();
    return n == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.max(0, size / n - 1) * squares / (size * size));
  }

  /** Returns max(0, Σ [(κ + w·z'k)² − Σ(share·ω)² − κ/N]·ê²·k/(k + 1)). */
  private double sandwich(int target, ReferenceMean mean, Matches.Usage usage, Run run) {
    Pairing pairing = pairings.get(search(target));
    Scores scores = pairing.scores();
    if (scores != null && pairing.onTarget()) {
      return scores.sampleVariance(mean, run);
    }
    LeaveOneOut own = leaveOneOut(target, run);
    double[] e = own.residuals().get(position(target));
    double[] kappa = usage.kappa();
    double[] correction = scores == null ? null : scores.correction(mean.shares(), kappa, run);
    double[] w = problem.caseWeights();
    double variance = 0;
    for (int j = 0; j < e.length; j++) {
      double weight = correction == null ? kappa[j] : kappa[j] + w[j] * correction[j];
      double inPopulation = mean.scope().hasSampleRow(j) ? kappa[j] / mean.divisor() : 0;
      variance +=
          (weight * weight - usage.squares()[j] - inPopulation) * e[j] * e[j] * own.shrinkage()[j];
    }
    return Math.max(0, variance);
  }

  /** Returns the mean of the donors' predictions less the recipients'. */
  private double bias(int target, double[] shares, double[] kappa, Run run) {
    Pairing pairing = pairings.get(search(target));
    Scores scores = pairing.scores();
    double[] y = problem.targets().get(target).values();
    if (scores == null) {
      return linearBias.get(() -> LinearBias.of(problem, run)).bias(y, shares, kappa, run);
    }
    return Vectors.dot(kappa, pairing.onTarget() ? y : scores.sample(run))
        - Vectors.dot(shares, scores.reference());
  }

  private LeaveOneOut leaveOneOut(int target, Run run) {
    Pairing pairing = pairings.get(search(target));
    Neighbours given = pairing.scores() == null ? problem.settings().matching().sample() : null;
    return neighbours
        .get(search(target))
        .get(
            () ->
                given == null
                    ? pairing.leaveOneOut(run)
                    : GivenMatches.leaveOneOut(
                        problem, given, pairing.k(), () -> pairing.leaveOneOut(run)));
  }

  @Override
  public MatchingEstimator refit(Weights weights, Run run) {
    return new MatchingEstimator(
        problem, pairings.stream().map(p -> p.refit(weights, run)).toList(), weights.reference());
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return IntStream.range(0, problem.targets().size()).mapToObj(t -> imputation(t, run)).toList();
  }

  private Imputation imputation(int target, Run run) {
    Pairing pairing = pairings.get(search(target));
    Scores scores = pairing.scores();
    ListedMatches listed =
        problem.settings().matching().keepNeighbours() ? pairing.matches().list() : null;
    return new Imputation(
        scores == null
            ? leaveOneOut(target, run).fitted().get(position(target))
            : scores.sample(run),
        imputed(target).values(),
        scores == null ? null : scores.describe(problem.settings().se(), run),
        listed == null ? null : new Neighbours(listed.k(), listed.donors(), listed.distances()),
        pairing.k(),
        pairing.kCurve(),
        scores == null ? new double[0] : scores.modelWeights());
  }

  @Override
  public Problem problem() {
    return problem;
  }
}
