package org.nonprobj.internal.problem;

import java.util.Arrays;
import org.nonprobj.internal.numeric.Vectors;

/** What case weights count. Whole numbers are frequencies; otherwise each row is one unit. */
public final class CaseWeights {
  private CaseWeights() {}

  /** Says whether every weight is a whole number. */
  public static boolean whole(double[] weights) {
    for (double weight : weights) {
      if (weight != Math.rint(weight)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the number of independent units behind the weights. */
  public static double units(double[] weights) {
    return whole(weights)
        ? Vectors.sum(weights)
        : (double) Arrays.stream(weights).filter(w -> w > 0).count();
  }
}
