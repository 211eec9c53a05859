package org.nonprobj.internal.problem;

import java.util.List;
import java.util.Optional;
import org.nonprobj.EstimationException;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.numeric.Run;

/** An estimator whose models are fitted. It is safe to share between threads. */
public interface Estimator {
  /** Returns each series' estimates, with NaN for a mean over no rows. */
  List<double[]> estimates(List<Series> series, Run run);

  /** Returns each batch's covariances under {@code var_method}. Not asked of a replicate. */
  List<Variances> variances(List<Batch> batches, Run run);

  /**
   * Refits every model under a replicate's weights, starting from this fit.
   *
   * @throws EstimationException when the replicate fails
   */
  Estimator refit(Weights weights, Run run);

  /**
   * Returns the same fit on a problem that differs in its domains alone. Empty where it must be
   * found again from the same seed, as when donors carry their domains.
   */
  default Optional<Estimator> regrouped(Problem other) {
    return Optional.empty();
  }

  /** Returns each target's predictions; none for IPW. Not asked of a replicate. */
  List<Imputation> imputations(Run run);

  /** Returns a target's prediction for each sample row. Not asked of IPW or a replicate. */
  default Kernel<double[]> predictions(int target, Run run) {
    double[] predictions = imputations(run).get(target).sample();
    return (block, own) -> predictions;
  }

  /** Returns the weights; none for mass imputation. */
  default Optional<Weighting> weighting() {
    return Optional.empty();
  }
}
