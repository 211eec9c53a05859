package org.nonprobj.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.CsvWriter;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** The columns of a typed file as CSV: numbers, the labels of categories, and empty gaps. */
record CaseCopy(List<Map.Entry<String, Column>> columns, int rows) {
  /** With {@code inert}, no text is taken for a formula or a gap. */
  TableReader.Text text(Source source, ReadOptions settings, boolean inert) throws IOException {
    CsvText text = new CsvText(inert);
    columns.forEach(column -> text.words(column.getKey()));
    text.endRow();
    List<Column> cells =
        columns.stream()
            .map(Map.Entry::getValue)
            .map(column -> column instanceof Column.Logical ? column.asCategorical() : column)
            .toList();
    for (int i = 0; i < rows; i++) {
      for (Column column : cells) {
        if (column instanceof Column.Numeric numbers) {
          text.plain(CsvWriter.exact(numbers.values()[i]));
        } else {
          text.answer(column.asCategorical().level(i));
        }
      }
      // An empty line would not count as a row.
      if (text.restartIfBlank()) {
        text.plain("NA");
      }
      text.endRow();
    }
    return TableReader.Text.of(text.bytes(source), settings.withSkip(0).withDecimal('.'));
  }

  /** Warns of categories, such as the labels 0, 1 and 2, that the text would not read back as. */
  void review(TableReader.Text text, Predicate<String> declared, Consumer<Notice> doubts)
      throws IOException {
    // The type of an identifier matters to no fit.
    List<String> names =
        columns.stream()
            .filter(column -> !declared.test(column.getKey()))
            .filter(
                column ->
                    column.getValue() instanceof Column.Categorical words
                        && words.levels().size() > 1
                        && words.levels().size() <= Math.min(Target.MOST_LEVELS, rows - 1))
            .map(Map.Entry::getKey)
            .toList();
    if (names.isEmpty()) {
      return;
    }
    Frame again;
    try (InputStream bytes = text.bytes().get()) {
      again = CsvReader.read(bytes, "the copy", text.settings().withWanted(names::contains));
    }
    List<String> changed =
        names.stream()
            .filter(again::has)
            .filter(
                name ->
                    again.stored(name) instanceof Column.Numeric
                        || again.stored(name) instanceof Column.Unclear)
            .toList();
    if (!changed.isEmpty()) {
      doubts.accept(
          Notice.of(
              "categories_in_copy",
              "CSV cannot say that %s of the copy hold categories, and their cells look like"
                  + " numbers or like each other. When you read that file, name them in"
                  + " `categorical`, or in R in colClasses.",
              changed));
    }
  }
}
