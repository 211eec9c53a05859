package org.nonprobj.internal.report;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Holm's (1979) step-down correction, which holds whatever the tests' dependence. */
public final class Holm {
  private Holm() {}

  /** Returns one family's adjusted p-values. NaN is a test that was not made, and stays. */
  public static double[] adjusted(double[] p) {
    List<Integer> rising =
        IntStream.range(0, p.length)
            .filter(k -> !Double.isNaN(p[k]))
            .boxed()
            .sorted(Comparator.comparingDouble(k -> p[k]))
            .toList();
    double[] adjusted = p.clone();
    double largest = 0;
    int left = rising.size();
    for (int k : rising) {
      largest = Math.max(largest, left-- * p[k]);
      adjusted[k] = Math.min(1, largest);
    }
    return adjusted;
  }
}
