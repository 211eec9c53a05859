package org.nonprobj.internal.matching;

import org.nonprobj.internal.numeric.Run;

/** Sorts scores with their row numbers, stably, by a radix sort that skips the bits they share. */
final class ScoreSort {
  private static final int MOST_BITS = 11;
  private static final int FEW = 32;

  private final long[] keys;
  private final int[] rows;
  private final long[] spareKeys;
  private final int[] spareRows;

  ScoreSort(double[] scores, Run run) {
    int n = scores.length;
    keys = new long[n];
    rows = new int[n];
    spareKeys = new long[n];
    spareRows = new int[n];
    for (int i = 0; i < n; i++) {
      keys[i] = ordered(Double.doubleToRawLongBits(scores[i] + 0.0));
      rows[i] = i;
    }
    int[] edges = split(0, n);
    run.forEach(Math.max(0, edges.length - 1), bucket -> sort(edges[bucket], edges[bucket + 1]));
  }

  // Maps a double's bits to a long of the same order, and back.
  private static long ordered(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }

  double score(int position) {
    return Double.longBitsToDouble(ordered(keys[position]));
  }

  boolean opensGroup(int position) {
    return position == 0 || keys[position] != keys[position - 1];
  }

  int[] rows() {
    return rows;
  }

  private void sort(int from, int to) {
    if (to - from <= FEW) {
      insert(from, to);
      return;
    }
    int[] edges = split(from, to);
    for (int bucket = 0; bucket + 1 < edges.length; bucket++) {
      if (edges[bucket + 1] - edges[bucket] > 1) {
        sort(edges[bucket], edges[bucket + 1]);
      }
    }
  }

  /** Deals a range into ordered buckets and returns their edges, or none if its keys are equal. */
  private int[] split(int from, int to) {
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      least = Math.min(least, keys[i]);
      most = Math.max(most, keys[i]);
    }
    if (least >= most) {
      return new int[0];
    }
    int bits = Math.min(MOST_BITS, 32 - Integer.numberOfLeadingZeros(to - from));
    int shift = Math.max(0, 64 - Long.numberOfLeadingZeros(most - least) - bits);
    int[] edges = new int[(int) ((most - least) >>> shift) + 2];
    for (int i = from; i < to; i++) {
      edges[(int) ((keys[i] - least) >>> shift)]++;
    }
    edges[0] += from;
    for (int bucket = 1; bucket < edges.length; bucket++) {
      edges[bucket] += edges[bucket - 1];
    }
    for (int i = to - 1; i >= from; i--) {
      int place = --edges[(int) ((keys[i] - least) >>> shift)];
      spareKeys[place] = keys[i];
      spareRows[place] = rows[i];
    }
    System.arraycopy(spareKeys, from, keys, from, to - from);
    System.arraycopy(spareRows, from, rows, from, to - from);
    return edges;
  }

  private void insert(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long key = keys[i];
      int row = rows[i];
      int at = i;
      for (; at > from && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        rows[at] = rows[at - 1];
      }
      keys[at] = key;
      rows[at] = row;
    }
  }
}
