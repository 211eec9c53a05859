package org.nonprobj.internal.screen;

import java.util.Arrays;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** What one pass over a numeric column shows. */
final class Profile {
  private static final int SMALL = 1000;

  /** Numbers that files use for no answer, ascending. */
  private static final long[] CODES =
      LongStream.concat(
              LongStream.of(-6, -5, -4, -3, -2, -1, 8, 9, -7, -8, -9, 96, 996, -66),
              LongStream.iterate(100, power -> power <= 10_000_000_000L, power -> power * 10)
                  .flatMap(p -> LongStream.of(p - 1, p - 2, p - 3, p / 9 * 8, p / 9 * 7))
                  .flatMap(code -> LongStream.of(code, -code)))
          .sorted()
          .toArray();

  /** How often each whole number below 1000 in size occurs, and each larger code. */
  final TreeMap<Long, Long> counts = new TreeMap<>();

  long answers;
  boolean allCounted = true;

  /** The range of the values that are not possible codes. */
  double least = Double.POSITIVE_INFINITY;

  double greatest = Double.NEGATIVE_INFINITY;

  /** The mean and the greatest size of the values other than zero. */
  double meanSize;

  double greatestSize;

  Profile(double[] values) {
    long[] small = new long[2 * SMALL];
    for (double value : values) {
      if (!Double.isFinite(value)) {
        continue;
      }
      answers++;
      double size = Math.abs(value);
      meanSize += size;
      greatestSize = size > greatestSize ? size : greatestSize;
      long whole = (long) value;
      if (whole == value && size < SMALL) {
        small[(int) whole + SMALL]++;
      } else if (whole == value && Math.abs(whole % SMALL) >= 777 && isCode(whole)) {
        counts.merge(whole, 1L, Long::sum);
      } else {
        allCounted = false;
        widen(value);
      }
    }
    meanSize /= (double) (answers - small[SMALL]);
    for (int k = 0; k < small.length; k++) {
      if (small[k] > 0) {
        counts.put((long) k - SMALL, small[k]);
        if (!isCode(k - SMALL)) {
          widen(k - SMALL);
        }
      }
    }
  }

  static boolean isCode(long value) {
    return Arrays.binarySearch(CODES, value) >= 0;
  }

  long count(long value) {
    return counts.getOrDefault(value, 0L);
  }

  /** Returns the share of the answers that have a value which the other column never has. */
  double shareOutside(Profile other) {
    Stream<Long> outside = counts.keySet().stream().filter(value -> other.count(value) == 0);
    return (double) outside.mapToLong(this::count).sum() / answers;
  }

  private void widen(double value) {
    least = value < least ? value : least;
    greatest = value > greatest ? value : greatest;
  }
}
