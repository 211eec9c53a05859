package org.nonprobj.internal.survey;

import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.nonprobj.ControlInf;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.numeric.Run;

/** The design of a probability sample, as far as estimators need it. Safe between threads. */
public interface Design {
  /** Returns each row's design weight d: finite, and zero outside a subset. Never write it. */
  double[] weights();

  /** Returns the design variance of the estimated total Σ d·t, as {@code survey::svytotal}. */
  default double variance(double[] t) {
    return variances(List.of(t))[0];
  }

  /** Returns the design covariance of the estimated totals of several values. */
  double[][] covariance(List<double[]> t);

  /** Returns the diagonal of {@link #covariance}. */
  double[] variances(List<double[]> t);

  /** Returns the design covariance of the totals of b·x, where one pass over the rows gives it. */
  default Optional<DMatrixRMaj> covarianceOfColumns(Patterns x, double[] b, Run run) {
    return Optional.empty();
  }

  /** Returns the degrees of freedom, as {@code survey::degf}; infinite for a census. */
  default double degreesOfFreedom() {
    return Double.POSITIVE_INFINITY;
  }

  /** Says whether the design states the size of its population, by an fpc or as a census. */
  default boolean finite() {
    return false;
  }

  /** Says whether the rows are the whole population, or counts of it, and so have no variance. */
  default boolean census() {
    return false;
  }

  /**
   * Returns replicate weights: the design's own if it has them, else those of {@code rep_type}.
   *
   * @throws BadInputException when the type cannot serve this design
   */
  Replicates replicates(ControlInf control, Run run);
}
