package org.nonprobj.internal.matching;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Points whose coordinates are all 0 or 1, as categorical covariates give, packed into bits. A
 * squared distance is then a count of differing bits.
 */
record Indicators(int words, long[] bits) {
  /** Packs the points, or returns null if some coordinate is neither 0 nor 1. */
  static @Nullable Indicators of(Points points) {
    int words = words(points.width());
    long[] bits = new long[points.count() * words];
    for (int point = 0; point < points.count(); point++) {
      if (!pack(
          points.coordinates(), point * points.width(), points.width(), bits, point * words)) {
        return null;
      }
    }
    return new Indicators(words, bits);
  }

  static int words(int width) {
    return (width + Long.SIZE - 1) / Long.SIZE;
  }

  /** Packs one point, and says whether that lost nothing. */
  static boolean pack(double[] coordinates, int from, int width, long[] into, int at) {
    Arrays.fill(into, at, at + words(width), 0);
    for (int j = 0; j < width; j++) {
      long bit = (long) coordinates[from + j] & 1;
      if (bit != coordinates[from + j]) {
        return false;
      }
      into[at + (j >>> 6)] |= bit << j;
    }
    return true;
  }

  /** Offers the points of a range that lie within the bound. */
  void measure(int from, int to, long[] query, Neighbourhood found) {
    int bound = (int) found.bound();
    for (int point = from; point < to; point++) {
      int reach = Long.bitCount(bits[point * words] ^ query[0]);
      for (int word = 1; word < words; word++) {
        reach += Long.bitCount(bits[point * words + word] ^ query[word]);
      }
      if (reach <= bound) {
        found.offer(point, reach);
        bound = (int) found.bound();
      }
    }
  }
}
