package org.nonprobj.internal.estimate;

import java.util.List;
import java.util.Optional;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.outcome.ExponentialFamily;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Linearised;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.problem.ReferenceMean;
import org.nonprobj.internal.problem.Scope;
import org.nonprobj.internal.problem.Weights;
import org.nonprobj.internal.propensity.WeightedMean;

/** The doubly robust estimator on a joint fit for each target (Yang, Kim and Song 2020). */
record BiasCorrected(Problem problem, List<JointFit> fits) implements Estimator {
  @Override
  public double mean(int target, Scope scope) {
    JointFit fit = fits.get(target);
    return fit.predicted(scope).mean() + fit.propensity().mean(fit.residuals(), scope).mean();
  }

  @Override
  public Linearised linearise(int target, Scope scope, Run run) {
    JointFit fit = fits.get(target);
    double[] w = fit.weights().sample();
    double[] e = fit.residuals();
    double[] pi = fit.propensity().probabilities();
    double sum = 0;
    double squares = 0;
    double size = 0;
    for (int i = 0; i < w.length; i++) {
      if (w[i] != 0 && scope.hasSampleRow(i)) {
        sum += w[i] * (1 / pi[i] - 2) / pi[i] * e[i] * e[i];
        squares += w[i] * e[i] * e[i];
        size += w[i];
      }
    }
    ExponentialFamily family = fit.outcome().model().family();
    double[] d = fit.weights().reference();
    double[] m = fit.outcome().referencePredictions();
    for (int i = 0; i < d.length; i++) {
      if (d[i] != 0 && scope.hasReferenceRow(i)) {
        sum += d[i] * (family.linear() ? squares / size : family.slope(m[i]));
      }
    }
    if (sum < 0) {
      run.warn(
          "negative_variance",
          "The joint fit's non-probability variance for "
              + Words.quote(problem.targets().get(target).name())
              + " came out negative and is set to zero, so the SE is too small. Use `var_method ="
              + " \"bootstrap\"`.");
    }
    ReferenceMean predicted = fit.predicted(scope);
    WeightedMean correction = fit.propensity().mean(e, scope);
    return new Linearised(
        predicted.mean() + correction.mean(),
        predicted.influence(),
        Math.max(0, sum) / (correction.divisor() * correction.divisor()));
  }

  @Override
  public Estimator refit(Weights weights, Run run) {
    return new BiasCorrected(problem, fits.stream().map(fit -> fit.refit(weights, run)).toList());
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return fits.stream().map(fit -> fit.outcome().imputation(false, run)).toList();
  }

  @Override
  public Optional<Propensities> propensities(Run run) {
    return Optional.of(fits.get(0).propensity().describe(problem.reference(), false, run));
  }
}
