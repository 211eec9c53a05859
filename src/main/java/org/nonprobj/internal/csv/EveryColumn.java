package org.nonprobj.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Reads delimited text for a copy in a format with types, which must lose no column. */
public final class EveryColumn {
  private EveryColumn() {}

  /**
   * A column, whose name may be empty or another's.
   *
   * @param numbers for text that has numbers among it, each row's or NaN; else none
   */
  public record Named(String name, String title, Column cells, double... numbers) {}

  /** The cells of a column that a frame cannot hold or type. */
  private record Loose(MissingValues gaps, @Nullable String[] texts, double[] numbers) {
    void add(int row, String cell, char mark) {
      boolean gap = gaps.isMissing(cell);
      texts[row] = gap ? null : TextGuard.removed(cell);
      numbers[row] = gap ? Double.NaN : Numbers.read(cell, mark, false);
    }

    Named named(String name, String title) {
      Column text = Column.Categorical.ofText(texts);
      Column figures = new Column.Numeric(numbers);
      if (figures.isBlank()) {
        return new Named(name, title, text);
      }
      return IntStream.range(0, texts.length)
              .allMatch(i -> text.isMissing(i) == figures.isMissing(i))
          ? new Named(name, title, figures)
          : new Named(name, title, text, numbers);
    }
  }

  /** Returns the columns in order, but for those that have neither a name nor a cell. */
  public static List<Named> of(RowCopy copy, int count) throws IOException {
    Frame frame;
    try (InputStream bytes = copy.source().get()) {
      frame = CsvReader.read(bytes, copy.name(), copy.settings().withWanted(name -> true));
    }
    List<String> header = new ArrayList<>();
    Map<Integer, Loose> loose = new HashMap<>();
    copy.visit(
        count,
        rows -> {
          for (int k = header.size(); k < rows.header.size(); k++) {
            String name = rows.header.get(k);
            header.add(name);
            if (name.isEmpty() || frame.stored(name) instanceof Column.Unclear) {
              MissingValues gaps = new MissingValues(name, copy.settings());
              loose.put(k, new Loose(gaps, new String[count], new double[count]));
            }
          }
          Records cells = rows.record();
          char mark = rows.layout.likelyDecimal();
          loose.forEach(
              (k, column) ->
                  column.add(rows.count() - 1, k < cells.size() ? cells.cell(k) : "", mark));
        });
    List<Named> columns = new ArrayList<>();
    for (int k = 0; k < header.size(); k++) {
      String name = header.get(k);
      String title = frame.notes(name).title();
      Loose cells = loose.get(k);
      Named column =
          cells == null ? new Named(name, title, frame.stored(name)) : cells.named(name, title);
      if (!name.isEmpty() || !column.cells.isBlank()) {
        MissingValues.passOn(frame.notes(name), copy.doubts());
        columns.add(column);
      }
    }
    return columns;
  }
}
