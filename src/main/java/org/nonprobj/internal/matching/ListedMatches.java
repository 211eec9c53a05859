package org.nonprobj.internal.matching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.PmmWeights;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Matches written out, recipient after recipient and nearest first.
 *
 * @param donors k positions in the donors' sample for each recipient
 * @param distances in the same order
 * @param donorCount the rows of the donors' sample
 */
public record ListedMatches(
    int k, int[] donors, double[] distances, int donorCount, PmmWeights weights)
    implements Matches {

  @Override
  public List<Imputed> impute(List<double[]> targets) {
    double[] omega = omega();
    List<Imputed> imputed = new ArrayList<>();
    for (double[] y : targets) {
      double[] values = new double[donors.length / k];
      for (int at = 0; at < donors.length; at++) {
        values[at / k] += omega[at] * y[donors[at]];
      }
      imputed.add(new Imputed(values, values.clone(), new double[values.length]));
    }
    return imputed;
  }

  @Override
  public int[] cells(int rows) {
    return IntStream.range(0, rows).toArray();
  }

  @Override
  public DonorWeights links(int from, int to) {
    double[] omega = omega();
    DonorWeights.Row[] rows = new DonorWeights.Row[to - from];
    for (int i = from; i < to; i++) {
      rows[i - from] =
          new DonorWeights.Row(
              Arrays.copyOfRange(donors, i * k, (i + 1) * k),
              Arrays.copyOfRange(omega, i * k, (i + 1) * k));
    }
    return DonorWeights.of(rows, from, donorCount);
  }

  @Override
  public ListedMatches list() {
    return this;
  }

  private double[] omega() {
    double[] omega = Vectors.filled(donors.length, 1.0 / k);
    for (int first = 0; weights == PmmWeights.DIST && first < donors.length; first += k) {
      double largest = Arrays.stream(distances, first, first + k).max().orElseThrow();
      double gaps = Arrays.stream(distances, first, first + k).map(d -> largest - d).sum();
      for (int at = first; gaps > 0 && at < first + k; at++) {
        omega[at] = (largest - distances[at]) / gaps;
      }
    }
    return omega;
  }
}
