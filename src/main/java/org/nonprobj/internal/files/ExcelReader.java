package org.nonprobj.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.Footer;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.csv.RowCopy;
import org.nonprobj.internal.files.ExcelBook.Sheet;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Reads a sheet as the CSV file that holds its values, so that both are judged alike. */
final class ExcelReader implements TableReader {
  /** The sheet, once read, which may serve a copy as well: parsing it again would take as long. */
  private @Nullable Parsed kept;

  /** What the text is for. Only ALL keeps the rows that sum up others with formulas. */
  private enum Use {
    ALL,
    DATA,
    COPY
  }

  private record Parsed(
      Text text,
      boolean runnable,
      boolean unsaved,
      List<Notice> warnings,
      LabelSheet labels,
      int width) {}

  /** Returns the names of the sheets that are shown and can hold cells. */
  static List<String> sheetNames(Source source) throws IOException {
    return withBook(
        source,
        book ->
            book.sheets.stream()
                .filter(sheet -> sheet.shown() && sheet.part().isPresent())
                .map(Sheet::name)
                .toList());
  }

  @Override
  public Frame read(Source source, Dialect dialect) throws IOException {
    Parsed sheet = parse(source, dialect, Use.DATA);
    kept = sheet;
    Frame frame;
    try (InputStream bytes = sheet.text.bytes().get()) {
      frame = CsvReader.read(bytes, source.name(), sheet.text.settings(), sheet.warnings);
    }
    for (String name : sheet.unsaved ? frame.names() : List.<String>of()) {
      Column column = frame.stored(name);
      if (column instanceof Column.Unclear unclear
          ? unclear.problem().toString().contains(ExcelRows.UNSAVED)
          : column instanceof Column.Categorical words
              && words.levels().contains(ExcelRows.UNSAVED)) {
        Message problem =
            Message.of(
                "Column '%s' of %s has formulas with no saved value. Open it in a spreadsheet, and"
                    + " save it again.",
                name, source.name());
        frame = frame.with(name, new Column.Unclear(frame.rows(), problem, null));
      }
    }
    return sheet.labels.applyTo(frame, source, dialect.settings());
  }

  /** Returns the labels of the chosen sheet's columns. */
  LabelSheet labels(Source source, Dialect dialect) throws IOException {
    return data(source, dialect).labels;
  }

  private Parsed data(Source source, Dialect dialect) throws IOException {
    return kept != null ? kept : parse(source, dialect, Use.DATA);
  }

  private static LabelSheet labels(ExcelBook book, String part) throws IOException {
    for (Sheet sheet : book.sheets) {
      if (sheet.name().equals(LabelSheet.NAME) && !sheet.part().equals(Optional.of(part))) {
        return LabelSheet.read(book, sheet);
      }
    }
    return LabelSheet.NONE;
  }

  /** Prepares a copy of the workbook, with room for {@code added} columns beside the rows read. */
  Copy copy(Source source, Dialect dialect, int rows, int added) throws IOException {
    Parsed sheet = data(source, dialect);
    // The text has a record for each row of the sheet.
    int[] places =
        new RowCopy(
                sheet.text.bytes(),
                source.name(),
                sheet.text.settings(),
                RowCopy.Origin.SHEET,
                doubt -> {})
            .places(rows);
    return withBook(
        source,
        book ->
            new ExcelCopy(
                source, book, part(source, book, dialect.sheet()), places, sheet.width, added));
  }

  @Override
  public Text text(Source source, Dialect dialect, boolean inert) throws IOException {
    return inert && kept != null && !kept.runnable
        ? kept.text
        : parse(source, dialect, inert ? Use.COPY : Use.ALL).text;
  }

  private static <T> T withBook(Source source, IOFunction<ExcelBook, T> reading)
      throws IOException {
    try (ExcelBook book = new ExcelBook(source)) {
      if (!book.load()) {
        throw source.refusal("is an Office file without sheets. Save the table as .xlsx or CSV.");
      }
      return reading.apply(book);
    } catch (NumberFormatException | IndexOutOfBoundsException badReference) {
      throw new IOException(badReference);
    }
  }

  private static Parsed parse(Source source, Dialect dialect, Use use) throws IOException {
    return withBook(
        source,
        book -> {
          String part = part(source, book, dialect.sheet());
          return parse(source, book, part, dialect.settings(), use, true);
        });
  }

  private static Parsed parse(
      Source source, ExcelBook book, String part, ReadOptions settings, Use use, boolean calculated)
      throws IOException {
    char mark = Objects.requireNonNullElse(settings.decimal(), '.');
    int skip = Objects.requireNonNullElse(settings.skip(), 0);
    LabelSheet labels = use == Use.ALL ? LabelSheet.NONE : labels(book, part);
    CsvText text = new CsvText(use == Use.COPY || !labels.isEmpty());
    BitSet answers = new BitSet();
    List<Integer> summaries = new ArrayList<>();
    String firstSummary = "";
    boolean unsaved = false;
    int width;
    try (ExcelRows rows = new ExcelRows(book, part, mark, calculated)) {
      while (rows.next()) {
        String summary = use == Use.ALL || rows.number <= skip ? null : rows.summary();
        if (summary != null) {
          firstSummary = summaries.isEmpty() ? summary : firstSummary;
          summaries.add(rows.number);
          continue;
        }
        while (text.rows() < rows.number - 1) {
          text.endRow();
        }
        for (int k = 0; k < rows.cells.size(); k++) {
          String cell = rows.cells.get(k);
          unsaved |= cell.equals(ExcelRows.UNSAVED);
          if (answers.get(k)) {
            text.answer(cell.strip());
          } else {
            // Skipped rows are counted as lines.
            text.words(text.rows() < skip ? cell.replaceAll("\\R", " ") : cell);
          }
          // Under the name of a column of text, even NA is an answer.
          if (rows.number == skip + 1 && labels.text().contains(cell)) {
            answers.set(k);
          }
        }
        text.endRow();
      }
      width = rows.width;
      if (calculated && rows.sawOnlyPlaceholders()) {
        return parse(source, book, part, settings, use, false);
      }
    }
    List<Notice> warnings = new ArrayList<>();
    if (!summaries.isEmpty()) {
      Message formula = Message.of("the formula '%s'", firstSummary);
      warnings.add(Footer.leftOutOf(source.name(), summaries.size(), summaries.get(0), formula));
    }
    Text sheet = Text.of(text.bytes(source), labels.typing(settings).withDecimal(mark));
    return new Parsed(sheet, text.runnable(), unsaved, warnings, labels, width);
  }

  private static String part(Source source, ExcelBook book, @Nullable String choice)
      throws IOException {
    Sheet sheet = choice == null ? onlySheet(source, book) : chosenSheet(source, book, choice);
    return sheet
        .part()
        .orElseThrow(
            () ->
                source.refusal(
                    "has a chart or a dialog as its sheet '%s'. Choose another with `sheet`.",
                    sheet.name()));
  }

  private static Sheet chosenSheet(Source source, ExcelBook book, String choice) {
    for (Sheet sheet : book.sheets) {
      if (sheet.name().equalsIgnoreCase(choice)) {
        return sheet;
      }
    }
    List<Sheet> shown = book.sheets.stream().filter(Sheet::shown).toList();
    int number = choice.matches("\\d{1,6}") ? Integer.parseInt(choice) : 0;
    if (number < 1 || number > shown.size()) {
      throw source.refusal("has no sheet '%s'. Its sheets are %s.", choice, names(shown));
    }
    return shown.get(number - 1);
  }

  private static Sheet onlySheet(Source source, ExcelBook book) throws IOException {
    List<Sheet> filled = new ArrayList<>();
    for (Sheet sheet : book.sheets) {
      if (sheet.shown() && sheet.part().isPresent() && LabelSheet.read(book, sheet).isEmpty()) {
        try (ExcelRows rows = new ExcelRows(book, sheet.part().get(), '.', true)) {
          if (rows.next()) {
            filled.add(sheet);
          }
        }
      }
    }
    if (filled.isEmpty()) {
      throw source.refusal("is empty: it needs a header and rows of data.");
    }
    if (filled.size() > 1) {
      throw source.refusal(
          "has the sheets %s. Choose one with `sheet`, by name or number.", names(filled));
    }
    return filled.get(0);
  }

  private static String names(List<Sheet> sheets) {
    return Words.list(sheets.stream().map(Sheet::name).toList());
  }
}
