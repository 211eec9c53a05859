package org.nonprobj.internal.files;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.nonprobj.internal.csv.MissingValues;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.csv.RowCopy;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Notice;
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
    return whole(source, settings, doubt -> {}).text(source, settings, inert);
  }

  /** Prepares a copy, which holds no missing code and so needs no option to be read. */
  RowCopy copy(Source source, ReadOptions settings, Consumer<Notice> doubts) throws IOException {
    CaseCopy cells = whole(source, settings, doubts);
    Text text = cells.text(source, ReadOptions.DEFAULTS, true);
    cells.review(text, settings.categorical(), doubts);
    return new RowCopy(text.bytes(), source.name(), text.settings(), RowCopy.Origin.CASES, doubts);
  }

  /** Returns every column with its codes, for a copy in a format that has a place for labels. */
  List<StoredColumn> stored(Source source, ReadOptions settings, Consumer<Notice> doubts)
      throws IOException {
    return everything(source, settings).columns.stream().map(c -> c.stored(doubts)).toList();
  }

  private Collected everything(Source source, ReadOptions settings) throws IOException {
    Collected all = collect(source, settings, variable -> true);
    for (CaseColumn column : all.columns) {
      if (column.variable.unread() != null) {
        throw badInput("%s", column.unclear(0, column.variable.unread()).problem());
      }
    }
    return all;
  }

  private CaseCopy whole(Source source, ReadOptions settings, Consumer<Notice> doubts)
      throws IOException {
    Collected all = everything(source, settings);
    List<Map.Entry<String, Column>> columns = new ArrayList<>();
    for (CaseColumn column : all.columns) {
      ValueLabels.Labelled finished = column.finish();
      MissingValues.passOn(finished.notes(), doubts);
      columns.add(Map.entry(column.variable.name(), finished.cells()));
    }
    return new CaseCopy(columns, all.rows);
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
