package org.nonprobj.internal.problem;

/**
 * The mean of a value over the reference rows in scope.
 *
 * @param weights d
 * @param divisor D: N, or the sum of d in scope
 */
public record ReferenceMean(
    double[] values, double[] weights, Scope scope, double mean, double divisor) {
  /** Computes Σ d·v / D. */
  public static ReferenceMean of(double[] values, double[] weights, Scope scope) {
    double total = 0;
    double size = 0;
    for (int i = 0; i < values.length; i++) {
      if (weights[i] != 0 && scope.hasReferenceRow(i)) {
        total += weights[i] * values[i];
        size += weights[i];
      }
    }
    double divisor = scope.hajek() ? size : scope.popSize();
    return new ReferenceMean(values, weights, scope, total / divisor, divisor);
  }

  /** Returns each row's d / D, and zero out of scope. */
  public double[] shares() {
    double[] shares = new double[values.length];
    for (int i = 0; i < shares.length; i++) {
      shares[i] = scope.hasReferenceRow(i) ? weights[i] / divisor : 0;
    }
    return shares;
  }

  /** Returns each row's influence value t, and zero out of scope. */
  public double[] influence() {
    double centre = scope.hajek() ? mean : 0;
    double[] t = new double[values.length];
    for (int i = 0; i < t.length; i++) {
      t[i] = weights[i] != 0 && scope.hasReferenceRow(i) ? (values[i] - centre) / divisor : 0;
    }
    return t;
  }
}
