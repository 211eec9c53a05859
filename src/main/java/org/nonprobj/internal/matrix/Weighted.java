package org.nonprobj.internal.matrix;

import org.nonprobj.internal.numeric.Run;

/** Distinct rows with their summed weights: all that a weighting is fitted on. */
public record Weighted(ModelMatrix matrix, double[] weights) {
  /** Returns these for each block of one sample. */
  public static View<Weighted> of(Covariates x) {
    View<Patterns> columns = x.view();
    return new View<>((block, run) -> columns.on(block, run).weighted(block.weights()));
  }

  /** Returns Σ w·x. */
  public double[] totals(Run run) {
    return Passes.transposeTimes(matrix, weights, run);
  }
}
