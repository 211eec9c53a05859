package org.nonprobj;

import java.util.List;

/**
 * What penalised selection chose for one model.
 *
 * @param lambda the chosen penalty
 * @param lambdas the penalties that were compared, largest first
 * @param errors the cross-validated loss at each; NaN when one given lambda left nothing to compare
 * @param kept the columns kept, the intercept among them
 */
public record VariableSelection(
    double lambda, List<Double> lambdas, List<Double> errors, List<String> kept) {
  /** Copies the lists. */
  public VariableSelection {
    lambdas = List.copyOf(lambdas);
    errors = List.copyOf(errors);
    kept = List.copyOf(kept);
  }
}
