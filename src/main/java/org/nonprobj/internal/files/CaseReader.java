package org.nonprobj.internal.files;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.nonprobj.internal.csv.CsvWriter;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;

/** Reads any format that gives typed {@link Cases}. */
record CaseReader(Cases.Opener opener) implements TableReader {
  private static final int MOST_ROWS = 100_000_000;

  private record Collected(List<CaseColumn> columns, int rows) {}

  static void checkRows(Source source, long rows) {
    if (rows > MOST_ROWS) {
      throw source.refusal("has more rows than the limit of %s. Use a part of it.", MOST_ROWS);
    }
  }

  @Override
  public Frame read(Source source, Dialect dialect) throws IOException {
    ReadOptions settings = dialect.settings();
    Collected all = collect(source, settings, v -> settings.wanted().test(v.name()));
    Map<String, Column> columns = new LinkedHashMap<>();
    Map<String, ColumnNotes> notes = new HashMap<>();
    for (CaseColumn column : all.columns) {
      String name = column.variable.name();
      String unread = column.variable.unread();
      if (columns.containsKey(name)) {
        columns.put(name, column.unclear(all.rows, "has the name of another. Rename one."));
      } else if (unread != null || !settings.wanted().test(name)) {
        columns.put(name, column.unclear(all.rows, unread != null ? unread : "was not read."));
      } else {
        ValueLabels.Labelled finished = column.finish();
        columns.put(name, finished.column());
        notes.put(name, finished.notes());
      }
    }
    return Frame.of(all.rows, columns).describedAs(source.name()).withNotes(notes);
  }

  @Override
  public Text text(Source source, Dialect dialect, boolean inert) throws IOException {
    ReadOptions settings = dialect.settings();
    // Whether a code is written as its label depends on the column's other codes.
    Collected labelled = collect(source, settings, v -> !v.labels().isEmpty());
    List<Map<Object, String>> shown = new ArrayList<>();
    CsvText text = new CsvText(inert);
    for (CaseColumn column : labelled.columns) {
      if (column.variable.unread() != null) {
        throw badInput("%s", column.unclear(0, column.variable.unread()).problem());
      }
      shown.add(column.finish().shown());
      text.words(column.variable.name());
    }
    text.endRow();
    int[] all = IntStream.range(0, shown.size()).toArray();
    try (Binary in = new Binary(source.file());
        Cases cases = opener.open(source, in, settings.encoding())) {
      while (cases.next(all)) {
        for (int k : all) {
          Object cell = cases.cell(k);
          String label = cell == null ? null : shown.get(k).get(cell);
          if (label == null && cell instanceof Double number) {
            text.plain(CsvWriter.exact(number));
          } else {
            text.words(label != null ? label : cell == null ? "" : Cases.spelled(cell));
          }
        }
        // An empty line would not count as a row.
        if (text.restartIfBlank()) {
          text.plain("NA");
        }
        text.endRow();
      }
    }
    return Text.of(text.bytes(source), settings.withSkip(0).withDecimal('.'));
  }

  private Collected collect(Source source, ReadOptions settings, Predicate<StoredVariable> choice)
      throws IOException {
    try (Binary in = new Binary(source.file());
        Cases cases = opener.open(source, in, settings.encoding())) {
      List<StoredVariable> all = cases.variables();
      List<CaseColumn> columns =
          all.stream().map(v -> new CaseColumn(v, source.name(), settings)).toList();
      int[] wanted =
          Vectors.which(all.size(), k -> all.get(k).unread() == null && choice.test(all.get(k)));
      int rows = 0;
      while (!all.isEmpty() && cases.next(wanted)) {
        checkRows(source, ++rows);
        for (int k : wanted) {
          columns.get(k).add(cases.cell(k));
        }
      }
      if (rows == 0) {
        throw source.refusal("has no rows of data.");
      }
      return new Collected(columns, rows);
    }
  }
}
