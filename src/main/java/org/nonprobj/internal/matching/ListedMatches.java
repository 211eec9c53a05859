package org.nonprobj.internal.matching;

import java.util.ArrayList;
import java.util.List;
import org.nonprobj.PmmWeights;

/**
 * Matches written out, as {@code RANN::nn2} does.
 *
 * @param donors for each rank, nearest first, each recipient's donor, from 0
 * @param distances in the same shape
 * @param donorCount the rows of the donors' sample
 */
public record ListedMatches(
    int[][] donors, double[][] distances, int donorCount, PmmWeights weights) implements Matches {

  @Override
  public List<Imputed> impute(List<double[]> targets) {
    double[][] omega = omega();
    List<Imputed> imputed = new ArrayList<>();
    for (double[] y : targets) {
      double[] values = new double[donors[0].length];
      for (int rank = 0; rank < donors.length; rank++) {
        for (int i = 0; i < values.length; i++) {
          values[i] += omega[rank][i] * y[donors[rank][i]];
        }
      }
      imputed.add(new Imputed(values, new double[values.length]));
    }
    return imputed;
  }

  @Override
  public Usage usage(double[] share) {
    double[][] omega = omega();
    Usage usage = new Usage(new double[donorCount], new double[donorCount]);
    for (int rank = 0; rank < donors.length; rank++) {
      for (int i = 0; i < share.length; i++) {
        double kappa = share[i] * omega[rank][i];
        usage.kappa()[donors[rank][i]] += kappa;
        usage.squares()[donors[rank][i]] += kappa * kappa;
      }
    }
    return usage;
  }

  @Override
  public ListedMatches list() {
    return this;
  }

  private double[][] omega() {
    int k = donors.length;
    double[][] omega = new double[k][donors[0].length];
    for (int i = 0; i < donors[0].length; i++) {
      double largest = 0;
      for (int rank = 0; weights == PmmWeights.DIST && rank < k; rank++) {
        largest = Math.max(largest, distances[rank][i]);
      }
      double gaps = 0;
      for (int rank = 0; weights == PmmWeights.DIST && rank < k; rank++) {
        gaps += largest - distances[rank][i];
      }
      for (int rank = 0; rank < k; rank++) {
        omega[rank][i] = gaps > 0 ? (largest - distances[rank][i]) / gaps : 1.0 / k;
      }
    }
    return omega;
  }
}
