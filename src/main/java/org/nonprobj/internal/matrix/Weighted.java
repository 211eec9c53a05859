package org.nonprobj.internal.matrix;

import java.util.function.DoubleUnaryOperator;
import org.nonprobj.internal.numeric.Run;

/** Distinct rows with their summed case weights: all that a weighting is fitted on. */
public record Weighted(ModelMatrix matrix, double[] weights) {
  /** Returns these for each block of one sample. */
  public static View<Weighted> of(Covariates x) {
    View<Patterns> columns = x.view();
    return new View<>((block, run) -> columns.on(block, run).weighted(block.weights()));
  }

  /** Returns Σ w·f(x'β) over the rows that have a weight. */
  public double total(double[] beta, DoubleUnaryOperator f, Run run) {
    double[] terms = Passes.times(matrix, beta, f, run);
    double sum = 0;
    for (int i = 0; i < terms.length; i++) {
      sum += weights[i] == 0 ? 0 : weights[i] * terms[i];
    }
    return sum;
  }

  /** Returns Σ w·x. */
  public double[] totals(Run run) {
    return Passes.transposeTimes(matrix, weights, run);
  }
}
