package org.nonprobj.internal.outcome;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlOut;
import org.nonprobj.VariableSelection;
import org.nonprobj.internal.matrix.Aliasing;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Newton;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.penalty.PenalisedPath;
import org.nonprobj.internal.penalty.Threshold;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Target;

/**
 * An outcome model for one target, before it is fitted.
 *
 * @param position the target's, among the problem's
 * @param covariates without aliased columns, unless there is a penalty
 * @param selection the selection that chose the columns, if one did
 * @param penalty the penalty that the fit keeps at the selection's lambda, if it keeps one
 */
public record Glm(
    Problem problem,
    int position,
    ExponentialFamily family,
    Covariates covariates,
    @Nullable VariableSelection selection,
    @Nullable Threshold penalty) {

  private static final int MANY_ROWS = 1 << 17;
  private static final int THINNING = 17;
  private static final double ROUGHLY = 0.05;

  /** Returns the model without a penalty, on columns that are not aliased. */
  public static Glm of(
      Problem problem, Covariates covariates, int target, @Nullable VariableSelection selection) {
    ExponentialFamily family = ExponentialFamily.of(problem.plan().family());
    return new Glm(problem, target, family, covariates, selection, null);
  }

  /** Fits one model for each of the problem's targets, selecting columns if the problem says so. */
  public static List<GlmFit> fitAll(Problem problem, Covariates covariates, Run run) {
    IntFunction<Covariates> usable = usable(problem, covariates, run);
    return IntStream.range(0, problem.targets().size())
        .mapToObj(
            t ->
                problem.plan().has(Choice.VARIABLE_SELECTION)
                    ? OutcomeSelection.fit(problem, covariates, t, run)
                    : of(problem, usable.apply(t), t, null).fit(run))
        .toList();
  }

  /** Gives, for each target, the columns that are not aliased among the rows that answered it. */
  public static IntFunction<Covariates> usable(Problem problem, Covariates covariates, Run run) {
    double[] d = problem.reference().weights();
    Lazy<Covariates> shared = new Lazy<>();
    return t ->
        problem.tally(run).gappy().get(t)
            ? Aliasing.drop(covariates, (block, own) -> block.answered(t), inBase(problem, t), run)
            : shared.get(() -> Aliasing.drop(covariates, Kernel.WEIGHTS, d, run));
  }

  /** Returns the design weights of the rows that a target's model predicts for. */
  private static double[] inBase(Problem problem, int target) {
    double[] d = problem.reference().weights();
    int[] codes = problem.referenceCodes(problem.mean(target));
    return codes == null ? d : Vectors.of(d.length, i -> codes[i] < 0 ? 0 : d[i]);
  }

  /** Returns the target. */
  public Target target() {
    return problem.targets().get(position);
  }

  /** Returns the options. */
  public ControlOut control() {
    return problem.plan().outcome();
  }

  /** Fits the model on the problem's full sample, by weighted IRLS. */
  public GlmFit fit(Run run) {
    GlmScore equations = score(problem.sample(), run);
    double[] given = problem.plan().find(Settings.START_OUTCOME);
    double[] start =
        given == null || selection != null
            ? start(equations, run)
            : covariates.start(given, "start_outcome");
    boolean traced = control().trace() || problem.plan().get(Settings.VERBOSE);
    Newton.Outcome outcome =
        solve(
            equations, start, new BitSet(), Newton.toleranceFor(control().epsilon()), traced, run);
    GlmFit fit = GlmFit.of(this, equations, outcome.coefficients(), outcome.iterations(), run);
    if (outcome.status() == Newton.Status.BOUNDARY) {
      reportSeparation(fit, covariates.names(outcome.moving()), run);
    }
    return fit;
  }

  // On many rows, a fit to a thin part of them saves the first few passes over all.
  private double[] start(GlmScore equations, Run run) {
    double[] constant = covariates.constant(family.link(equations.mean()), run);
    if (family.linear()
        || !problem.sample().inMemory()
        || covariates.sample().matrix().rows() < MANY_ROWS) {
      return constant;
    }
    GlmEquations thin = equations.blocks().on(problem.sample().rows(), run).every(THINNING);
    double scale = thin.size() * family.slope(equations.mean());
    Newton.Outcome rough =
        new Newton(covariates.reach(), scale, ROUGHLY, 20, null)
            .<SymmetricPoint>solve(
                constant, beta -> thin.at(beta, Curvature.FULL, run).point(new BitSet()), run);
    return rough.status() == Newton.Status.CONVERGED ? rough.coefficients() : constant;
  }

  /** Returns the fit with these coefficients, on a sample in memory. */
  public GlmFit at(double[] weights, double[] beta, int iterations, Run run) {
    return GlmFit.of(this, score(problem.sample().reweighted(weights), run), beta, iterations, run);
  }

  GlmFit refit(double[] weights, double[] start, Run run) {
    Sample sample = problem.sample().reweighted(weights);
    GlmScore equations = score(sample, run);
    GlmEquations rows = equations.blocks().on(sample.rows(), run);
    if (penalty != null && selection != null) {
      double[] beta = PenalisedPath.refit(rows, penalty, selection.lambda(), start, run);
      return GlmFit.of(this, equations, beta, 0, run);
    }
    BitSet frozen = rows.emptied(run);
    Newton.Outcome outcome =
        solve(equations, start, frozen, Newton.REPLICATE_TOLERANCE, false, run);
    return GlmFit.of(this, equations, outcome.coefficients(), outcome.iterations(), run);
  }

  /** Returns the equations under these weights, on a sample in memory. */
  public GlmEquations equations(double[] weights) {
    Sample sample = problem.sample().reweighted(weights);
    return score(sample, Run.serial(0)).blocks().on(sample.rows(), Run.serial(0));
  }

  private GlmScore score(Sample sample, Run run) {
    GlmScore score = GlmScore.of(family, covariates, position, sample, run);
    if (!Double.isFinite(family.link(score.mean()))) {
      throw estimationError(
          "%s has no finite solution, because every value of the target is %s (complete"
              + " separation). Check the column, or use `family_outcome = \"gaussian\"`.",
          name(), score.mean());
    }
    return score;
  }

  private Newton.Outcome solve(
      GlmScore equations,
      double[] start,
      BitSet frozen,
      double tolerance,
      boolean traced,
      Run run) {
    double unit = equations.unit(run);
    double scale = equations.size() * family.slope(equations.mean()) * unit * unit;
    Newton newton =
        new Newton(
            Vectors.scaled(covariates.reach(), 1 / unit),
            scale,
            tolerance,
            control().maxit(),
            traced ? name() : null);
    Newton.Outcome outcome =
        newton.<SymmetricPoint>solve(start, beta -> equations.at(beta, run).point(frozen), run);
    return switch (outcome.status()) {
      case CONVERGED, BOUNDARY -> outcome;
      case OUT_OF_ITERATIONS ->
          throw estimationError(
              "%s did not converge in %s iterations. Raise `maxit` in `control_outcome`, or"
                  + " simplify the model.",
              name(), control().maxit());
      case STUCK ->
          throw estimationError(
              "%s did not converge: its predictions reached the edge of their range, as they do"
                  + " under separation or from poor start values. Drop `start_outcome`, or simplify"
                  + " the model.",
              name());
    };
  }

  // When only some rows are separated, the others still determine their own predictions.
  private void reportSeparation(GlmFit fit, List<String> columns, Run run) {
    double[] deviances = fit.deviances(run);
    if (deviances[0] < 1e-6 * deviances[1]) {
      throw estimationError(
          "%s has no finite solution: %s predict the target perfectly (complete separation). Drop"
              + " or coarsen them, or use `family_outcome = \"gaussian\"`.",
          name(), columns);
    }
    run.warn(
        "separation",
        "%s has separation: the target does not vary among some units singled out by %s. Their"
            + " predictions are at the edge of the range, those coefficients mean nothing, and the"
            + " SE counts no uncertainty for them. Merge small categories.",
        name(),
        columns);
  }

  String name() {
    return name(target().name());
  }

  /** Returns the words that start a message about a target's model. */
  public static String name(String target) {
    return "The outcome model of " + Words.quote(target);
  }
}
