package org.nonprobj.internal.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Spelling;

/**
 * Shows whether everyone who answered a target gave the same answer, as when an option is exported
 * as ticked or blank.
 *
 * @param seen the first answers that differ, up to two
 */
public record SoleAnswer(List<String> seen) implements Serializable {
  static SoleAnswer of(Column column) {
    if (column instanceof Column.Matrix || column instanceof Column.Unclear) {
      return new SoleAnswer(List.of());
    }
    IntToDoubleFunction value =
        column instanceof Column.Numeric numbers
            ? row -> numbers.values()[row]
            : column instanceof Column.Logical truth
                ? row -> truth.codes()[row]
                : row -> ((Column.Categorical) column).codes()[row];
    List<Integer> rows = new ArrayList<>();
    for (int row = 0; row < column.size() && rows.size() < 2; row++) {
      if (!column.isMissing(row)
          && (rows.isEmpty() || value.applyAsDouble(row) != value.applyAsDouble(rows.get(0)))) {
        rows.add(row);
      }
    }
    Column found = column.rows(rows.stream().mapToInt(row -> row).toArray());
    return new SoleAnswer(found.asCategorical().usedLevels());
  }

  SoleAnswer plus(SoleAnswer later) {
    return new SoleAnswer(
        Stream.concat(seen.stream(), later.seen.stream()).distinct().limit(2).toList());
  }

  /** Says whether there is one answer, and it could be a tick. */
  boolean isTick() {
    return seen.size() == 1 && !seen.get(0).equals("0") && Spelling.truth(seen.get(0)) != 0;
  }
}
