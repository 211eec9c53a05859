package org.nonprobj.internal.estimate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Diagnostics;
import org.nonprobj.Distribution;
import org.nonprobj.DomainEstimate;
import org.nonprobj.Estimate;
import org.nonprobj.Quantile;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Propensities;

/**
 * Everything that the engine found. Warnings are in the run.
 *
 * @param estimator "ipw", "mi" or "dr"
 * @param method a label such as "logit (mle)" or "glm (binomial)"
 * @param propensities null for mass imputation; the first target's where each has its own
 * @param imputations one for each target; none for IPW
 * @param bootSample for each target, the estimate of each kept replicate; else empty
 * @param bootWeights each kept replicate's final weights, up to a million in all; else empty
 * @param popSize N, which may be infinite, or Σ d when it is unknown
 */
public record Solution(
    String estimator,
    String method,
    Results results,
    List<Quantile> quantiles,
    HeldOut heldOut,
    @Nullable Propensities propensities,
    List<Imputation> imputations,
    List<double[]> bootSample,
    List<double[]> bootWeights,
    ReplicateExport replicates,
    double popSize,
    boolean popSizeFixed,
    Diagnostics diagnostics,
    List<Distribution> distributions) {

  /** Returns each target's overall mean. */
  public List<Estimate> estimates() {
    return results.estimates();
  }

  /** Returns the means target after target, and within each the domains in order. */
  public List<DomainEstimate> domains() {
    return results.domains();
  }
}
