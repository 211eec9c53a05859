package org.nonprobj.internal.survey;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Run;

/**
 * A survey that comes with its replicate weights.
 *
 * @param sets each replicate's full weights, row by row
 * @param rscales each replicate's factor on its squared deviation
 * @param mse whether a total's replicates are centred on the full sample's, not on their mean
 * @param jackknife whether the replicates are a jackknife
 */
public record ReplicateDesign(
    double[] weights,
    double[][] sets,
    double scale,
    double[] rscales,
    boolean mse,
    boolean jackknife)
    implements Design {

  @Override
  public double variance(double[] t) {
    double[] totals = Arrays.stream(sets).mapToDouble(set -> total(set, t)).toArray();
    double centre =
        mse
            ? total(weights, t)
            : IntStream.range(0, sets.length)
                .filter(r -> rscales[r] > 0)
                .mapToDouble(r -> totals[r])
                .average()
                .orElse(0);
    return Arrays.stream(totals).anyMatch(Double::isNaN)
        ? Double.NaN
        : own().variance(totals, centre);
  }

  // A row of weight zero in the full sample is outside the population, and its t may be NaN.
  private double total(double[] set, double[] t) {
    double total = 0;
    for (int i = 0; i < set.length; i++) {
      if (weights[i] != 0) {
        total += set[i] * t[i];
      }
    }
    return total;
  }

  @Override
  public Replicates replicates(ControlInf control, Run run) {
    return own();
  }

  private Replicates own() {
    return new ReplicateSets(this::set, scale, rscales, false, jackknife);
  }

  private double[] set(int r) {
    double[] set = new double[weights.length];
    Arrays.setAll(set, i -> weights[i] == 0 ? 0 : sets[r][i]);
    return set;
  }
}
