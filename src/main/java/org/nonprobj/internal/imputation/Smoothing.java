package org.nonprobj.internal.imputation;

import java.util.List;
import org.nonprobj.BadInputException;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Linearised;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMean;
import org.nonprobj.internal.problem.Scope;
import org.nonprobj.internal.problem.Weights;

/** Mass imputation by loess (Chen, Yang and Kim 2022): the reference mean of m. */
final class Smoothing implements OneByOne {
  private final Problem problem;
  private final List<LoessScores> fits;
  private final double[] referenceWeights;
  private final Lazy<double[]> membership = new Lazy<>();

  private Smoothing(Problem problem, List<LoessScores> fits, double[] referenceWeights) {
    this.problem = problem;
    this.fits = fits;
    this.referenceWeights = referenceWeights;
  }

  static Smoothing fit(Problem problem, Run run) {
    if (problem.reference().design() == null) {
      throw new BadInputException(
          "`method_outcome = \"npar\"` needs a survey's rows, not known totals. Give `svydesign`,"
              + " or use `glm` (or `pmm`).");
    }
    return new Smoothing(
        problem,
        LoessScores.fitAll(problem, problem.outcomes().get(0), run),
        problem.reference().weights());
  }

  @Override
  public double mean(int target, Scope scope) {
    return ReferenceMean.of(fits.get(target).reference(), referenceWeights, scope).mean();
  }

  @Override
  public Linearised linearise(int target, Scope scope, Run run) {
    ReferenceMean mean = ReferenceMean.of(fits.get(target).reference(), referenceWeights, scope);
    LoessScores.Variances variances = fits.get(target).variances(mean, run);
    double sandwich = variances.sandwich();
    Review review = new Review(problem, target, mean, run);
    if (problem.settings().inference().varMethod() != VarMethod.ANALYTIC) {
      review.sparseRows(sandwich, variances.leaveOneOut());
      return new Linearised(mean.mean(), mean.influence(), sandwich);
    }
    double[] y = problem.targets().get(target).values();
    double[] m = fits.get(target).sample(run);
    double[] g = membership.get(() -> fits.get(0).membership(referenceWeights, run));
    double analytic = 0;
    boolean represented = false;
    for (int j = 0; j < y.length; j++) {
      if (scope.hasSampleRow(j)) {
        analytic += Math.pow((y[j] - m[j]) / (g[j] * mean.divisor()), 2);
        represented = true;
      }
    }
    analytic = represented ? analytic : sandwich;
    review.compare(analytic, sandwich);
    return new Linearised(mean.mean(), mean.influence(), analytic);
  }

  @Override
  public Estimator refit(Weights weights, Run run) {
    return new Smoothing(
        problem,
        weights.resampled() ? fits.stream().map(fit -> fit.refit(weights, run)).toList() : fits,
        weights.reference());
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return fits.stream().map(fit -> Imputation.of(fit.sample(run), fit.reference(), null)).toList();
  }

  @Override
  public Problem problem() {
    return problem;
  }
}
