package org.nonprobj.internal.imputation;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlOut;
import org.nonprobj.EstimationException;
import org.nonprobj.PmmKChoice;
import org.nonprobj.internal.matching.Donors;
import org.nonprobj.internal.matching.KGrid;
import org.nonprobj.internal.matching.LeaveOneOut;
import org.nonprobj.internal.matching.ListedMatches;
import org.nonprobj.internal.matching.MatchRule;
import org.nonprobj.internal.matching.Matches;
import org.nonprobj.internal.matching.NearestMatches;
import org.nonprobj.internal.matching.Points;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Neighbours;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMean;
import org.nonprobj.internal.problem.Weights;

/** One search of donors for the reference's rows, and the targets that it imputes. */
final class Pairing {
  private final Space space;
  private final List<double[]> targets;
  private final MatchRule rule;
  private final double[] kCurve;
  private final Matches matches;
  private final List<Matches.Imputed> imputed;

  /**
   * Donors and recipients where distances are taken.
   *
   * @param scores the model behind their positions; null when they are matched on covariates
   * @param onTarget whether a donor's position is its y, not its prediction
   */
  private record Space(
      Donors donors, Points recipients, @Nullable Scores scores, boolean onTarget) {
    static Space of(Scores scores, double[] y, boolean onTarget, Run run) {
      double[] positions = onTarget ? y : scores.sample(run);
      if (!Double.isFinite(Vectors.sum(positions) + Vectors.sum(scores.reference()))) {
        throw notFinite();
      }
      return new Space(
          Donors.ofScores(positions, run),
          Points.ofScores(scores.reference(), run),
          scores,
          onTarget);
    }

    Matches match(MatchRule rule, Run run) {
      return new NearestMatches(donors, recipients, rule, run);
    }
  }

  private Pairing(
      Space space, List<double[]> targets, MatchRule rule, double[] kCurve, Matches matches) {
    this.space = space;
    this.targets = targets;
    this.rule = rule;
    this.kCurve = kCurve;
    this.matches = matches;
    this.imputed = matches.impute(targets);
  }

  /** Matches on the covariates, once for all targets. */
  static Pairing onCovariates(Problem problem, Run run) {
    Model model = problem.outcomes().get(0);
    GivenMatches.check(problem);
    Space space =
        new Space(
            Donors.ofRows(model.sample(), run), Points.ofRows(model.reference(), run), null, false);
    List<double[]> targets = problem.targets().stream().map(target -> target.values()).toList();
    MatchRule rule = MatchRule.of(problem.settings().outcome());
    Neighbours given = problem.settings().matching().reference();
    if (given == null) {
      return new Pairing(space, targets, rule, new double[0], space.match(rule, run));
    }
    Matches listed =
        new ListedMatches(
            given.k(), given.indices(), given.distances(), problem.rows(), rule.weights());
    return new Pairing(space, targets, rule.withK(given.k()), new double[0], listed);
  }

  /** Matches on one target's predictions, choosing k if the problem says so. */
  static Pairing onScores(Problem problem, double[] y, Scores scores, Run run) {
    ControlOut control = problem.settings().outcome();
    Space space = Space.of(scores, y, control.pmmMatchType() == 2, run);
    MatchRule rule = MatchRule.of(control);
    double[] curve = new double[0];
    if (control.pmmKChoice() == PmmKChoice.MIN_VAR) {
      Function<double[], ReferenceMean> mean =
          values -> ReferenceMean.of(values, problem.reference().weights(), problem.population());
      double[] residuals = Vectors.plus(y, -1, scores.sample(run));
      double[] shares = mean.apply(scores.reference()).shares();
      curve =
          new KGrid(space.donors, y, residuals, space.recipients, shares, rule)
              .curve(values -> problem.reference().variance(mean.apply(values).influence()), run);
      rule = rule.withK(KGrid.best(curve));
    }
    return new Pairing(space, List.of(y), rule, curve, space.match(rule, run));
  }

  static EstimationException notFinite() {
    return new EstimationException(
        "The outcome model has predictions that are not finite, so there is nothing to match on."
            + " Look for extreme covariates, or simplify the model.");
  }

  /** Refits the model on a resample of the donors and matches again, with the same k. */
  Pairing refit(Weights weights, Run run) {
    int[] copies = weights.copies();
    if (copies == null) {
      return this;
    }
    Space moved =
        space.scores == null
            ? space
            : Space.of(space.scores.refit(weights, run), targets.get(0), space.onTarget, run);
    Space drawn =
        new Space(moved.donors.resampled(copies), moved.recipients, moved.scores, moved.onTarget);
    if (drawn.donors.count() < rule.k()) {
      throw new EstimationException("The replicate has fewer donors than `k`.");
    }
    return new Pairing(drawn, targets, rule, kCurve, drawn.match(rule, run));
  }

  /** Searches each donor's own neighbours. */
  LeaveOneOut leaveOneOut(Run run) {
    return LeaveOneOut.of(space.donors, targets, rule, space.scores == null, run);
  }

  Matches matches() {
    return matches;
  }

  /** Returns the imputations of one of this search's targets. */
  Matches.Imputed imputed(int position) {
    return imputed.get(position);
  }

  @Nullable Scores scores() {
    return space.scores;
  }

  boolean onTarget() {
    return space.onTarget;
  }

  int k() {
    return rule.k();
  }

  double[] kCurve() {
    return kCurve;
  }
}
