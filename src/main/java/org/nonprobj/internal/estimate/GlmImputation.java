package org.nonprobj.internal.estimate;

import java.util.List;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.outcome.GlmFit;
import org.nonprobj.internal.problem.CaseWeights;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Linearised;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMean;
import org.nonprobj.internal.problem.Scope;
import org.nonprobj.internal.problem.Weights;

/** Mass imputation by a GLM (Kim, Park, Chen and Wu 2021): the reference mean of m. */
record GlmImputation(List<GlmFit> fits, double[] referenceWeights, boolean withErrors)
    implements Estimator {
  @Override
  public double mean(int target, Scope scope) {
    return predicted(target, scope).mean();
  }

  @Override
  public Linearised linearise(int target, Scope scope, Run run) {
    ReferenceMean mean = predicted(target, scope);
    return new Linearised(
        mean.mean(), mean.influence(), fits.get(target).sampleVariance(mean.shares(), run));
  }

  ReferenceMean predicted(int target, Scope scope) {
    return ReferenceMean.of(fits.get(target).referencePredictions(), referenceWeights, scope);
  }

  /**
   * The estimate is about Σ w·z'k·y. The fit passes close to a unit with much of that weight, so
   * its residual hides the variance that it brings.
   */
  void warnOfFewUnits(Problem problem, Run run) {
    double[] w = problem.caseWeights();
    boolean frequencies = CaseWeights.whole(w);
    for (int target = 0; target < fits.size(); target++) {
      double[] implied =
          fits.get(target).correction(predicted(target, problem.population()).shares(), null, run);
      double squares = 0;
      for (int i = 0; i < w.length; i++) {
        squares += (frequencies ? w[i] : w[i] * w[i]) * implied[i] * implied[i];
      }
      if (1 / squares < Diagnoser.LEAST_EFFECTIVE_SIZE) {
        run.warn(
            "low_effective_size",
            "The estimate of "
                + Words.quote(problem.targets().get(target).name())
                + " rests on an effective sample of "
                + Math.round(1 / squares)
                + " units, so its interval may be far too short. Merge categories that are rare in"
                + " the sample, or simplify `outcome`.");
      }
    }
  }

  @Override
  public GlmImputation refit(Weights weights, Run run) {
    return new GlmImputation(
        fits.stream().map(fit -> fit.refit(weights, run)).toList(),
        weights.reference(),
        withErrors);
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return fits.stream().map(fit -> fit.imputation(withErrors, run)).toList();
  }
}
