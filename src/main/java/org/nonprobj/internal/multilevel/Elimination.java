package org.nonprobj.internal.multilevel;

import java.util.Arrays;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Run;

/**
 * H with the largest term eliminated. With that term's diagonal block D and its coupling c to the
 * dense part, only the Schur complement S = (dense block) − Σ cc'/D is factored.
 */
final class Elimination {
  private static final double SINGULAR = 1e-14;

  final int[][] coupled;
  final double[][] coupling;

  /** D. */
  final double[] diagonal;

  private final int dense;
  private final Cholesky schur;

  Elimination(SampleCells cells, Sums sums, double[] variances, Run run) {
    Layout layout = cells.layout;
    dense = layout.dense;
    coupled = cells.coupled;
    coupling = sums.coupling;
    diagonal = Arrays.stream(sums.diagonal).map(d -> d + 1 / variances[layout.largest]).toArray();
    double[] lower = sums.gram.clone();
    for (int j = layout.fixed; j < dense; j++) {
      lower[j * dense + j] += 1 / variances[layout.termAt[j]];
    }
    addOuterProducts(lower, Arrays.stream(diagonal).map(d -> -1 / d).toArray(), run);
    schur = new Cholesky(DMatrixRMaj.wrap(dense, dense, lower), new BitSet(), SINGULAR);
  }

  /** Adds Σ factor·cc' over the levels to a lower triangle. */
  void addOuterProducts(double[] lower, double[] factors, Run run) {
    for (int level = 0; level < coupled.length; level++) {
      run.checkCancelled();
      addOuterProduct(lower, factors[level], coupled[level], coupling[level]);
    }
  }

  private void addOuterProduct(double[] lower, double factor, int[] columns, double[] values) {
    for (int a = 0; a < columns.length; a++) {
      double scaled = factor * values[a];
      int row = columns[a] * dense;
      for (int b = 0; b <= a; b++) {
        lower[row + columns[b]] += scaled * values[b];
      }
    }
  }

  boolean singular() {
    return !schur.dependentColumns().isEmpty();
  }

  double logDeterminant() {
    double sum = Arrays.stream(diagonal).map(Math::log).sum();
    for (int j = 0; j < dense; j++) {
      sum += Math.log(schur.pivot(j));
    }
    return sum;
  }

  /** Returns H⁻¹·right. */
  double[] solve(double[] right) {
    double[] reduced = Arrays.copyOf(right, dense);
    for (int level = 0; level < coupled.length; level++) {
      reduce(reduced, level, right[dense + level]);
    }
    double[] x = Arrays.copyOf(schur.solve(reduced), dense + coupled.length);
    for (int level = 0; level < coupled.length; level++) {
      double explained = sparseDot(coupled[level], coupling[level], x);
      x[dense + level] = (right[dense + level] - explained) / diagonal[level];
    }
    return x;
  }

  /** Carries one level's element of a right-hand side over to the dense part. */
  void reduce(double[] right, int level, double element) {
    double factor = element / diagonal[level];
    for (int a = 0; a < coupled[level].length; a++) {
      right[coupled[level][a]] -= factor * coupling[level][a];
    }
  }

  /** Returns S⁻¹, which is the dense block of H⁻¹. */
  double[][] denseInverse(Run run) {
    double[][] inverse = new double[dense][];
    run.forEach(
        dense,
        j -> {
          double[] unit = new double[dense];
          unit[j] = 1;
          inverse[j] = schur.solve(unit);
        });
    return inverse;
  }

  static double sparseDot(int[] positions, double[] values, double[] other) {
    double sum = 0;
    for (int a = 0; a < positions.length; a++) {
      sum += values[a] * other[positions[a]];
    }
    return sum;
  }
}
