package org.nonprobj.internal.files;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;

/** Reads any format that gives typed {@link Cases}. */
final class CaseReader implements TableReader {
  static final int MOST_ROWS = 100_000_000;

  private final Cases.Opener opener;

  CaseReader(Cases.Opener opener) {
    this.opener = opener;
  }

  private record Collected(List<CaseColumn> columns, boolean[] wanted, int rows) {}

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
    for (int k = 0; k < all.wanted.length; k++) {
      CaseColumn column = all.columns.get(k);
      String name = column.variable().name();
      if (columns.containsKey(name)) {
        columns.put(name, column.unclear(all.rows, "has the name of another. Rename one."));
      } else if (!all.wanted[k]) {
        columns.put(
            name,
            column.unclear(
                all.rows, Objects.requireNonNullElse(column.variable().unread(), "was not read.")));
      } else {
        CaseColumn.Finished finished = column.finish();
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
      if (column.variable().unread() != null) {
        throw badInput("%s", column.unclear(0, column.variable().unread()).problem());
      }
      shown.add(column.finish().shown());
      text.words(column.variable().name());
    }
    text.endRow();
    boolean[] all = new boolean[shown.size()];
    Arrays.fill(all, true);
    @Nullable Object[] cells = new Object[all.length];
    try (Cases cases = opener.open(source, settings.encoding())) {
      while (cases.next(all, cells)) {
        for (int k = 0; k < cells.length; k++) {
          Object cell = cells[k];
          String label = cell == null ? null : shown.get(k).get(cell);
          if (label == null && cell instanceof Double number) {
            text.plain(CsvText.exact(number));
          } else {
            text.words(label != null ? label : cell == null ? "" : CaseColumn.spelled(cell));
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

  private Collected collect(Source source, ReadOptions settings, Predicate<Variable> choice)
      throws IOException {
    try (Cases cases = opener.open(source, settings.encoding())) {
      List<CaseColumn> columns =
          cases.variables().stream().map(v -> new CaseColumn(v, source.name(), settings)).toList();
      boolean[] wanted = new boolean[columns.size()];
      for (int k = 0; k < wanted.length; k++) {
        Variable variable = columns.get(k).variable();
        wanted[k] = variable.unread() == null && choice.test(variable);
      }
      @Nullable Object[] cells = new Object[wanted.length];
      int rows = 0;
      while (wanted.length > 0 && cases.next(wanted, cells)) {
        checkRows(source, ++rows);
        for (int k = 0; k < wanted.length; k++) {
          if (wanted[k]) {
            columns.get(k).add(cells[k]);
          }
        }
      }
      if (rows == 0) {
        throw source.refusal("has no rows of data.");
      }
      return new Collected(columns, wanted, rows);
    }
  }
}
