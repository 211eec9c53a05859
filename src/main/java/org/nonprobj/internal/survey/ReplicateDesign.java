package org.nonprobj.internal.survey;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * A survey that comes with its replicate weights.
 *
 * @param sets each replicate's full weights, row by row
 * @param rscales each replicate's factor on its squared deviation
 * @param mse whether a total's replicates are centred on the full sample's, not on their mean
 * @param jackknife whether the replicates are a jackknife
 * @param degf the degrees of freedom; NaN for the rank of the sets less one
 */
public record ReplicateDesign(
    double[] weights,
    double[][] sets,
    double scale,
    double[] rscales,
    boolean mse,
    boolean jackknife,
    double degf)
    implements QuadraticDesign {
  // The square of the tolerance that survey::degf gives to qr.
  private static final double DEPENDENT = 1e-10;

  @Override
  public double[] factors() {
    return Vectors.scaled(rscales, scale);
  }

  @Override
  public double[] terms(double[] t) {
    // A row of weight zero in the full sample is outside the population, and its t may be NaN.
    int[] rows = Vectors.which(weights.length, i -> weights[i] != 0 && t[i] != 0);
    double[] totals = Arrays.stream(sets).mapToDouble(set -> total(set, t, rows)).toArray();
    double centre =
        mse
            ? total(weights, t, rows)
            : IntStream.range(0, sets.length)
                .filter(r -> rscales[r] > 0)
                .mapToDouble(r -> totals[r])
                .average()
                .orElse(0);
    Arrays.setAll(totals, r -> totals[r] - centre);
    return totals;
  }

  private static double total(double[] set, double[] t, int[] rows) {
    double total = 0;
    for (int i : rows) {
      total += set[i] * t[i];
    }
    return total;
  }

  @Override
  public double degreesOfFreedom() {
    if (!Double.isNaN(degf)) {
      return degf;
    }
    double[] inside = Arrays.stream(weights).map(d -> d == 0 ? 0 : 1).toArray();
    DMatrixRMaj products = new DMatrixRMaj(Products.of(inside, sets));
    return sets.length
        - new Cholesky(products, new BitSet(), DEPENDENT).dependentColumns().cardinality()
        - 1.0;
  }

  @Override
  public Replicates replicates(ControlInf control, Run run) {
    return new Replicates(this::set, scale, rscales, false, jackknife);
  }

  private double[] set(int r) {
    return Vectors.of(weights.length, i -> weights[i] == 0 ? 0 : sets[r][i]);
  }
}
