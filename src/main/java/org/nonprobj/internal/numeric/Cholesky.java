package org.nonprobj.internal.numeric;

import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;

/**
 * The Cholesky factor of a symmetric matrix, which passes over each column that depends on those
 * before it. EJML's factorisations cannot: they stop, or reorder the columns, and R's rule for
 * aliasing keeps the earlier one.
 */
public final class Cholesky {
  /** A column is aliased when the earlier ones leave less than this share of its sum of squares. */
  public static final double ALIASED = 1e-11;

  private final int size;
  private final double[][] lower;

  /**
   * Factors the matrix.
   *
   * @param skipped columns to pass over in any case
   * @param tolerance the share of its diagonal below which a column's pivot counts as zero
   */
  public Cholesky(DMatrixRMaj matrix, BitSet skipped, double tolerance) {
    size = matrix.numRows;
    lower = new double[size][];
    for (int j = 0; j < size; j++) {
      double[] row = new double[j + 1];
      lower[j] = row;
      if (!skipped.get(j)) {
        for (int k = 0; k < j; k++) {
          row[k] =
              dependent(k)
                  ? 0
                  : (matrix.data[j * size + k] - Vectors.dot(row, lower[k], k)) / lower[k][k];
        }
        double diagonal = matrix.data[j * size + j];
        double pivot = diagonal - Vectors.dot(row, row, j);
        row[j] = pivot > tolerance * Math.abs(diagonal) ? Math.sqrt(pivot) : 0;
      }
    }
  }

  /** Factors the matrix, passing over its aliased columns. */
  public static Cholesky of(DMatrixRMaj matrix) {
    return new Cholesky(matrix, new BitSet(), ALIASED);
  }

  /** Says whether the column was passed over. */
  public boolean dependent(int column) {
    return lower[column][column] == 0;
  }

  /** Returns the columns passed over. */
  public BitSet dependentColumns() {
    BitSet columns = new BitSet();
    for (int j = 0; j < size; j++) {
      columns.set(j, dependent(j));
    }
    return columns;
  }

  /** Returns what the earlier columns leave of this column's diagonal. */
  public double pivot(int column) {
    return lower[column][column] * lower[column][column];
  }

  /** Solves the system on the other columns, with zero for those passed over. */
  public double[] solve(double[] right) {
    double[] x = new double[size];
    for (int j = 0; j < size; j++) {
      x[j] = dependent(j) ? 0 : (right[j] - Vectors.dot(lower[j], x, j)) / lower[j][j];
    }
    for (int j = size - 1; j >= 0; j--) {
      if (!dependent(j)) {
        double[] row = lower[j];
        double solved = x[j] / row[j];
        x[j] = solved;
        for (int k = 0; k < j; k++) {
          x[k] -= row[k] * solved;
        }
      }
    }
    return x;
  }
}
