package org.nonprobj.internal.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ModelFit;
import org.nonprobj.RandomIntercept;
import org.nonprobj.internal.plan.Neighbours;

/**
 * One target's predictions.
 *
 * @param sample for each row of the non-probability sample
 * @param reference for each row of the reference: the imputed values
 * @param model the GLM behind them, if there is one
 * @param neighbours the reference rows' donors, if they were asked for
 * @param k the number of donors used; 0 without matching
 * @param kCurve the criterion of {@code min_var} for k = 1, 2, ...; else empty
 * @param modelWeights the weight of each of several outcome models; else empty
 */
public record Imputation(
    double[] sample,
    double[] reference,
    @Nullable ModelFit model,
    @Nullable Neighbours neighbours,
    int k,
    double[] kCurve,
    double[] modelWeights,
    List<RandomIntercept> intercepts) {
  /** Creates predictions whose model has no random intercepts. */
  public Imputation(
      double[] sample,
      double[] reference,
      @Nullable ModelFit model,
      @Nullable Neighbours neighbours,
      int k,
      double[] kCurve,
      double[] modelWeights) {
    this(sample, reference, model, neighbours, k, kCurve, modelWeights, List.of());
  }

  /** Returns predictions that come from a regression alone. */
  public static Imputation of(double[] sample, double[] reference, @Nullable ModelFit model) {
    return new Imputation(sample, reference, model, null, 0, new double[0], new double[0]);
  }
}
