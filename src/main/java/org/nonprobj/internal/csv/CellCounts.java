package org.nonprobj.internal.csv;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nonprobj.internal.table.Column;

/** The distinct cells of a column of text that is read in chunks. The chunks' counts add up. */
public final class CellCounts implements Serializable {
  static final int MOST_TEXTS = 100_000;

  private static final long serialVersionUID = 1;

  private final boolean categories;
  private final Map<String, Seen> cells = new LinkedHashMap<>();
  private long rows;
  private boolean skipped;

  private record Seen(long firstRow, long count) implements Serializable {}

  /**
   * Counts a chunk's cells.
   *
   * @param categories whether they are categories whatever they look like. Otherwise only the first
   *     numbers are kept
   */
  public CellCounts(Column.Categorical chunk, boolean categories) {
    this.categories = categories;
    int[] first = new int[chunk.levels().size()];
    int[] counts = new int[first.length];
    for (int i = chunk.size() - 1; i >= 0; i--) {
      if (!chunk.isMissing(i)) {
        first[chunk.codes()[i]] = i;
        counts[chunk.codes()[i]]++;
      }
    }
    for (int k = 0; k < first.length; k++) {
      if (counts[k] > 0) {
        add(chunk.levels().get(k).strip(), new Seen(first[k], counts[k]));
      }
    }
    rows = chunk.size();
  }

  /** Adds the counts of the next rows to these. */
  public void add(CellCounts later) {
    later.cells.forEach((cell, seen) -> add(cell, new Seen(rows + seen.firstRow, seen.count)));
    rows += later.rows;
    skipped |= later.skipped;
  }

  private void add(String cell, Seen seen) {
    if (cells.size() >= ColumnReader.MOST_CODED_NUMBERS
        && !cells.containsKey(cell)
        && (cells.size() >= MOST_TEXTS || (!categories && Numbers.underEitherMark(cell)))) {
      skipped = true;
    } else {
      cells.merge(cell, seen, (a, b) -> new Seen(a.firstRow, a.count + b.count));
    }
  }

  /** Says whether every distinct cell was kept. */
  boolean complete() {
    return !skipped;
  }

  boolean categories() {
    return categories;
  }

  /** Returns the cells that were kept, and the empty one. */
  List<Dictionary.Entry> entries() {
    Dictionary dictionary = new Dictionary();
    // Types go by shares of the cells, which scaling keeps.
    long scale = 1 + rows / Integer.MAX_VALUE;
    cells.forEach(
        (cell, seen) -> {
          int row = (int) Math.min(seen.firstRow, Integer.MAX_VALUE - 1);
          int code = dictionary.add(cell, row, seen.firstRow + 2);
          dictionary.entries().get(code).count = (int) Math.max(1, seen.count / scale);
        });
    dictionary.add("", 0, 0);
    return dictionary.entries();
  }
}
