package org.nonprobj.internal.loess;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;

/** The monomials of some variables up to degree 4, by degree: a quadratic's terms come first. */
final class Monomials {
  // A monomial's exponents are the digits of a number in this base, so products add.
  private static final int BASE = 5;

  private final int terms;
  private final int[] parent;
  private final int[] axis;
  private final int[][] product;

  Monomials(int variables) {
    terms = (variables + 1) * (variables + 2) / 2;
    int count = terms * (variables + 3) * (variables + 4) / 12;
    parent = new int[count];
    axis = new int[count];
    List<Integer> codes = new ArrayList<>(List.of(0));
    for (int from = 0; codes.size() < count; from++) {
      for (int j = axis[from]; j < variables; j++) {
        parent[codes.size()] = from;
        axis[codes.size()] = j;
        codes.add(codes.get(from) + (int) Math.pow(BASE, j));
      }
    }
    product = new int[terms][terms];
    for (int a = 0; a < terms; a++) {
      for (int b = 0; b < terms; b++) {
        product[a][b] = codes.indexOf(codes.get(a) + codes.get(b));
      }
    }
  }

  /** Returns the number of a quadratic's terms. */
  int terms() {
    return terms;
  }

  int count() {
    return parent.length;
  }

  /** Writes the first {@code count} monomials at a point, each times a factor. */
  void fill(double[] point, double factor, int count, double[] into) {
    into[0] = factor;
    for (int m = 1; m < count; m++) {
      into[m] = into[parent[m]] * point[axis[m]];
    }
  }

  /** Arranges weighted sums of all the monomials as the cross-product of a quadratic's terms. */
  DMatrixRMaj crossProduct(IntToDoubleFunction sums) {
    DMatrixRMaj matrix = new DMatrixRMaj(terms, terms);
    for (int a = 0; a < terms; a++) {
      for (int b = 0; b < terms; b++) {
        matrix.unsafe_set(a, b, sums.applyAsDouble(product[a][b]));
      }
    }
    return matrix;
  }
}
