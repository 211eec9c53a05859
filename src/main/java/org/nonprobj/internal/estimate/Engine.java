package org.nonprobj.internal.estimate;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlInf;
import org.nonprobj.Diagnostics;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Settings;
import org.nonprobj.internal.problem.Weighting;

/** Turns a problem into a solution. Every front end comes through here. */
public final class Engine {
  private final Problem problem;
  private final Run run;

  private Engine(Problem problem, Run run) {
    this.problem = problem;
    this.run = run;
  }

  /** Checks the problem, fits its models, and estimates everything with its variance. */
  public static Solution solve(Problem given, Run run) {
    return new Engine(prepare(given, run), run).solve();
  }

  /** Checks a problem, and returns it as the estimators see it. */
  static Problem prepare(Problem given, Run run) {
    Problem checked = Preparation.withOneReference(given, run);
    Combinations.check(checked);
    SampleChecks.check(checked, run);
    SizeChecks.check(checked, run);
    Problem problem = Preparation.of(checked, run);
    if (problem.reference().design() == null) {
      TotalsChecks.check(problem, run);
    }
    UnusedOptions.warn(problem, run);
    return problem;
  }

  private Solution solve() {
    Settings settings = problem.settings();
    ControlInf control = settings.inference();
    // Whatever can be refused is refused before the fit.
    Resampling resampling =
        settings.bootstrap() ? new Resampling(problem, control.numBoot(), run) : null;
    Resampling export = settings.replicates() == 0 ? null : ReplicateExport.plan(problem, run);
    boolean totalError = HeldOut.possible(problem, run);
    boolean quantiles =
        !control.quantiles().isEmpty() && Quantiles.targets(problem, run).length > 0;

    Estimator estimator = Estimators.fit(problem, run);
    Weighting weighting = estimator.weighting().orElse(null);
    Estimation found = Estimation.of(problem, estimator, Batches.of(problem), resampling, run);
    Results results = Results.of(problem, found, weighting, run);
    review(estimator, results);

    Diagnoser diagnoser = new Diagnoser(problem, run);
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
    Bootstrap kept = control.keepBoot() ? found.bootstrap() : null;
    return new Solution(
        problem.outcomes().isEmpty() ? "ipw" : weighting == null ? "mi" : "dr",
        method(weighting),
        results,
        quantiles && weighting != null
            ? Quantiles.of(problem, weighting, resampling, run)
            : List.of(),
        totalError ? HeldOut.of(problem, results.meanSet(), run) : HeldOut.NONE,
        propensities,
        estimator.imputations(run),
        kept == null
            ? List.of()
            : IntStream.range(0, problem.targets().size())
                .mapToObj(t -> kept.sample(problem.mean(t)))
                .toList(),
        kept == null
            ? List.of()
            : kept.weights().stream().map(set -> Vectors.scaled(set, unit)).toList(),
        export == null || weighting == null
            ? ReplicateExport.NONE
            : ReplicateExport.of(problem, weighting, export, unit, run),
        problem.reference().infinite() ? Double.POSITIVE_INFINITY : problem.reference().size(),
        !Double.isNaN(problem.reference().popSize()),
        diagnostics,
        diagnoser.distributions());
  }

  private void review(Estimator estimator, Results results) {
    IntervalReview.warn(problem, results.meanSet(), results.all(), run);
    SizeChecks.review(problem, estimator, results.estimates(), run);
    int next = 0;
    for (int t = 0;
        problem.selection() == null
            && !problem.breakdowns().isEmpty()
            && t < problem.targets().size();
        t++) {
      Kernel<double[]> predictions = estimator.predictions(t, run);
      for (Series series : problem.series(t, false).subList(1, problem.breakdowns().size() + 1)) {
        DomainFit.warn(
            problem,
            series,
            predictions,
            results.domains().subList(next, next + series.size()),
            run);
        next += series.size();
      }
    }
  }

  private Propensities propensities(Weighting weighting, double unit) {
    double[] weights = problem.sample().collect(weighting.weights(), run);
    double[] inverses = new double[weights.length];
    for (int i = 0; i < weights.length; i++) {
      inverses[i] = 1 / weights[i];
    }
    View<double[]> view = weighting.weights();
    Kernel<double[]> reported =
        unit == 1 ? view : (block, own) -> Vectors.scaled(view.on(block, own), unit);
    boolean joint =
        problem.settings().inference().biasCorrection() && !problem.outcomes().isEmpty();
    return new Propensities(
        inverses,
        weighting.referencePropensities(run),
        problem.sample().collect(reported, run),
        reported,
        weighting.describe(problem.settings().se() && !joint, run));
  }

  private String method(@Nullable Weighting weighting) {
    Settings settings = problem.settings();
    if (weighting != null && problem.outcomes().isEmpty()) {
      return weighting.label();
    }
    if (settings.learner() != null) {
      return "learner (cross-fitted)";
    }
    String name =
        problem.outcomes().get(0).groups().isEmpty() ? settings.method().toString() : "multilevel";
    return settings.outcomeIsGlm() ? name + " (" + settings.family() + ")" : name;
  }
}
