package org.nonprobj.internal.numeric;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Small operations on primitive arrays. Each returns a new array. */
public final class Vectors {
  private Vectors() {}

  /** Returns {@code length} copies of the value. */
  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  /** Returns the values at the indices. */
  public static double[] gather(double[] values, int[] indices) {
    double[] result = new double[indices.length];
    for (int i = 0; i < indices.length; i++) {
      result[i] = values[indices[i]];
    }
    return result;
  }

  /** Returns the values at the indices. */
  public static int[] gather(int[] values, int[] indices) {
    int[] result = new int[indices.length];
    for (int i = 0; i < indices.length; i++) {
      result[i] = values[indices[i]];
    }
    return result;
  }

  /** Returns the sum. */
  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** Returns the inner product. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Returns the products, element by element. */
  public static double[] times(double[] a, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] * b[i];
    }
    return result;
  }

  /** Returns factor·a. */
  public static double[] scaled(double[] a, double factor) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] * factor;
    }
    return result;
  }

  /** Returns a + factor·b. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] + factor * b[i];
    }
    return result;
  }

  /** Returns the positions of the values that are not zero. */
  public static int[] support(double[] values) {
    return IntStream.range(0, values.length).filter(i -> values[i] != 0).toArray();
  }

  /** Returns the values, with zero where {@code known} is NaN. It may be the argument itself. */
  public static double[] whereKnown(double[] values, double[] known) {
    int first = 0;
    while (first < known.length && !Double.isNaN(known[first])) {
      first++;
    }
    if (first == known.length) {
      return values;
    }
    double[] result = values.clone();
    for (int i = first; i < result.length; i++) {
      if (Double.isNaN(known[i])) {
        result[i] = 0;
      }
    }
    return result;
  }

  /** Returns the vectors one after another. */
  public static double[] concat(List<double[]> parts) {
    double[] result = new double[parts.stream().mapToInt(part -> part.length).sum()];
    int at = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, result, at, part.length);
      at += part.length;
    }
    return result;
  }
}
