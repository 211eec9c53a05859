package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Diagnostics;
import org.nonprobj.Distribution;
import org.nonprobj.Holdout;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Propensities;

/**
 * Everything that the engine found. Warnings are in the run.
 *
 * @param problem as the estimators saw it
 * @param method a label such as "logit (mle)" or "glm (binomial)"
 * @param holdouts the errors that total error was measured on; else none
 * @param propensities null for mass imputation; the first target's where each has its own
 * @param imputations one for each target; none for IPW
 * @param bootSample for each target, the estimate of each kept replicate; else empty
 * @param bootWeights each kept replicate's final weights, up to a million in all; else empty
 * @param designEffect Kish's: the sample's units over its effective size; NaN without weights
 */
public record Solution(
    Problem problem,
    String method,
    Results results,
    List<Holdout> holdouts,
    @Nullable Propensities propensities,
    List<Imputation> imputations,
    List<double[]> bootSample,
    List<double[]> bootWeights,
    ReplicateExport replicates,
    Diagnostics diagnostics,
    double designEffect,
    List<Distribution> distributions) {

  /** Returns N, which may be infinite, or Σ d when it is unknown. */
  public double popSize() {
    return problem.reference().infinite() ? Double.POSITIVE_INFINITY : problem.reference().size();
  }

  /** Refuses totals where only proportions count. */
  public void requireSize() {
    if (Double.isInfinite(popSize())) {
      throw badInput(
          "Totals need a finite population size. Give `pop_size`, or margins as counts.");
    }
  }

  /** Returns the imputations by the names of their targets. */
  public Map<String, Imputation> imputationsByTarget() {
    Map<String, Imputation> named = new LinkedHashMap<>();
    for (int t = 0; t < imputations.size(); t++) {
      named.put(problem.targets().get(t).name(), imputations.get(t));
    }
    return named;
  }

  /** Says whether N was given. */
  public boolean popSizeFixed() {
    return !Double.isNaN(problem.reference().popSize());
  }
}
