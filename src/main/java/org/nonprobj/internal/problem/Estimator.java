package org.nonprobj.internal.problem;

import java.util.List;
import java.util.Optional;
import org.nonprobj.internal.numeric.Run;

/** An estimator whose models are fitted. It is safe to share between threads. */
public interface Estimator {
  /** Returns a target's estimated mean. */
  double mean(int target, Scope scope);

  /**
   * Returns the mean with its variance terms under {@code var_method}. Not asked of a replicate.
   */
  Linearised linearise(int target, Scope scope, Run run);

  /**
   * Refits every model under a replicate's weights, starting from this fit.
   *
   * @throws EstimationException when the replicate fails
   */
  Estimator refit(Weights weights, Run run);

  /** Returns each target's predictions; none for IPW. Not asked of a replicate. */
  List<Imputation> imputations(Run run);

  /** Returns the propensities; none for mass imputation. Not asked of a replicate. */
  default Optional<Propensities> propensities(Run run) {
    return Optional.empty();
  }
}
