package org.nonprobj.internal.matrix;

import java.util.Arrays;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** The weighted mean and mean square of each column of a model matrix. */
public record Moments(double[] means, double[] squares) {
  /** Computes the moments. */
  public static Moments of(ModelMatrix x, double[] weights, Run run) {
    return of(sums(x, weights, run));
  }

  /** Computes the moments of a sample's columns under some weights. */
  public static Moments of(
      Sample sample, Kernel<Patterns> columns, Kernel<double[]> weights, Run run) {
    return of(
        sample.sum(
            (block, own) -> {
              Patterns x = columns.on(block, own);
              return sums(x.matrix(), x.sum(weights.on(block, own)), own);
            },
            run));
  }

  /** Computes the moments of a sample's columns under its case weights alone. */
  public static Moments unweighted(Sample sample, Kernel<ModelMatrix> columns, Run run) {
    return of(
        sample, (block, own) -> new Patterns(columns.on(block, own), null), Kernel.CASES, run);
  }

  private static Moments of(double[] sums) {
    int p = sums.length / 2;
    double[] means = Vectors.scaled(sums, 1 / sums[2 * p]);
    return new Moments(Arrays.copyOf(means, p), Arrays.copyOfRange(means, p, 2 * p));
  }

  // The columns' sums, their sums of squares, and the weights' own sum.
  private static double[] sums(ModelMatrix x, double[] weights, Run run) {
    int p = x.columns();
    double[] sums =
        run.sum(
            x.rows(),
            2 * p + 1,
            (from, to, into) -> {
              for (Slot slot : x.slots()) {
                add(slot, weights, from, to, into, p);
              }
            });
    sums[2 * p] = Vectors.sum(weights);
    return sums;
  }

  private static void add(Slot slot, double[] weights, int from, int to, double[] into, int p) {
    double[] sums = new double[slot.size()];
    double[] squares = slot.values() == null ? sums : new double[slot.size()];
    int[] codes = slot.codes();
    if (codes == null) {
      double sum = 0;
      double square = 0;
      for (int i = from; i < to; i++) {
        double value = slot.value(i);
        sum += weights[i] * value;
        square += weights[i] * value * value;
      }
      sums[0] = sum;
      squares[0] = square;
    } else if (slot.values() == null) {
      for (int i = from; i < to; i++) {
        sums[codes[i]] += weights[i];
      }
    } else {
      for (int i = from; i < to; i++) {
        sums[codes[i]] += weights[i] * slot.value(i);
        squares[codes[i]] += weights[i] * slot.value(i) * slot.value(i);
      }
    }
    slot.addToColumns(sums, into, 0);
    slot.addToColumns(squares, into, p);
  }

  /** Returns the column's variance, or zero where only rounding is left of it. */
  public double variance(int column) {
    double variance = squares[column] - means[column] * means[column];
    return variance > Cholesky.ALIASED * squares[column] ? variance : 0;
  }
}
