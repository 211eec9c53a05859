package org.nonprobj.internal.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Coded slots that a pass treats as one factor, whose cells are their combinations. On many rows,
 * one table of a thousand cells is far cheaper to fill than a table for each slot and each pair.
 */
record FactorGroup(List<Slot> members, int size) {
  private static final int ROWS_PER_CELL = 500;
  private static final int MOST_CELLS = 4096;

  /** Groups are crossed with each other, so several must each be small. */
  private static final int MOST_CELLS_OF_SEVERAL = 64;

  static List<FactorGroup> of(ModelMatrix x) {
    List<Slot> coded = x.slots().stream().filter(slot -> slot.codes() != null).toList();
    double all =
        coded.stream()
            .mapToDouble(slot -> slot.values() == null ? slot.size() : Double.POSITIVE_INFINITY)
            .reduce(1, (a, b) -> a * b);
    int affordable = Math.min(MOST_CELLS, x.rows() / ROWS_PER_CELL);
    int most = all <= affordable ? affordable : Math.min(affordable, MOST_CELLS_OF_SEVERAL);
    List<FactorGroup> groups = new ArrayList<>();
    for (Slot slot : coded) {
      int at = 0;
      while (at < groups.size() && !groups.get(at).hasRoomFor(slot, most)) {
        at++;
      }
      if (at == groups.size()) {
        groups.add(new FactorGroup(List.of(slot), slot.size()));
      } else {
        groups.set(at, groups.get(at).with(slot));
      }
    }
    return groups;
  }

  private boolean hasRoomFor(Slot slot, int most) {
    return values() == null && slot.values() == null && (long) size * slot.size() <= most;
  }

  private FactorGroup with(Slot slot) {
    return new FactorGroup(
        Stream.concat(members.stream(), Stream.of(slot)).toList(), size * slot.size());
  }

  /** Returns each row's value; null when every row has value 1. */
  double @Nullable [] values() {
    return members.get(0).values();
  }

  /** Writes the cell of each row of a block. */
  void cells(int from, int count, int[] into) {
    System.arraycopy(Objects.requireNonNull(members.get(0).codes()), from, into, 0, count);
    for (int m = 1; m < members.size(); m++) {
      int[] codes = Objects.requireNonNull(members.get(m).codes());
      int levels = members.get(m).size();
      for (int i = 0; i < count; i++) {
        into[i] = into[i] * levels + codes[from + i];
      }
    }
  }

  /** Returns, for each cell, each member's column, or -1 where it has none. */
  int[][] columnsOfCells() {
    int[][] columns = new int[size][members.size()];
    for (int cell = 0; cell < size; cell++) {
      int rest = cell;
      for (int m = members.size() - 1; m >= 0; m--) {
        Slot slot = members.get(m);
        columns[cell][m] = slot.columnOfCode()[rest % slot.size()];
        rest /= slot.size();
      }
    }
    return columns;
  }
}
