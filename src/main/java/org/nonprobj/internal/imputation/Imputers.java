package org.nonprobj.internal.imputation;

import org.nonprobj.BadInputException;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Problem;

/** Fits the mass imputation estimators other than the GLM. */
public final class Imputers {
  private Imputers() {}

  /** Fits {@code nn}, {@code pmm} or {@code npar}. */
  @SuppressWarnings("DoNotCallSuggester")
  public static Estimator fit(Problem problem, Run run) {
    run.checkCancelled();
    throw new BadInputException("`method_outcome` must be glm.");
  }
}
