package org.nonprobj.internal.problem;

import java.util.Arrays;
import java.util.List;

/**
 * Estimates whose covariances are wanted together, numbered series after series. A matrix over them
 * is square, or a single row of variances when {@code full} is false.
 */
public final class Batch {
  private final List<Series> series;
  private final boolean full;
  private final int[] starts;

  /** Creates the batch. */
  public Batch(List<Series> series, boolean full) {
    this.series = List.copyOf(series);
    this.full = full;
    starts = new int[series.size() + 1];
    for (int s = 0; s < series.size(); s++) {
      starts[s + 1] = starts[s] + series.get(s).size();
    }
  }

  /** Returns the series. */
  public List<Series> series() {
    return series;
  }

  /** Says whether covariances are wanted beside the variances. */
  public boolean full() {
    return full;
  }

  /** Returns the number of estimates. */
  public int size() {
    return starts[series.size()];
  }

  /** Returns the number of the first estimate of the series at this position. */
  public int start(int position) {
    return starts[position];
  }

  /** Returns the position of the series that an estimate belongs to. */
  public int position(int estimate) {
    int found = Arrays.binarySearch(starts, estimate);
    int position = found >= 0 ? found : -found - 2;
    while (starts[position + 1] == estimate) {
      position++;
    }
    return position;
  }

  /** Returns a matrix of zeros. */
  public double[][] zeros() {
    return new double[full ? size() : 1][size()];
  }

  /** Returns an entry, which is NaN where it was not wanted. */
  public double get(double[][] matrix, int a, int b) {
    return full ? matrix[a][b] : a == b ? matrix[0][a] : Double.NaN;
  }

  /** Adds to an entry and to its mirror image, if it is wanted. */
  public void add(double[][] matrix, int a, int b, double value) {
    if (a == b) {
      matrix[full ? a : 0][a] += value;
    } else if (full) {
      matrix[a][b] += value;
      matrix[b][a] += value;
    }
  }

  /** The covariance of two estimates, the first of which never has the lower number. */
  @FunctionalInterface
  public interface Entry {
    double of(int a, int b);
  }

  /** Returns the matrix of these entries. */
  public double[][] matrix(Entry entry) {
    double[][] matrix = zeros();
    for (int a = 0; a < size(); a++) {
      for (int b = full ? 0 : a; b <= a; b++) {
        add(matrix, a, b, entry.of(a, b));
      }
    }
    return matrix;
  }
}
