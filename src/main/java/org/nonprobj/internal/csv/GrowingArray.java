package org.nonprobj.internal.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Primitive values in arrays of type {@code A}. It grows without moving what it holds. */
final class GrowingArray<A> {
  // With its header, the largest array fills whole regions of the heap, which are never copied.
  private static final int LARGEST = (1 << 20) - 16;

  private final IntFunction<A> maker;
  private final List<Part<A>> parts = new ArrayList<>();
  private int size;
  private int room;

  private record Part<A>(A values, int length) {}

  GrowingArray(IntFunction<A> maker) {
    this.maker = maker;
  }

  /** Appends the first {@code count} values. */
  void add(A values, int count) {
    int done = 0;
    while (done < count) {
      if (room == 0) {
        room = Math.min(LARGEST, Math.max(count, size));
        parts.add(new Part<>(maker.apply(room), room));
      }
      Part<A> last = parts.get(parts.size() - 1);
      int step = Math.min(room, count - done);
      System.arraycopy(values, done, last.values, last.length - room, step);
      done += step;
      room -= step;
      size += step;
    }
  }

  /** Returns all the values, and lets go of them. */
  A drain() {
    A all = maker.apply(size);
    int at = 0;
    for (Part<A> part : parts) {
      System.arraycopy(part.values, 0, all, at, Math.min(part.length, size - at));
      at += part.length;
    }
    parts.clear();
    size = 0;
    room = 0;
    return all;
  }
}
