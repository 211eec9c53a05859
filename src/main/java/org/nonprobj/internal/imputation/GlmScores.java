package org.nonprobj.internal.imputation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.outcome.ExponentialFamily;
import org.nonprobj.internal.outcome.Glm;
import org.nonprobj.internal.outcome.GlmFit;
import org.nonprobj.internal.outcome.LeastSquares;
import org.nonprobj.internal.outcome.Multinomial;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.OutcomeModel;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Weights;

/**
 * The predictions of a model with a GLM's link, or of one level of a multinomial logit.
 *
 * @param first the target of the model's level 0
 * @param leastSquares whether it solves Σ w(y − m)ṁ = 0, as multiply robust matching asks
 */
record GlmScores(OutcomeModel fit, Covariates z, int first, int level, boolean leastSquares)
    implements Scores {

  /** Gives scores for each target. A penalised fit is kept as selection left it. */
  static List<Scores> fitAll(Problem problem, Model model, boolean leastSquares, Run run) {
    Covariates all = problem.covariates(model, run);
    if (problem.plan().has(Choice.VARIABLE_SELECTION)) {
      return Glm.fitAll(problem, all, run).stream().map(fit -> of(fit, leastSquares, run)).toList();
    }
    IntFunction<Covariates> usable = Glm.usable(problem, all, run);
    List<Scores> scores = new ArrayList<>();
    while (scores.size() < problem.targets().size()) {
      int t = scores.size();
      Target target = problem.targets().get(t);
      Covariates z = usable.apply(t);
      if (target.categorical() && ExponentialFamily.of(problem.plan().family()).multinomial()) {
        Multinomial fit = Multinomial.fit(problem, z, t, run);
        for (int level = 0; level < target.span(); level++) {
          scores.add(new GlmScores(fit, z, t, level, false));
        }
      } else {
        scores.add(of(Glm.of(problem, z, t, null).fit(run), leastSquares, run));
      }
    }
    return scores;
  }

  /** Fits the linear model of each target, whatever the family. */
  static List<Scores> linear(Problem problem, Run run) {
    IntFunction<Covariates> usable =
        Glm.usable(problem, problem.covariates(problem.outcomes(), run), run);
    return IntStream.range(0, problem.targets().size())
        .mapToObj(t -> new Glm(problem, t, ExponentialFamily.GAUSSIAN, usable.apply(t), null, null))
        .map(model -> of(model.fit(run), false, run))
        .toList();
  }

  private static Scores of(GlmFit fit, boolean leastSquares, Run run) {
    Glm model = fit.model();
    boolean differs = leastSquares && !model.family().linear() && model.penalty() == null;
    return new GlmScores(
        differs ? LeastSquares.from(fit, model.problem().caseWeights(), run) : fit,
        model.covariates(),
        model.position(),
        0,
        differs);
  }

  @Override
  public View<double[]> sample(Run run) {
    return fit.predictions(level);
  }

  @Override
  public double[] fitted(Run run) {
    return z.rows().collect(sample(run), run);
  }

  @Override
  public double[] reference() {
    return fit.referencePredictions(level);
  }

  @Override
  public Scores refit(Weights weights, @Nullable Scores earlier, Run run) {
    OutcomeModel refitted;
    if (level > 0 && earlier instanceof GlmScores shared) {
      refitted = shared.fit;
    } else if (leastSquares && fit instanceof GlmFit glm) {
      refitted = LeastSquares.from(glm, weights.sample(), run);
    } else {
      refitted = fit.refit(weights, run);
    }
    return new GlmScores(refitted, z, first, level, leastSquares);
  }

  // A multinomial logit has no linear predictor for its first level.
  @Override
  public Regression effect(Run run) {
    return new Regression(
        z.view(),
        z.reference(),
        fit.slopes(level),
        fit.sensitivity(run).jacobian()::solve,
        fit instanceof Multinomial ? first + 1 : first);
  }

  @Override
  public @Nullable ModelFit describe(boolean withErrors, Run run) {
    return fit.imputation(level, withErrors, run).model();
  }
}
