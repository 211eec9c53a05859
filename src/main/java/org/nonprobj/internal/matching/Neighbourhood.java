package org.nonprobj.internal.matching;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * One query's nearest points: all that lie no further than its k-th donor, nearest first. A point
 * stands for all its donors, so a tie among a million costs one entry. For one thread, and reused.
 */
final class Neighbourhood {
  /**
   * Reaches this close, relatively, differ by rounding alone, as polynomial contrasts make them.
   */
  static final double TIE = 1e-13;

  private final Points donors;
  private final double @Nullable [] counts;
  private final double blur;
  private final int wanted;
  private int[] points = new int[16];
  private long[] sizes = new long[16];
  private double[] reaches = new double[16];
  private int size;
  // The entry that holds the wanted-th donor, and the donors up to and including that entry.
  private int last;
  private long covered;
  private double bound;
  private double rounding;

  private int inside;
  private int tiedEnd;
  private long tiedDonors;
  private int places;

  private int[] tiedBefore = new int[0];
  private boolean tiedCounted;
  private long[] taken = new long[0];
  private int[] drawn = new int[0];

  /** Takes the counts and the blur that {@link Donors} describes. */
  Neighbourhood(Points donors, double @Nullable [] counts, double blur, int wanted) {
    this.donors = donors;
    this.counts = counts;
    this.blur = blur;
    this.wanted = wanted;
    clear();
  }

  void clear() {
    size = 0;
    covered = 0;
    bound = Double.POSITIVE_INFINITY;
  }

  /** Says that reaches this far apart may differ by the rounding of the coordinates alone. */
  void allow(double error) {
    rounding = error;
  }

  private double error(double reach) {
    return blur == 0 ? rounding : rounding + blur * (2 * Math.sqrt(reach) + blur);
  }

  /** Returns the number of points found. */
  int entries() {
    return size;
  }

  /** Returns the largest reach that can still matter. */
  double bound() {
    return bound;
  }

  /** Takes a point whose reach is within the bound. */
  void offer(int point, double reach) {
    long donorsThere = counts == null ? donors.size(point) : (long) counts[point];
    if (donorsThere == 0) {
      return;
    }
    if (size == points.length) {
      points = Arrays.copyOf(points, 2 * size);
      sizes = Arrays.copyOf(sizes, 2 * size);
      reaches = Arrays.copyOf(reaches, 2 * size);
    }
    int at = size++;
    for (; at > 0 && reaches[at - 1] > reach; at--) {
      points[at] = points[at - 1];
      sizes[at] = sizes[at - 1];
      reaches[at] = reaches[at - 1];
    }
    points[at] = point;
    sizes[at] = donorsThere;
    reaches[at] = reach;
    if (covered >= wanted && at > last) {
      return;
    }
    last = covered < wanted ? size - 1 : last + 1;
    covered += donorsThere;
    if (covered >= wanted) {
      while (covered - sizes[last] >= wanted) {
        covered -= sizes[last--];
      }
      bound = reaches[last] * (1 + TIE) + error(reaches[last]);
      while (reaches[size - 1] > bound) {
        size--;
      }
    }
  }

  /** Parts the entries, for a k up to the number wanted, into those inside and those tied. */
  void settle(int k) {
    int kth = 0;
    long before = 0;
    while (before + sizes[kth] < k) {
      before += sizes[kth++];
    }
    tiedDonors = sizes[kth];
    double least = reaches[kth] * (1 - TIE) - error(reaches[kth]);
    for (inside = kth; inside > 0 && reaches[inside - 1] >= least; inside--) {
      before -= sizes[inside - 1];
      tiedDonors += sizes[inside - 1];
    }
    double limit = reaches[kth] * (1 + TIE) + error(reaches[kth]);
    for (tiedEnd = kth + 1; tiedEnd < size && reaches[tiedEnd] <= limit; tiedEnd++) {
      tiedDonors += sizes[tiedEnd];
    }
    places = (int) (k - before);
    tiedCounted = false;
  }

  /** Returns the number of entries nearer than the k-th donor. The tied ones follow them. */
  int inside() {
    return inside;
  }

  int tiedEnd() {
    return tiedEnd;
  }

  long tiedDonors() {
    return tiedDonors;
  }

  /** Returns how many of the k places are left for the tied donors. */
  int places() {
    return places;
  }

  int point(int entry) {
    return points[entry];
  }

  long size(int entry) {
    return sizes[entry];
  }

  double reach(int entry) {
    return reaches[entry];
  }

  /** Returns the rank of a point's first donor among the tied donors. */
  int rankOf(int point) {
    int rank = 0;
    for (int entry = inside; points[entry] != point; entry++) {
      rank += (int) sizes[entry];
    }
    return rank;
  }

  /**
   * Draws tied donors without replacement, by Floyd's algorithm, in time that does not depend on
   * how many are tied.
   *
   * @param barred the rank of a donor that may not be drawn, or -1
   * @return their rows, in the first {@code count} places of an array that the next draw overwrites
   */
  int[] draw(int count, int barred, UniformRandomProvider random) {
    prepareToDraw(count);
    int eligible = (int) tiedDonors - (barred < 0 ? 0 : 1);
    for (int i = 0; i < count; i++) {
      int top = eligible - count + i;
      int rank = random.nextInt(top + 1);
      drawn[i] = (taken[rank >>> 6] & (1L << rank)) == 0 ? rank : top;
      taken[drawn[i] >>> 6] |= 1L << drawn[i];
    }
    for (int i = 0; i < count; i++) {
      taken[drawn[i] >>> 6] = 0;
      int rank = barred >= 0 && drawn[i] >= barred ? drawn[i] + 1 : drawn[i];
      int found = Arrays.binarySearch(tiedBefore, 0, tiedEnd - inside, rank);
      int entry = found >= 0 ? found : -found - 2;
      drawn[i] = donors.rows()[donors.start()[points[inside + entry]] + rank - tiedBefore[entry]];
    }
    return drawn;
  }

  private void prepareToDraw(int count) {
    if (drawn.length < count) {
      drawn = new int[wanted];
    }
    if (tiedCounted) {
      return;
    }
    if (taken.length <= tiedDonors >>> 6) {
      taken = new long[2 * (int) (tiedDonors >>> 6) + 1];
    }
    if (tiedBefore.length < size) {
      tiedBefore = new int[points.length];
    }
    for (int entry = 1; entry < tiedEnd - inside; entry++) {
      tiedBefore[entry] = tiedBefore[entry - 1] + (int) sizes[inside + entry - 1];
    }
    tiedCounted = true;
  }
}
