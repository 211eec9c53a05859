package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Diagnostics;
import org.nonprobj.Distribution;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.GroupWeights;
import org.nonprobj.internal.problem.Groups;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.problem.Weighting;

/** Turns a problem into a solution. Every front end comes through here. */
public final class Engine {
  private final Problem problem;
  private final Plan plan;
  private final Run run;

  private Engine(Problem problem, Run run) {
    this.problem = problem;
    this.plan = problem.plan();
    this.run = run;
  }

  /** Checks the problem, fits its models, and estimates everything with its variance. */
  public static Solution solve(Problem given, Run run) {
    return UnchosenRows.added(given.targets(), new Engine(prepare(given, run), run).solve());
  }

  /** Checks a problem, and returns it as the estimators see it. */
  static Problem prepare(Problem given, Run run) {
    SampleChecks.check(given, run);
    SizeChecks.check(given, run);
    Groups groups = given.groups();
    Problem problem = groups == null ? prepared(given, run) : prepared(given, groups, run);
    problem.plan().warnOfUnused(run);
    return problem;
  }

  private static Problem prepared(Problem given, Run run) {
    Problem problem = Preparation.of(given, run);
    if (problem.plan().has(Choice.TOTALS)) {
      TotalsChecks.check(problem, run);
    }
    return problem;
  }

  private static Problem prepared(Problem given, Groups groups, Run run) {
    List<Problem> each =
        groups.map(
            (group, own) -> {
              SampleChecks.checkSize(group.problem(), own);
              SizeChecks.check(group.problem(), own);
              return prepared(group.problem(), own);
            },
            run);
    // Base weights have a mean of 1 in each group.
    double[] base =
        given.plan().has(Choice.BASE_WEIGHTS)
            ? groups.onRows(g -> Vectors.of(each.get(g).rows(), each.get(g).sample().rows()::base))
            : null;
    return Preparation.of(given.withBase(base), run).withGroups(groups.with(each));
  }

  private Solution solve() {
    // Whatever can be refused is refused before the fit.
    Resampling resampling =
        plan.has(Choice.BOOTSTRAP)
            ? new Resampling(problem, plan.inference().numBoot(), run)
            : null;
    Resampling export =
        plan.has(Choice.EXPORTED_REPLICATES) ? ReplicateExport.plan(problem, run) : null;
    boolean totalError = HeldOut.possible(problem, run);
    List<Estimand> estimands = new ArrayList<>(List.of(MeansAndTotals.values()));
    if (plan.has(Choice.QUANTILES)) {
      estimands.add(new Quantiles(problem, resampling, run));
    }

    Estimator estimator = Estimators.fit(problem, run);
    Weighting weighting = estimator.weighting().orElse(null);
    List<Batch> batches =
        estimands.stream()
            .flatMap(each -> Estimation.batches(problem, t -> each.series(problem, t)).stream())
            .toList();
    Estimation found = new Estimation(problem, estimator, batches, resampling, run);
    Supports supports = new Supports(problem, weighting, run);
    supports.warn(run);
    WhoWasAsked.review(problem, weighting, run);
    List<Row> rows = new ArrayList<>();
    estimands.forEach(estimand -> rows.addAll(estimand.rows(found, supports, run)));
    Optional<HeldOut> heldOut = totalError ? HeldOut.of(problem, run) : Optional.empty();
    Intervals intervals = Intervals.of(problem);
    heldOut.ifPresent(measured -> rows.replaceAll(row -> measured.widened(row, intervals)));
    Results results = new Results(rows, found);
    IntervalReview.warn(problem, results, run);
    SizeChecks.review(problem, estimator, results.overall(), run);
    if (weighting == null) {
      DomainFit.warn(problem, estimator, results, run);
    }

    Diagnoser diagnoser = new Diagnoser(problem, problem.groups() == null ? run : run.aside());
    Diagnoser.Spread spread =
        weighting == null ? null : Diagnoser.Spread.of(problem, weighting, run);
    double unit =
        spread != null && problem.reference().infinite()
            ? problem.tally(run).size() / spread.total()
            : 1;
    Propensities propensities = weighting == null ? null : propensities(weighting, unit);
    Diagnostics diagnostics =
        weighting == null || spread == null || propensities == null
            ? diagnoser.diagnose()
            : diagnoser.diagnose(weighting, spread, propensities.reference(), unit);
    List<Distribution> distributions = diagnoser.distributions();
    if (weighting instanceof GroupWeights pooled) {
      GroupDiagnostics byGroup = GroupDiagnostics.of(pooled, diagnostics, run);
      diagnostics = byGroup.diagnostics();
      distributions = byGroup.distributions();
    }
    Bootstrap kept = plan.inference().keepBoot() ? found.bootstrap() : null;
    return new Solution(
        problem,
        method(weighting),
        results,
        heldOut.map(HeldOut::holdouts).orElse(List.of()),
        propensities,
        estimator.imputations(run),
        kept == null ? List.of() : kept.samples(problem),
        kept == null ? List.of() : kept.weights(unit),
        export == null || weighting == null
            ? ReplicateExport.NONE
            : ReplicateExport.of(problem, weighting, export, unit, run),
        diagnostics,
        problem.tally(run).units() / diagnostics.effectiveSize(),
        distributions);
  }

  private Propensities propensities(Weighting weighting, double unit) {
    double[] weights = problem.sample().collect(weighting.weights(), run);
    double[] inverses = Vectors.of(weights.length, i -> 1 / weights[i]);
    View<double[]> view = weighting.weights();
    Kernel<double[]> reported =
        (block, own) ->
            block.timesBase(
                unit == 1 ? view.on(block, own) : Vectors.scaled(view.on(block, own), unit));
    return new Propensities(
        inverses,
        weighting.referencePropensities(run),
        problem.sample().collect(reported, run),
        reported,
        weighting.describe(plan.se() && !plan.has(Choice.JOINT_FIT), run));
  }

  private String method(@Nullable Weighting weighting) {
    if (plan.has(Choice.ALREADY_WEIGHTED)) {
      return "base weights, treated as fixed";
    }
    if (weighting != null && problem.outcomes().isEmpty()) {
      return weighting.label();
    }
    if (plan.has(Choice.LEARNER)) {
      return "learner (cross-fitted)";
    }
    String name = plan.has(Choice.MULTILEVEL) ? "multilevel" : plan.get(Settings.METHOD).toString();
    return plan.has(Choice.REGRESSION) ? name + " (" + plan.family() + ")" : name;
  }
}
