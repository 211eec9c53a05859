package org.nonprobj.internal.matching;

import java.util.List;

/** The weights ω that each recipient gives its donors. */
public interface Matches {
  /**
   * A target carried over to the recipients.
   *
   * @param values each recipient's Σ ω·y
   * @param tieVariance each value's variance over the random breaking of ties
   */
  record Imputed(double[] values, double[] tieVariance) {}

  /**
   * How heavily each donor is used.
   *
   * @param kappa Σ_i share_i·ω_ij
   * @param squares Σ_i (share_i·ω_ij)²
   */
  record Usage(double[] kappa, double[] squares) {}

  /** Imputes every target from the same donors. */
  List<Imputed> impute(List<double[]> targets);

  /** Returns the donors' use by recipients that have these shares of a mean. */
  Usage usage(double[] share);

  /** Lists each recipient's k donors. Ties are drawn at random whatever the rule. */
  ListedMatches list();
}
