package org.nonprobj.internal.numeric;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** Small operations on primitive arrays. None writes an argument but {@link #addTo}. */
public final class Vectors {
  private Vectors() {}

  /** Returns {@code length} copies of the value. */
  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  /** Returns the values of a function at 0, 1, and so on. */
  public static double[] of(int length, IntToDoubleFunction value) {
    double[] result = new double[length];
    Arrays.setAll(result, value);
    return result;
  }

  /** Returns the positions, from 0, that pass a test. */
  public static int[] which(int length, IntPredicate test) {
    int[] found = new int[16];
    int count = 0;
    for (int i = 0; i < length; i++) {
      if (test.test(i)) {
        if (count == found.length) {
          found = Arrays.copyOf(found, (int) Math.min(2L * count, length));
        }
        found[count++] = i;
      }
    }
    return Arrays.copyOf(found, count);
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

  /** Returns the inner product of the first elements, as two sums, which is twice as fast. */
  public static double dot(double[] a, double[] b, int length) {
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k + 1 < length; k += 2) {
      even += a[k] * b[k];
      odd += a[k + 1] * b[k + 1];
    }
    return k < length ? even + odd + a[k] * b[k] : even + odd;
  }

  /** Returns the largest absolute value, or zero of none. */
  public static double largest(double[] values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** Returns the products, element by element. */
  public static double[] times(double[] a, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] * b[i];
    }
    return result;
  }

  /** Returns w·v, and zero wherever the weight is: such a row's value need not be finite. */
  public static double[] weighted(double[] weights, double[] values) {
    double[] result = new double[weights.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = weights[i] == 0 ? 0 : weights[i] * values[i];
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

  /** Adds factor·part to the first elements of the total. */
  public static void addTo(double[] total, double factor, double[] part) {
    for (int i = 0; i < part.length; i++) {
      total[i] += factor * part[i];
    }
  }

  /** Returns the positions of the values that are not zero. */
  public static int[] support(double[] values) {
    return which(values.length, i -> values[i] != 0);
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
