package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Message;

/** Checks records against the header, and counts those that are rows of data. */
final class RowCounter {
  private static final Set<String> TOTALS =
      Set.of("total", "totals", "grand total", "sum", "summe", "gesamt", "razem", "ogółem", "suma");

  private final String name;
  private final long headerLine;
  private final List<String> header;
  private final int width;
  private final int named;
  private int count;
  private int totals;
  private boolean endsWithTotal;
  private long lastLine;

  RowCounter(String name, long headerLine, List<String> header) {
    this.name = name;
    this.headerLine = headerLine;
    this.header = header;
    width = header.size();
    named = IntStream.range(0, width).filter(k -> !header.get(k).isEmpty()).max().orElse(0);
  }

  /** Returns a counter from zero, for a part of the same file. */
  RowCounter fresh() {
    return new RowCounter(name, headerLine, header);
  }

  int count() {
    return count;
  }

  /** Says whether a record is a row, which then has a cell for every named column. */
  boolean accept(Records record) {
    if (record.isBlankFrom(0)) {
      return false;
    }
    if (record.size() <= named || !record.isBlankFrom(width)) {
      throw ragged(record);
    }
    lastLine = record.line();
    endsWithTotal = startsWithTotal(record);
    totals += endsWithTotal ? 1 : 0;
    count++;
    return true;
  }

  /** Adds the part that follows, whose lines are {@code shift} further on than it knew. */
  void add(RowCounter part, long shift) {
    if (part.count > 0) {
      count += part.count;
      totals += part.totals;
      endsWithTotal = part.endsWithTotal;
      lastLine = part.lastLine + shift;
    }
  }

  /** Checks what only the end of the file shows. */
  void finish() {
    if (count == 0) {
      throw badInput("%s has a header but no rows of data.", name);
    }
    if (totals == 1 && endsWithTotal) {
      throw badInput("Line %s of %s is a row of totals, not a unit. Delete it.", lastLine, name);
    }
  }

  private static boolean startsWithTotal(Records record) {
    int start = record.start(0);
    int length = record.end(0) - start;
    return start >= 0
        && record.bytes()[start] >= 'G'
        && length >= 3
        && length <= 11
        && "tsgro".indexOf(record.bytes()[start] | ' ') >= 0
        && TOTALS.contains(record.cell(0).toLowerCase(Locale.ROOT));
  }

  private BadInputException ragged(Records record) {
    return badInput(
        "Line %s of %s has %s, but the header on line %s has %s: '%s'. %s",
        record.line(),
        name,
        record.size() == 1 ? "1 cell" : record.size() + " cells",
        headerLine,
        width,
        record.raw().strip(),
        record.size() < width
            ? "Complete the row, or delete the line if it is a note."
            : Message.of("Put quotes around cells that hold the separator, or set `delimiter`."));
  }
}
