package org.nonprobj.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/**
 * Rewrites the cells of a copy that another reader would take for something else: a gap that is not
 * NA becomes empty, and a number loses its thousands marks.
 */
final class PlainCells {
  private final RowCopy copy;
  private final int count;
  private final List<String> header;
  private final char mark;
  private final char copyMark;
  private final List<Cells> columns;

  /** The columns that have such cells. A clean file is never read for them. */
  private @Nullable Frame typed;

  /** One column's gaps, and the verdicts on some of its texts. */
  private record Cells(MissingValues missing, double[] codes, Map<String, Boolean> doubted) {}

  PlainCells(RowCopy copy, Rows rows, int count) {
    this.copy = copy;
    this.count = count;
    header = rows.header;
    mark = rows.layout.likelyDecimal();
    copyMark = copy.decimal(rows);
    columns =
        header.stream()
            .map(name -> new MissingValues(name, copy.settings()))
            .map(missing -> new Cells(missing, missing.codes(mark), new HashMap<>()))
            .toList();
  }

  /** Rewrites the cells of the row that {@code rows} is at. */
  void apply(Rows rows, List<String> cells) throws IOException {
    for (int k = 0; k < Math.min(header.size(), cells.size()); k++) {
      if (!isDoubtful(rows.record(), k)) {
        continue;
      }
      String cell = rows.record().cell(k);
      Column column = typed().stored(header.get(k));
      int row = rows.count() - 1;
      if (column instanceof Column.Unclear
          ? columns.get(k).missing.isMissing(cell)
          : column.isMissing(row)) {
        cells.set(k, "");
      } else if (column instanceof Column.Numeric numbers
          && numbers.values()[row] == Numbers.read(cell, mark, true)
          && !isPlain(cell, numbers.values()[row])) {
        cells.set(k, copy.cell(numbers.values()[row], rows));
      }
    }
  }

  private boolean isDoubtful(Records record, int k) {
    int start = record.start(k);
    if (header.get(k).isEmpty() || start == record.end(k)) {
      return false;
    }
    Cells column = columns.get(k);
    double quick =
        start < 0 || mark != copyMark
            ? Double.NaN
            : Numbers.readQuickly(record.bytes(), start, record.end(k), mark);
    if (!Double.isNaN(quick)) {
      return column.codes.length > 0 && Arrays.stream(column.codes).anyMatch(code -> code == quick);
    }
    if (column.doubted.size() > ColumnReader.MOST_CODED_NUMBERS) {
      column.doubted.clear();
    }
    return column.doubted.computeIfAbsent(record.cell(k), cell -> isDoubtful(cell, column));
  }

  private boolean isDoubtful(String cell, Cells column) {
    if (column.missing.isMissingNumber(cell)) {
      return !cell.equals("NA");
    }
    double value = Numbers.read(cell, mark, true);
    return !Double.isNaN(value)
        && (!isPlain(cell, value) || Arrays.stream(column.codes).anyMatch(code -> code == value));
  }

  private boolean isPlain(String cell, double value) {
    return Spelling.number(cell.replace(copyMark, '.')) == value;
  }

  private Frame typed() throws IOException {
    if (typed == null) {
      Set<String> names = new HashSet<>();
      copy.visit(
          count,
          rows -> {
            for (int k = 0; k < Math.min(header.size(), rows.record().size()); k++) {
              if (isDoubtful(rows.record(), k)) {
                names.add(header.get(k));
              }
            }
          });
      Frame read;
      try (InputStream bytes = copy.source().get()) {
        read = CsvReader.read(bytes, copy.name(), copy.settings().withWanted(names::contains));
      }
      read.names().forEach(name -> MissingValues.passOn(read.notes(name), copy.doubts()));
      typed = read;
    }
    return typed;
  }
}
