package org.nonprobj.internal.imputation;

import java.io.Serializable;
import java.util.List;

/**
 * The totals of some targets in a range of domains, numbered target after target. A bilinear form
 * over them is a square array, or its diagonal alone when {@code full} is false.
 */
record DomainTotals(List<Integer> targets, int from, int to, boolean full) implements Serializable {
  int domains() {
    return to - from;
  }

  int size() {
    return targets.size() * domains();
  }

  /** Returns the length of a form. */
  int length() {
    return full ? size() * size() : size();
  }

  boolean has(int domain) {
    return domain >= from && domain < to;
  }

  /** Returns the number of a total, by its target's position here. */
  int index(int position, int domain) {
    return position * domains() + domain - from;
  }

  /** Returns the place of a pair in a form, or -1 where that lacks it. */
  int place(int a, int g, int b, int h) {
    if (!has(g) || !has(h)) {
      return -1;
    }
    return full ? index(a, g) * size() + index(b, h) : a == b && g == h ? index(a, g) : -1;
  }

  /** Adds to a pair of a form, if it has it. */
  void add(double[] form, int a, int g, int b, int h, double value) {
    int place = place(a, g, b, h);
    if (place >= 0) {
      form[place] += value;
    }
  }

  /** Says whether a form over this grid holds all of one over another. */
  boolean covers(DomainTotals other) {
    return from <= other.from
        && to >= other.to
        && (full || !other.full)
        && targets.containsAll(other.targets);
  }
}
