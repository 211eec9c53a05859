package org.nonprobj.internal.estimate;

import java.util.List;
import java.util.Optional;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Linearised;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.problem.Scope;
import org.nonprobj.internal.problem.Weights;
import org.nonprobj.internal.propensity.PropensityFit;
import org.nonprobj.internal.propensity.WeightedMean;

/** Inverse probability weighting (Chen, Li and Wu 2020): the weighted mean of y. */
record InverseWeighting(Problem problem, PropensityFit propensity) implements Estimator {
  @Override
  public double mean(int target, Scope scope) {
    return weightedMean(target, scope).mean();
  }

  @Override
  public Linearised linearise(int target, Scope scope, Run run) {
    WeightedMean mean = weightedMean(target, scope);
    PropensityFit.Influence influence = propensity.influence(mean, run);
    return new Linearised(
        mean.mean(), influence.reference(), propensity.sampleVariance(influence.sample()));
  }

  private WeightedMean weightedMean(int target, Scope scope) {
    return propensity.mean(problem.targets().get(target).values(), scope);
  }

  @Override
  public Estimator refit(Weights weights, Run run) {
    return new InverseWeighting(problem, propensity.refit(weights, run));
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return List.of();
  }

  @Override
  public Optional<Propensities> propensities(Run run) {
    return Optional.of(propensity.describe(problem.reference(), problem.settings().se(), run));
  }
}
