package org.nonprobj.internal.estimate;

import java.util.List;
import java.util.Optional;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Linearised;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.problem.ReferenceMean;
import org.nonprobj.internal.problem.Scope;
import org.nonprobj.internal.problem.Weights;
import org.nonprobj.internal.propensity.PropensityFit;
import org.nonprobj.internal.propensity.WeightedMean;

/**
 * The doubly robust estimator on separate fits (Chen, Li and Wu 2020): the reference mean of m plus
 * the weighted mean of e. Its variance counts both fits, so it holds when either model is wrong.
 */
record DoublyRobust(
    Problem problem, PropensityFit propensity, GlmImputation outcome, List<double[]> residuals)
    implements Estimator {
  static DoublyRobust of(
      Problem problem, PropensityFit propensity, GlmImputation outcome, Run run) {
    return new DoublyRobust(
        problem,
        propensity,
        outcome,
        outcome.fits().stream().map(fit -> fit.residuals(run)).toList());
  }

  @Override
  public double mean(int target, Scope scope) {
    return outcome.mean(target, scope) + propensity.mean(residuals.get(target), scope).mean();
  }

  @Override
  public Linearised linearise(int target, Scope scope, Run run) {
    double[] e = residuals.get(target);
    ReferenceMean predicted = outcome.predicted(target, scope);
    WeightedMean correction = propensity.mean(e, scope);
    PropensityFit.Influence influence = propensity.influence(correction, run);
    double[] fromBeta =
        outcome
            .fits()
            .get(target)
            .correction(predicted.shares(), propensity.shares(correction), run);
    double[] u = influence.sample();
    for (int i = 0; i < u.length; i++) {
      u[i] += e[i] * fromBeta[i];
    }
    return new Linearised(
        predicted.mean() + correction.mean(),
        Vectors.plus(predicted.influence(), 1, influence.reference()),
        propensity.sampleVariance(u));
  }

  @Override
  public Estimator refit(Weights weights, Run run) {
    return of(problem, propensity.refit(weights, run), outcome.refit(weights, run), run);
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return outcome.imputations(run);
  }

  @Override
  public Optional<Propensities> propensities(Run run) {
    return Optional.of(propensity.describe(problem.reference(), problem.settings().se(), run));
  }
}
