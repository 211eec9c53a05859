package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.VariableSelection;
import org.nonprobj.internal.imputation.Imputers;
import org.nonprobj.internal.matrix.Aliasing;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.multilevel.MultilevelEstimator;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.outcome.CrossFit;
import org.nonprobj.internal.outcome.Glm;
import org.nonprobj.internal.outcome.GlmFit;
import org.nonprobj.internal.outcome.Multinomial;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.ColumnMeans;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.FoldLearner;
import org.nonprobj.internal.problem.GroupWeights;
import org.nonprobj.internal.problem.Groups;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.OutcomeModel;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMeans;
import org.nonprobj.internal.problem.SmoothWeighting;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Weighting;
import org.nonprobj.internal.propensity.Equation;
import org.nonprobj.internal.propensity.PropensityFit;
import org.nonprobj.internal.propensity.PropensityModel;
import org.nonprobj.internal.propensity.PropensitySelection;
import org.nonprobj.internal.raking.Raking;
import org.nonprobj.internal.smooth.BiasCorrected;
import org.nonprobj.internal.smooth.GroupedEstimator;
import org.nonprobj.internal.smooth.Outcome;
import org.nonprobj.internal.smooth.SmoothEstimator;

/** Chooses the estimator that a problem describes, and fits its models. */
final class Estimators {
  private Estimators() {}

  static Estimator fit(Problem problem, Run run) {
    Model selection = problem.selection();
    Plan plan = problem.plan();
    if (selection == null) {
      return imputing(problem, run);
    }
    if (problem.outcomes().isEmpty()) {
      return weighted(problem, weighting(problem, run));
    }
    boolean combined = plan.has(Choice.COMBINED_COLUMNS);
    if (plan.has(Choice.JOINT_FIT) || (combined && plan.has(Choice.VARIABLE_SELECTION))) {
      return onUnion(problem, selection, problem.outcomes().get(0), run);
    }
    List<Model> weighted = combined ? problem.models() : List.of(selection);
    FoldLearner learner = problem.fitted().learner();
    if (learner != null) {
      return new SmoothEstimator(
          problem,
          weighting(problem, weighted, null, run),
          byTarget(problem, true, t -> CrossFit.fit(problem, learner, t, run)));
    }
    Covariates z = problem.covariates(combined ? problem.models() : problem.outcomes(), run);
    boolean same = combined || problem.outcomes().get(0).sameAs(selection);
    return new SmoothEstimator(
        problem, weighting(problem, weighted, same ? z : null, run), outcomes(problem, z, run));
  }

  /** Returns the estimator of weighted means. */
  static Estimator weighted(Problem problem, Weighting weighting) {
    return weighting instanceof GroupWeights pooled
        ? new GroupedEstimator(problem, pooled)
        : new SmoothEstimator(problem, (SmoothWeighting) weighting, List.of());
  }

  private static Weighting weighting(Problem problem, Run run) {
    Groups groups = problem.groups();
    BiFunction<Problem, Run, SmoothWeighting> fit =
        (own, warned) -> weighting(own, own.models(), null, warned);
    return groups == null
        ? fit.apply(problem, run)
        : GroupWeights.of(
            problem, groups.map((group, own) -> fit.apply(group.problem(), own), run), run);
  }

  private static Estimator imputing(Problem problem, Run run) {
    if (!problem.plan().has(Choice.GLM)) {
      return problem.plan().has(Choice.MULTILEVEL)
          ? new MultilevelEstimator(problem, run)
          : Imputers.fit(problem, run);
    }
    List<Outcome> outcomes = outcomes(problem, problem.covariates(problem.outcomes(), run), run);
    if (problem.plan().se()) {
      warnOfFewUnits(problem, outcomes, run);
    }
    return new SmoothEstimator(problem, null, outcomes);
  }

  /** Fits the weighting on some models' columns, which may be prepared already. */
  private static SmoothWeighting weighting(
      Problem problem, List<Model> models, @Nullable Covariates prepared, Run run) {
    Plan plan = problem.plan();
    if (plan.has(Choice.RAKING)) {
      Covariates x = Raking.covariates(problem, models, run);
      ColumnMeans means = ColumnMeans.of(problem.union(), problem.reference());
      double[] start = plan.find(Settings.START_SELECTION);
      return Raking.fit(problem, x, means, plan.selection().bounds(), start, run);
    }
    return PropensityModel.fit(
        problem, prepared == null ? problem.covariates(models, run) : prepared, run);
  }

  private static List<Outcome> outcomes(Problem problem, Covariates z, Run run) {
    if (problem.plan().has(Choice.VARIABLE_SELECTION)) {
      return Glm.fitAll(problem, z, run).stream().map(fit -> new Outcome(fit, 0)).toList();
    }
    IntFunction<Covariates> usable = Glm.usable(problem, z, run);
    boolean joint = problem.plan().has(Choice.MULTINOMIAL);
    IntFunction<OutcomeModel> fit =
        t ->
            joint && problem.targets().get(t).categorical()
                ? Multinomial.fit(problem, usable.apply(t), t, run)
                : Glm.of(problem, usable.apply(t), t, null).fit(run);
    return byTarget(problem, joint, fit);
  }

  /** Fits each target's model. With {@code joint}, the levels of a variable share the first's. */
  private static List<Outcome> byTarget(
      Problem problem, boolean joint, IntFunction<OutcomeModel> fit) {
    List<Outcome> outcomes = new ArrayList<>();
    for (Target target : problem.targets()) {
      int t = outcomes.size();
      int level = joint ? Math.max(0, target.level()) : 0;
      outcomes.add(new Outcome(level > 0 ? outcomes.get(t - 1).model() : fit.apply(t), level));
    }
    return outcomes;
  }

  // The fit passes close to a unit with much of the weight, so its residual hides the variance
  // that it brings.
  private static void warnOfFewUnits(Problem problem, List<Outcome> outcomes, Run run) {
    double[] d = problem.reference().weights();
    for (int t = 0; t < outcomes.size(); t++) {
      Target target = problem.targets().get(t);
      if (outcomes.get(t).model() instanceof GlmFit fit && target.level() <= 0) {
        ReferenceMeans mean =
            ReferenceMeans.of(problem, problem.mean(t), fit.referencePredictions(0), d);
        double effective = fit.effectiveSize(mean.shares(), run);
        if (effective < Diagnoser.LEAST_EFFECTIVE_SIZE) {
          run.warn(
              "low_effective_size",
              "The estimate of '%s' rests on an effective sample of %s units, so its interval may"
                  + " be far too short. Merge categories that are rare in the sample, or simplify"
                  + " `outcome`.",
              target.variable(),
              Math.round(effective));
        }
      }
    }
  }

  /** Fits both models without a penalty on the union of their columns, or of the selected ones. */
  private static Estimator onUnion(Problem problem, Model selection, Model outcome, Run run) {
    Covariates union = problem.covariates(problem.models(), run);
    VariableSelection ofPropensity = null;
    Map<Integer, VariableSelection> ofTarget = new HashMap<>();
    if (problem.plan().has(Choice.VARIABLE_SELECTION)) {
      ofPropensity =
          PropensitySelection.select(problem, union.keep(selection.sample().names()), run);
      Set<String> kept = new HashSet<>(ofPropensity.kept());
      for (GlmFit fit : Glm.fitAll(problem, union.keep(outcome.sample().names()), run)) {
        VariableSelection chosen = Objects.requireNonNull(fit.model().selection());
        ofTarget.put(fit.model().position(), chosen);
        kept.addAll(chosen.kept());
      }
      union = union.keep(kept);
    }
    Covariates x = Aliasing.drop(union, Kernel.WEIGHTS, problem.reference().weights(), run);
    boolean joint = problem.plan().has(Choice.JOINT_FIT);
    Equation equation = joint ? Equation.CALIBRATED : Equation.of(problem);
    PropensityFit propensity = PropensityModel.of(problem, equation, x, ofPropensity).fit(run);
    IntFunction<Covariates> usable =
        problem.tally(run).gappy().isEmpty() ? t -> x : Glm.usable(problem, x, run);
    List<GlmFit> fits =
        IntStream.range(0, problem.targets().size())
            .mapToObj(t -> Glm.of(problem, usable.apply(t), t, ofTarget.get(t)).fit(run))
            .toList();
    return joint
        ? BiasCorrected.of(problem, propensity, fits, run)
        : new SmoothEstimator(
            problem, propensity, fits.stream().map(fit -> new Outcome(fit, 0)).toList());
  }
}
