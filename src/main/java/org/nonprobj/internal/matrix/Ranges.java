package org.nonprobj.internal.matrix;

import java.io.Serializable;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** The least and the greatest value of each column, over the rows whose weight is not zero. */
public record Ranges(double[] least, double[] greatest) implements Serializable {
  /** Finds the ranges. A coded column counts zero among its values. */
  public static Ranges of(ModelMatrix x, double[] weights, Run run) {
    double[] least = new double[x.columns()];
    double[] greatest = new double[x.columns()];
    run.forEach(
        x.slots().size(),
        s -> {
          Slot slot = x.slots().get(s);
          double[] low =
              Vectors.filled(slot.size(), slot.codes() == null ? Double.POSITIVE_INFINITY : 0);
          double[] high =
              Vectors.filled(slot.size(), slot.codes() == null ? Double.NEGATIVE_INFINITY : 0);
          for (int i = 0; i < x.rows(); i++) {
            int code = slot.code(i);
            double value = slot.value(i);
            if (value < low[code] && weights[i] != 0) {
              low[code] = value;
            }
            if (value > high[code] && weights[i] != 0) {
              high[code] = value;
            }
          }
          slot.addToColumns(low, least, 0);
          slot.addToColumns(high, greatest, 0);
        });
    return new Ranges(least, greatest);
  }

  /** Returns the ranges over the rows of both. */
  public Ranges join(Ranges other) {
    return new Ranges(
        Vectors.of(least.length, j -> Math.min(least[j], other.least[j])),
        Vectors.of(least.length, j -> Math.max(greatest[j], other.greatest[j])));
  }

  /**
   * Returns, for each column of x, the weight of the rows whose value lies outside these ranges.
   */
  public double[] weightOutside(ModelMatrix x, double[] weights) {
    double[] outside = new double[x.columns()];
    for (Slot slot : x.slots()) {
      for (int i = 0; i < x.rows(); i++) {
        int column = slot.column(i);
        if (column >= 0 && (slot.value(i) < least[column] || slot.value(i) > greatest[column])) {
          outside[column] += weights[i];
        }
      }
    }
    return outside;
  }
}
