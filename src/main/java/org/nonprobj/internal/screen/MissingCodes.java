package org.nonprobj.internal.screen;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Finds the codes for no answer that lie well apart from a column's other values. */
final class MissingCodes {
  private final Profile column;
  private double least;
  private double greatest;

  MissingCodes(Profile column) {
    this.column = column;
    least = column.least;
    greatest = column.greatest;
  }

  // Walks outwards from the other values. A code that is near them is one of them.
  List<Long> find() {
    List<Long> found = new ArrayList<>();
    if (!(least < greatest)) {
      return found;
    }
    for (long code : column.counts.keySet()) {
      if (code > greatest && (!found.isEmpty() || isHigh(code))) {
        found.add(code);
      } else {
        greatest = Math.max(greatest, (double) code);
      }
    }
    int high = found.size();
    for (long code : column.counts.descendingKeySet()) {
      if (code < least && (found.size() > high || isLow(code))) {
        found.add(0, code);
      } else {
        least = Math.min(least, (double) code);
      }
    }
    return found;
  }

  private boolean isHigh(long code) {
    if (code > 9) {
      return isFar(code, code - greatest);
    }
    // A count thins out towards its greatest value, and a scale does not.
    long atTop = column.count((long) greatest);
    return code > 0
        && column.allCounted
        && least >= 0
        && code - greatest >= 2
        && (greatest == 1 || (column.count(code) > 1 && atTop >= Math.max(5, column.answers / 25)));
  }

  private boolean isLow(long code) {
    if (code > 0) {
      return false;
    }
    if (code <= -7 && isFar(code, least - code)) {
      return true;
    }
    // Scales such as -3 to 3 reach as far below zero as above it.
    if (least < 0 || greatest <= -code) {
      return false;
    }
    if (least > 0 || code < -1) {
      return column.count(code) > 1 && !thinsOut(code);
    }
    return greatest >= 10 && column.count(-1) > 4 && column.count(-2) == 0 && !thinsOut(code);
  }

  // The lower tail of a rounded measurement reaches below zero now and then.
  private boolean thinsOut(long code) {
    long atLeast = column.count((long) least);
    return least <= 4
        && greatest >= 10
        && 5 * atLeast < Collections.max(column.counts.values())
        && column.count(code) <= 3 * atLeast + 3;
  }

  private boolean isFar(long code, double gap) {
    return gap > (greatest - least) * (column.count(code) > 1 ? 0.5 : 3);
  }
}
