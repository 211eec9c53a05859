package org.nonprobj.internal.penalty;

import static org.nonprobj.internal.options.Faults.badInput;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.nonprobj.internal.numeric.Vectors;

/** Random splits of a sample's rows, of equal size to within one row. */
public final class Folds {
  private Folds() {}

  /** Returns the fold of each row. Rows of weight zero take no place in any. */
  public static int[] assign(
      double[] weights, int folds, String sample, UniformRandomProvider random) {
    int[] rows = Vectors.support(weights);
    if (rows.length < folds) {
      throw badInput(
          "`nfolds` is %s, but the %s has only %s rows. Lower `nfolds`, or leave `vars_selection`"
              + " off.",
          folds, sample, rows.length);
    }
    ArraySampler.shuffle(random, rows);
    int[] foldOfRow = new int[weights.length];
    for (int k = 0; k < rows.length; k++) {
      foldOfRow[rows[k]] = k % folds;
    }
    return foldOfRow;
  }

  /** Returns the weights of the rows inside the fold, or outside it, with zero for the others. */
  public static double[] part(double[] weights, int[] foldOfRow, int fold, boolean inside) {
    return Vectors.of(weights.length, i -> (foldOfRow[i] == fold) == inside ? weights[i] : 0);
  }
}
