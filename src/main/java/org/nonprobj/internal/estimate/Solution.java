package org.nonprobj.internal.estimate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Diagnostics;
import org.nonprobj.DomainEstimate;
import org.nonprobj.Estimate;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Propensities;

/**
 * Everything that the engine found. Warnings are in the run.
 *
 * @param estimator "ipw", "mi" or "dr"
 * @param method a label such as "logit (mle)" or "glm (binomial)"
 * @param domains target after target, and within each the domains in order
 * @param propensities null for mass imputation; the first target's where each has its own
 * @param imputations one for each target; none for IPW
 * @param bootSample for each target, the estimate of each kept replicate; else empty
 * @param popSize N, or Σ d when it is unknown
 */
public record Solution(
    String estimator,
    String method,
    List<Estimate> estimates,
    List<DomainEstimate> domains,
    @Nullable Propensities propensities,
    List<Imputation> imputations,
    List<double[]> bootSample,
    double popSize,
    boolean popSizeFixed,
    Diagnostics diagnostics) {}
