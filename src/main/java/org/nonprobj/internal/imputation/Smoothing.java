package org.nonprobj.internal.imputation;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.List;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Weights;

/** Mass imputation by loess (Chen, Yang and Kim 2022): the reference mean of m. */
final class Smoothing extends ImputingEstimator {
  private final List<LoessScores> fits;

  private Smoothing(Problem problem, List<LoessScores> fits, double[] d) {
    super(problem, d);
    this.fits = fits;
  }

  static Smoothing fit(Problem problem, Run run) {
    if (problem.reference().design() == null) {
      throw badInput(
          "`method_outcome = \"npar\"` needs a survey's rows, not known totals. Give `svydesign`,"
              + " or use `glm` (or `pmm`).");
    }
    return new Smoothing(
        problem,
        LoessScores.fitAll(problem, problem.outcomes().get(0), run),
        problem.reference().weights());
  }

  @Override
  double[] values(int target) {
    return fits.get(target).reference();
  }

  @Override
  Sandwich.Part part(int target, Run run) {
    LoessScores fit = fits.get(target);
    Slice.Values r = fit.leftOut(run);
    return new Sandwich.Part(
        r, null, fit.on(new Effect.Use(donors(run), domains(), null), t -> r, run), true);
  }

  @Override
  double[][] reported(Batch batch, List<ScaledTotal> entries, double[][] sandwich, Run run) {
    boolean analytic = problem.plan().inference().varMethod() == VarMethod.ANALYTIC;
    return analytic ? analytic(batch, entries, sandwich, false, run) : sandwich;
  }

  @Override
  Slice.Values errors(int target, Run run) {
    LoessScores fit = fits.get(target);
    double[] e = View.residuals(target, fit.sample(run)).on(problem.sample().rows(), run);
    double[] g = fit.membership(problem.reference().weights(), run);
    Arrays.setAll(e, j -> e[j] == 0 ? 0 : e[j] / g[j]);
    View<double[]> view = View.of(e);
    return slice -> slice.of(view);
  }

  @Override
  void review(Review review, ScaledTotal entry, double reported, double sandwich, Run run) {
    review.compare(reported, sandwich);
  }

  @Override
  public Estimator refit(Weights weights, Run run) {
    return new Smoothing(
        problem,
        weights.resampled()
            ? fits.stream().map(fit -> fit.refit(weights, null, run)).toList()
            : fits,
        weights.reference());
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return fits.stream().map(fit -> Imputation.of(fit.fitted(run), fit.reference(), null)).toList();
  }

  @Override
  public Kernel<double[]> predictions(int target, Run run) {
    return fits.get(target).sample(run);
  }
}
