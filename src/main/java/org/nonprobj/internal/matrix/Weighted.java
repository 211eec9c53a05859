package org.nonprobj.internal.matrix;

/** Distinct rows with their summed case weights: all that a weighting is fitted on. */
public record Weighted(ModelMatrix matrix, double[] weights) {
  /** Returns these for each block of one sample. */
  public static View<Weighted> of(Covariates x) {
    View<Patterns> columns = x.view();
    return new View<>(
        (block, run) -> {
          Patterns patterns = columns.on(block, run);
          return new Weighted(patterns.matrix(), patterns.sum(block.weights()));
        });
  }
}
