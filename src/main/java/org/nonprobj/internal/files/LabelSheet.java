package org.nonprobj.internal.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.nonprobj.internal.csv.CsvWriter;
import org.nonprobj.internal.csv.EveryColumn;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.csv.TextGuard;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Codebook;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/**
 * The sheet of a copy that holds what its cells cannot: titles, value labels, and which columns are
 * text whatever they look like. Without it, codes would read back as quantities.
 */
record LabelSheet(Map<String, StoredVariable> variables, Set<String> text) {
  static final String NAME = "Labels";
  static final LabelSheet NONE = new LabelSheet(Map.of(), Set.of());

  private static final List<String> HEADER = List.of("variable", "title", "type", "code", "label");
  private static final String TEXT = "text";
  private static final int TYPE = 2;
  private static final int CODE = 3;

  /** Returns the sheet's columns: a row for each label, or one for a variable without labels. */
  static List<StoredColumn> of(List<StoredColumn> columns) {
    List<List<String>> rows = new ArrayList<>();
    for (StoredColumn column : columns) {
      StoredVariable own = column.variable();
      boolean text =
          own.labels().keySet().stream().anyMatch(String.class::isInstance)
              || (!column.isMixed() && looksUnlikeText(column));
      String type = text ? TEXT : "";
      if (own.labels().isEmpty() && (text || !own.title().isEmpty())) {
        rows.add(List.of(own.name(), own.title(), type, "", ""));
      }
      own.labels().entrySet().stream()
          .map(e -> List.of(own.name(), own.title(), type, spelled(e.getKey()), e.getValue()))
          .sorted(Comparator.comparing(row -> row.get(CODE), Codebook.CODE_ORDER))
          .forEach(rows::add);
    }
    return IntStream.range(0, HEADER.size()).mapToObj(k -> column(rows, k)).toList();
  }

  private static StoredColumn column(List<List<String>> rows, int k) {
    StoredVariable heading = new StoredVariable(HEADER.get(k), "", Map.of());
    Column cells =
        Column.Categorical.ofText(
            rows.stream()
                .map(row -> row.get(k).isEmpty() ? null : row.get(k))
                .toArray(String[]::new));
    // A spreadsheet can look a code up only if it has the type of the data's cells.
    double[] numbers =
        rows.stream()
            .filter(row -> k == CODE)
            .mapToDouble(row -> code(row) instanceof Double number ? number : Double.NaN)
            .toArray();
    return new StoredColumn(heading, cells, numbers);
  }

  private static String spelled(Object code) {
    return code instanceof Double number ? CsvWriter.exact(number) : code.toString();
  }

  private static boolean looksUnlikeText(StoredColumn column) {
    List<String> texts = column.texts().stream().map(String::strip).toList();
    // A sheet's yes and no are read with no first, and that decides which is counted.
    if (!texts.isEmpty() && column.cells().asCategorical().isPair()) {
      return Spelling.truth(texts.get(0)) == 1 || Spelling.isLogical(texts.get(0));
    }
    return texts.stream()
        .anyMatch(
            cell ->
                TextGuard.spellsGap(cell)
                    || Spelling.isLogical(cell)
                    || !Double.isNaN(Spelling.number(cell.replace(',', '.'))));
  }

  /** Reads a sheet, which gives {@link #NONE} unless it has this name and header. */
  static LabelSheet read(ExcelBook book, ExcelBook.Sheet sheet) throws IOException {
    if (!sheet.name().equals(NAME) || sheet.part().isEmpty()) {
      return NONE;
    }
    LabelSheet found = new LabelSheet(new HashMap<>(), new HashSet<>());
    try (ExcelRows rows = new ExcelRows(book, sheet.part().get(), '.', true)) {
      if (!rows.next() || !rows.cells.equals(HEADER)) {
        return NONE;
      }
      while (rows.next()) {
        List<String> row = rows.cells;
        while (row.size() < HEADER.size()) {
          row.add("");
        }
        StoredVariable fresh = new StoredVariable(row.get(0), row.get(1), new HashMap<>());
        StoredVariable own = found.variables.computeIfAbsent(fresh.name(), name -> fresh);
        if (row.get(TYPE).equals(TEXT)) {
          found.text.add(own.name());
        }
        if (!row.get(CODE).isEmpty()) {
          own.labels().put(code(row), row.get(CODE + 1));
        }
      }
    }
    return found;
  }

  private static Object code(List<String> row) {
    double number = row.get(TYPE).equals(TEXT) ? Double.NaN : Spelling.number(row.get(CODE));
    return Double.isNaN(number) ? row.get(CODE).strip() : (Object) number;
  }

  boolean isEmpty() {
    return variables.isEmpty();
  }

  /** Returns the options under which the data's cells keep their types. */
  ReadOptions typing(ReadOptions given) {
    // Labelled codes become categories only once they have their labels.
    return given.withCategorical(
        name -> text.contains(name) || (given.categorical().test(name) && !isLabelled(name)));
  }

  private boolean isLabelled(String name) {
    return variables.containsKey(name) && !variables.get(name).labels().isEmpty();
  }

  /** Warns that the data's cells alone would not read back as they do with this sheet. */
  void warnOfCsv(Consumer<Notice> doubts) {
    List<String> names =
        variables.keySet().stream()
            .filter(name -> isLabelled(name) || text.contains(name))
            .sorted()
            .toList();
    if (!names.isEmpty()) {
      String lost =
          "CSV has no sheet of labels, so the copy holds the bare codes of %s. When you read that"
              + " file, name those that are categories in `categorical`.";
      doubts.accept(Notice.of("categories_in_copy", lost, names));
    }
  }

  /** Returns a column of the data with what the sheet says of it. */
  StoredColumn describe(EveryColumn.Named column) {
    StoredVariable plain = new StoredVariable(column.name(), column.title(), Map.of());
    return new StoredColumn(
        variables.getOrDefault(column.name(), plain), column.cells(), column.numbers());
  }

  /** Returns the data as the labelled file that they came from would give them. */
  Frame applyTo(Frame data, Source source, ReadOptions settings) {
    Frame frame = data;
    Map<String, ColumnNotes> notes = new HashMap<>();
    for (String name : data.names()) {
      StoredVariable own = variables.get(name);
      Column cells = data.stored(name);
      if (own == null || cells instanceof Column.Unclear) {
        continue;
      }
      ColumnNotes said = new ColumnNotes(own.title(), List.of());
      if (isLabelled(name)) {
        CaseColumn column = new CaseColumn(own, source.name(), settings);
        Column.Categorical codes = cells.asCategorical();
        for (int i = 0; i < data.rows(); i++) {
          column.add(
              cells.isMissing(i)
                  ? null
                  : cells instanceof Column.Numeric numbers
                      ? (Object) numbers.values()[i]
                      : codes.level(i));
        }
        ValueLabels.Labelled labelled = column.finish();
        frame = frame.with(name, labelled.column());
        said = labelled.notes();
      }
      notes.put(name, said.plus(data.notes(name).warnings()));
    }
    return frame.withNotes(notes);
  }
}
