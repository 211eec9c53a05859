package org.nonprobj.internal.imputation;

import org.nonprobj.BadInputException;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Problem;

/** Fits the mass imputation estimators other than the GLM. */
public final class Imputers {
  private Imputers() {}

  /** Fits {@code nn}, {@code pmm} or {@code npar}. */
  public static Estimator fit(Problem problem, Run run) {
    return switch (problem.settings().method()) {
      default -> throw new BadInputException("`method_outcome` must be glm.");
    };
  }
}
