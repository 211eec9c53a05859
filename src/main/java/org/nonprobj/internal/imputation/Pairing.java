package org.nonprobj.internal.imputation;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlOut;
import org.nonprobj.PmmKChoice;
import org.nonprobj.internal.matching.Donors;
import org.nonprobj.internal.matching.KGrid;
import org.nonprobj.internal.matching.LeaveOneOut;
import org.nonprobj.internal.matching.ListedMatches;
import org.nonprobj.internal.matching.MatchRule;
import org.nonprobj.internal.matching.Matches;
import org.nonprobj.internal.matching.NearestMatches;
import org.nonprobj.internal.matching.Points;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.plan.Neighbours;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMeans;
import org.nonprobj.internal.problem.Weights;
import org.nonprobj.internal.survey.Design;

/** One search of donors for the reference's rows, and the targets that it imputes. */
final class Pairing {

  private final Setup setup;
  private final Pool pool;
  private final Points recipients;
  private final MatchRule rule;
  private final double[] kCurve;
  private final Matches matches;
  private final List<Matches.Imputed> imputed;
  private final Lazy<Usage> usage = new Lazy<>();
  private final Lazy<Kernel<LeaveOneOut>> neighbours = new Lazy<>();

  /**
   * What is searched, and for which targets, which the same rows answered.
   *
   * @param scores one for each target. On covariates they adjust the matches, or there are none
   */
  private record Setup(Problem problem, List<Integer> targets, List<Scores> scores, Basis basis) {
    boolean adjusted() {
      return basis == Basis.COVARIATES && !scores.isEmpty();
    }

    Pool.Space space(Run run) {
      List<View<double[]>> values = new ArrayList<>();
      for (int target : targets) {
        values.add(
            adjusted()
                ? View.residuals(target, scores.get(values.size()).sample(run))
                : View.target(target));
      }
      return new Pool.Space(positions(run), basis != Basis.COVARIATES, targets.get(0), values);
    }

    private Kernel<ModelMatrix> positions(Run run) {
      int target = targets.get(0);
      if (basis == Basis.PREDICTIONS) {
        List<View<double[]>> axes = scores.stream().map(each -> each.sample(run)).toList();
        return (block, own) -> matrix(axes.stream().map(axis -> axis.on(block, own)).toList());
      }
      return basis == Basis.COVARIATES
          ? problem.columns(problem.outcomes())
          : (block, own) -> {
            double[] y = block.targets().get(target);
            return matrix(List.of(Vectors.whereKnown(y, y)));
          };
    }

    Points recipients(Run run) {
      return Points.ofRows(
          basis == Basis.COVARIATES
              ? problem.outcomes().get(0).reference()
              : matrix(scores.stream().map(Scores::reference).toList()),
          run);
    }

    RowPool rows(@Nullable Donors indexed, int @Nullable [] drawn, Run run) {
      Pool.Space space = space(run);
      Block rows = problem.sample().rows();
      Donors all =
          indexed != null
              ? indexed
              : Donors.of(space.positions().on(rows, run), space.predicted(), run);
      return RowPool.of(all, space, rows, drawn, run);
    }
  }

  private Pairing(
      Setup setup, Pool pool, Points recipients, MatchRule rule, double[] kCurve, Matches matches) {
    this.setup = setup;
    this.pool = pool;
    this.recipients = recipients;
    this.rule = rule;
    this.kCurve = kCurve;
    this.matches = matches;
    imputed = matches.impute(pool.values());
    for (int t = 0; setup.adjusted() && t < imputed.size(); t++) {
      double[] m = setup.scores.get(t).reference();
      Matches.Imputed e = imputed.get(t);
      Vectors.addTo(e.values(), 1, m);
      Vectors.addTo(e.averaged(), 1, m);
    }
  }

  /** Matches on the covariates, once for all the targets. Any scores adjust the imputations. */
  static Pairing onCovariates(
      Problem problem,
      List<Integer> targets,
      List<Scores> scores,
      @Nullable Pairing like,
      Run run) {
    GivenMatches.check(problem);
    Donors indexed = like != null && like.pool instanceof RowPool rows ? rows.all() : null;
    return of(new Setup(problem, targets, scores, Basis.COVARIATES), indexed, run);
  }

  /** Matches on the predictions of a target or of its levels, choosing k if the problem says so. */
  static Pairing onScores(Problem problem, List<Integer> targets, List<Scores> scores, Run run) {
    Basis basis = problem.plan().outcome().pmmMatchType() == 2 ? Basis.TARGET : Basis.PREDICTIONS;
    return of(new Setup(problem, targets, scores, basis), null, run);
  }

  private static Pairing of(Setup setup, @Nullable Donors indexed, Run run) {
    Problem problem = setup.problem;
    ControlOut control = problem.plan().outcome();
    Points recipients = setup.recipients(run);
    boolean local = problem.sample().inMemory();
    MatchRule rule = local ? MatchRule.of(control) : MatchRule.of(control).averaged();
    Pool pool =
        local
            ? setup.rows(indexed, null, run)
            : Distributed.pool(problem, setup.space(run), setup.basis, recipients, run);
    Neighbours given =
        setup.basis == Basis.COVARIATES ? problem.plan().get(Settings.MATCHES).reference() : null;
    double[] curve = new double[0];
    if (given != null) {
      rule = rule.withK(given.k());
    } else if (setup.basis != Basis.COVARIATES && control.pmmKChoice() == PmmKChoice.MIN_VAR) {
      curve = curve(setup, pool, recipients, rule, run);
      rule = rule.withK(KGrid.best(curve));
    }
    Matches matches =
        given == null
            ? new NearestMatches(pool.donors(), recipients, rule, run)
            : new ListedMatches(
                given.k(), given.indices(), given.distances(), problem.rows(), rule.weights());
    return new Pairing(setup, pool, recipients, rule, curve, matches);
  }

  private static double[] curve(
      Setup setup, Pool pool, Points recipients, MatchRule rule, Run run) {
    Problem problem = setup.problem;
    int target = setup.targets.get(0);
    Function<double[], ReferenceMeans> mean =
        values ->
            ReferenceMeans.of(problem, problem.mean(target), values, problem.reference().weights());
    Function<double[], double[]> influence =
        values -> {
          double[] t = new double[values.length];
          mean.apply(values).addInfluence(0, t);
          return t;
        };
    Scores scores = setup.scores.get(0);
    double[] residuals = problem.sample().collect(View.residuals(target, scores.sample(run)), run);
    double[] shares = mean.apply(scores.reference()).shares();
    Design design = problem.reference().design();
    return new KGrid(pool.donors(), pool.values().get(0), residuals, recipients, shares, rule)
        .curve(
            largestK(problem.plan(), pool.donors().count()),
            imputed ->
                design == null
                    ? new double[imputed.size()]
                    : design.variances(imputed.stream().map(influence).toList()),
            run);
  }

  private static ModelMatrix matrix(List<double[]> axes) {
    if (!axes.stream().allMatch(axis -> Double.isFinite(Vectors.sum(axis)))) {
      throw Scores.notFinite();
    }
    return ModelMatrix.of(axes);
  }

  /** Returns the largest k that {@code min_var} tries. */
  static int largestK(Plan plan, long donors) {
    int most = plan.outcome().pmmKMax();
    return (int) (most == 0 ? donors : Math.min(most, donors));
  }

  /**
   * Refits the model on a resample of the donors and matches again, with the same k.
   *
   * <p>Each recipient keeps the noise of its own tie break, beside averaged ties. Replicates are
   * then centred on the estimate, and the survey's count that noise once. A reference that has no
   * replicates cannot, so there ties are drawn afresh.
   */
  Pairing refit(Weights weights, Run run) {
    int[] copies = weights.copies();
    if (copies == null) {
      return this;
    }
    List<Scores> scores = new ArrayList<>();
    for (Scores each : setup.scores) {
      scores.add(each.refit(weights, scores.isEmpty() ? null : scores.get(scores.size() - 1), run));
    }
    Setup moved = new Setup(setup.problem, setup.targets, scores, setup.basis);
    Donors indexed =
        setup.basis != Basis.PREDICTIONS && pool instanceof RowPool rows ? rows.all() : null;
    Pool drawn = moved.rows(indexed, copies, run);
    if (drawn.donors().count() < rule.k()) {
      throw estimationError("The replicate has fewer donors than `k`.");
    }
    Points points = setup.basis == Basis.COVARIATES ? recipients : moved.recipients(run);
    MatchRule own = setup.problem.reference().sampled() ? rule.averaged() : rule;
    Matches found = new NearestMatches(drawn.donors(), points, own, run);
    Pairing refitted = new Pairing(moved, drawn, points, own, kCurve, found);
    for (int t = 0; t < imputed.size(); t++) {
      Matches.Imputed full = imputed.get(t);
      double[] values = refitted.imputed.get(t).values();
      Arrays.setAll(values, i -> values[i] + (full.values()[i] - full.averaged()[i]));
    }
    return refitted;
  }

  /** Returns each donor against its own neighbours. */
  Kernel<LeaveOneOut> leaveOneOut(Run run) {
    boolean onCovariates = setup.basis == Basis.COVARIATES;
    Neighbours given = onCovariates ? setup.problem.plan().get(Settings.MATCHES).sample() : null;
    Supplier<Kernel<LeaveOneOut>> search = () -> pool.leaveOneOut(rule, onCovariates, run);
    return neighbours.get(
        given == null
            ? search
            : () ->
                View.of(
                    GivenMatches.leaveOneOut(
                        setup.problem, pool.values(), given, rule.k(), search, run)));
  }

  Usage usage() {
    return usage.get(
        () -> Usage.of(matches, pool.cells(matches), NumberedDomains.of(setup.problem)));
  }

  /** Returns the whole population's κ for each row of a sample in memory. */
  double[] kappas(Run run) {
    return usage().kappa(0, setup.problem.sample().rows(), run);
  }

  List<Integer> targets() {
    return setup.targets;
  }

  Matches matches() {
    return matches;
  }

  /** Returns the position of one of the problem's targets among this search's. */
  int position(int target) {
    return setup.targets.indexOf(target);
  }

  Matches.Imputed imputed(int target) {
    return imputed.get(position(target));
  }

  @Nullable Scores scores(int target) {
    return setup.scores.isEmpty() ? null : setup.scores.get(position(target));
  }

  Basis basis() {
    return setup.basis;
  }

  /** Says whether every donor's own neighbours can be had. */
  boolean complete() {
    return pool.complete();
  }

  double[] kCurve() {
    return kCurve;
  }
}
