package org.nonprobj.internal.survey;

import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Run;

/** The design of a probability sample, as far as estimators need it. Safe between threads. */
public interface Design {
  /** Returns each row's design weight d: finite, and zero outside a subset. Never write it. */
  double[] weights();

  /** Returns the design variance of the estimated total Σ d·t, as {@code survey::svytotal}. */
  double variance(double[] t);

  /**
   * Returns replicate weights: the design's own if it has them, else those of {@code rep_type}.
   *
   * @throws BadInputException when the type cannot serve this design
   */
  Replicates replicates(ControlInf control, Run run);
}
