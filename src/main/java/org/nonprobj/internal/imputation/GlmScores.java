package org.nonprobj.internal.imputation;

import java.util.ArrayList;
import java.util.List;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.outcome.Glm;
import org.nonprobj.internal.outcome.GlmFit;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMean;
import org.nonprobj.internal.problem.Weights;

/**
 * The predictions of a model with a GLM's link.
 *
 * @param leastSquares whether it solves Σ w(y − m)ṁ = 0, as multiply robust matching asks
 */
record GlmScores(GlmFit fit, boolean leastSquares) implements Scores {

  /** Fits one model for each target. A penalised fit is kept as selection left it. */
  static List<Scores> fitAll(Problem problem, Model model, boolean leastSquares, Run run) {
    List<Scores> scores = new ArrayList<>();
    for (GlmFit fit : Glm.fitAll(problem, problem.covariates(model, run), run)) {
      boolean differs =
          leastSquares && !fit.model().family().linear() && fit.model().penalty() == null;
      scores.add(
          new GlmScores(
              differs ? LeastSquares.from(fit, problem.caseWeights(), run) : fit, differs));
    }
    return scores;
  }

  @Override
  public double[] sample(Run run) {
    return fit.samplePredictions(run);
  }

  @Override
  public double[] reference() {
    return fit.referencePredictions(0);
  }

  @Override
  public Scores refit(Weights weights, Run run) {
    return new GlmScores(
        leastSquares ? LeastSquares.from(fit, weights.sample(), run) : fit.refit(weights, run),
        leastSquares);
  }

  @Override
  public double[] correction(double[] shares, double[] kappa, Run run) {
    return fit.correction(shares, kappa, run);
  }

  @Override
  public double sampleVariance(ReferenceMean mean, Run run) {
    return fit.sampleVariance(mean.shares(), run);
  }

  @Override
  public ModelFit describe(boolean withErrors, Run run) {
    return fit.describe(withErrors, run);
  }
}
