package org.nonprobj.internal.matching;

import java.util.List;

/** The weights ω that each recipient gives its donors. */
public interface Matches {
  /**
   * A target carried over to the recipients.
   *
   * @param values each recipient's Σ ω·y
   * @param averaged each value's expectation over the random breaking of ties
   * @param tieVariance its variance over that
   */
  record Imputed(double[] values, double[] averaged, double[] tieVariance) {}

  /** Imputes every target from the same donors. */
  List<Imputed> impute(List<double[]> targets);

  /** Returns the number of donors that a recipient takes. */
  int k();

  /** Returns the cell of each of the donors' rows, or -1. Donors of a cell have the same ω. */
  int[] cells(int rows);

  /** Returns the weights that the recipients from {@code from} up to {@code to} give. */
  DonorWeights links(int from, int to);

  /** Lists each recipient's k donors. Ties are drawn at random whatever the rule. */
  ListedMatches list();
}
