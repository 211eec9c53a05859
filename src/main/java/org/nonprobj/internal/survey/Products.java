package org.nonprobj.internal.survey;

/** Weighted sums of products of columns. */
final class Products {
  private static final int BLOCK = 4;

  private Products() {}

  /** Returns Σ factor·value². */
  static double squares(double[] factors, double[] column) {
    double sum = 0;
    for (int k = 0; k < factors.length; k++) {
      sum += factors[k] * column[k] * column[k];
    }
    return sum;
  }

  /** Returns Σ factor·a·b for every two columns a and b. */
  static double[][] of(double[] factors, double[][] columns) {
    int size = columns.length;
    if (size == 1) {
      return new double[][] {{squares(factors, columns[0])}};
    }
    double[][] products = new double[size][size];
    double[][] rows = new double[BLOCK][size];
    double[] scales = new double[BLOCK];
    for (int first = 0; first < factors.length; first += BLOCK) {
      for (int k = 0; k < BLOCK; k++) {
        boolean present = first + k < factors.length;
        scales[k] = present ? factors[first + k] : 0;
        for (int a = 0; a < size; a++) {
          rows[k][a] = present ? columns[a][first + k] : 0;
        }
      }
      addRows(scales, rows, products);
    }
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < a; b++) {
        products[b][a] = products[a][b];
      }
    }
    return products;
  }

  // The JIT vectorises the inner loop, as it would not a sum down the columns.
  private static void addRows(double[] scales, double[][] rows, double[][] products) {
    double[] r0 = rows[0];
    double[] r1 = rows[1];
    double[] r2 = rows[2];
    double[] r3 = rows[3];
    for (int a = 0; a < products.length; a++) {
      double c0 = scales[0] * r0[a];
      double c1 = scales[1] * r1[a];
      double c2 = scales[2] * r2[a];
      double c3 = scales[3] * r3[a];
      if (c0 != 0 || c1 != 0 || c2 != 0 || c3 != 0) {
        double[] sums = products[a];
        for (int b = 0; b <= a; b++) {
          sums[b] = sums[b] + c0 * r0[b] + c1 * r1[b] + c2 * r2[b] + c3 * r3[b];
        }
      }
    }
  }
}
