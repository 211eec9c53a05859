package org.nonprobj.internal.matrix;

/**
 * The inner loops of a cross-product. Block arrays start at 0 and whole columns at {@code from}.
 * The JIT does not vectorise floating-point sums, so each loop keeps several independent ones.
 */
final class BlockKernels {
  private BlockKernels() {}

  static double sum(double[] v, int count) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < count - 3; i += 4) {
      s0 += v[i];
      s1 += v[i + 1];
      s2 += v[i + 2];
      s3 += v[i + 3];
    }
    for (; i < count; i++) {
      s0 += v[i];
    }
    return s0 + s1 + s2 + s3;
  }

  static double[] multiply(double[] v, double[] column, int from, int count, double[] into) {
    // With every array at the same index, the JIT vectorises the product.
    System.arraycopy(column, from, into, 0, count);
    for (int i = 0; i < count; i++) {
      into[i] *= v[i];
    }
    return into;
  }

  /** Adds v·x[k] to {@code into[at + k]}, for k from 1 up to end. */
  static void dots(double[] v, double[][] x, int end, int from, int count, double[] into, int at) {
    for (int k = 1; k < end; k += 4) {
      // Past the end the last column is repeated, and its sums are dropped.
      double[] x0 = x[k];
      double[] x1 = x[Math.min(k + 1, end - 1)];
      double[] x2 = x[Math.min(k + 2, end - 1)];
      double[] x3 = x[Math.min(k + 3, end - 1)];
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int i = 0; i < count; i++) {
        double value = v[i];
        s0 += value * x0[from + i];
        s1 += value * x1[from + i];
        s2 += value * x2[from + i];
        s3 += value * x3[from + i];
      }
      store(into, at + k, end - k, s0, s1, s2, s3);
    }
  }

  /** As {@link #dots}, for two vectors at once. */
  static void pairedDots(
      double[] a,
      double[] b,
      double[][] x,
      int end,
      int from,
      int count,
      double[] into,
      int atA,
      int atB) {
    for (int k = 1; k < end; k += 4) {
      double[] x0 = x[k];
      double[] x1 = x[Math.min(k + 1, end - 1)];
      double[] x2 = x[Math.min(k + 2, end - 1)];
      double[] x3 = x[Math.min(k + 3, end - 1)];
      double a0 = 0;
      double a1 = 0;
      double a2 = 0;
      double a3 = 0;
      double b0 = 0;
      double b1 = 0;
      double b2 = 0;
      double b3 = 0;
      for (int i = 0; i < count; i++) {
        double u = a[i];
        double v = b[i];
        double y0 = x0[from + i];
        double y1 = x1[from + i];
        double y2 = x2[from + i];
        double y3 = x3[from + i];
        a0 += u * y0;
        a1 += u * y1;
        a2 += u * y2;
        a3 += u * y3;
        b0 += v * y0;
        b1 += v * y1;
        b2 += v * y2;
        b3 += v * y3;
      }
      store(into, atA + k, end - k, a0, a1, a2, a3);
      store(into, atB + k, end - k, b0, b1, b2, b3);
    }
  }

  /** Adds Σ w·x[k] and Σ w·x[k]² to the first column and the diagonal of a square table. */
  static void moments(double[] w, double[][] x, int from, int count, double[] into, int at) {
    int size = x.length;
    for (int k = 1; k < size; k += 2) {
      double[] x0 = x[k];
      double[] x1 = x[Math.min(k + 1, size - 1)];
      double s0 = 0;
      double s1 = 0;
      double q0 = 0;
      double q1 = 0;
      for (int i = 0; i < count; i++) {
        double y0 = x0[from + i];
        double y1 = x1[from + i];
        s0 += w[i] * y0;
        s1 += w[i] * y1;
        q0 += w[i] * y0 * y0;
        q1 += w[i] * y1 * y1;
      }
      into[at + k * size] += s0;
      into[at + k * size + k] += q0;
      if (k + 1 < size) {
        into[at + (k + 1) * size] += s1;
        into[at + (k + 1) * size + k + 1] += q1;
      }
    }
  }

  private static void store(
      double[] into, int at, int wanted, double s0, double s1, double s2, double s3) {
    into[at] += s0;
    if (wanted > 1) {
      into[at + 1] += s1;
    }
    if (wanted > 2) {
      into[at + 2] += s2;
    }
    if (wanted > 3) {
      into[at + 3] += s3;
    }
  }

  static void scatter(double[] v, int[] codes, int count, double[] into, int at, int stride) {
    for (int i = 0; i < count; i++) {
      into[at + codes[i] * stride] += v[i];
    }
  }

  static void tabulate(
      double[] v, int[] rows, int[] columns, int count, double[] into, int at, int stride) {
    for (int i = 0; i < count; i++) {
      into[at + rows[i] * stride + columns[i]] += v[i];
    }
  }
}
