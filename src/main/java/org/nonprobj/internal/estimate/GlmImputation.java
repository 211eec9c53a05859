package org.nonprobj.internal.estimate;

import java.util.List;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.outcome.GlmFit;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Linearised;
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
