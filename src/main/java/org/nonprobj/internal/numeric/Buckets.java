package org.nonprobj.internal.numeric;

import java.util.function.IntUnaryOperator;

/** Items sorted by group: those of group g lie in {@code items} from first[g] to first[g + 1]. */
public record Buckets(int[] first, int[] items) {
  /** Sorts the items 0 to count - 1 stably, and leaves out those of a negative group. */
  public static Buckets of(int count, int groups, IntUnaryOperator groupOf) {
    int[] first = new int[groups + 1];
    for (int item = 0; item < count; item++) {
      int group = groupOf.applyAsInt(item);
      if (group >= 0) {
        first[group + 1]++;
      }
    }
    for (int group = 0; group < groups; group++) {
      first[group + 1] += first[group];
    }
    int[] next = first.clone();
    int[] items = new int[first[groups]];
    for (int item = 0; item < count; item++) {
      int group = groupOf.applyAsInt(item);
      if (group >= 0) {
        items[next[group]++] = item;
      }
    }
    return new Buckets(first, items);
  }
}
