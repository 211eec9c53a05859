package org.nonprobj.internal.files;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Reads a sheet as the CSV file that holds its values, so that both are judged alike. */
final class ExcelReader implements TableReader {
  private static final String UNSAVED = "#UNCALCULATED";
  private static final int LAST_ROW = 1 << 20;
  private static final Pattern DECORATION =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general");

  private final Map<Integer, Style> styles = new HashMap<>();
  private boolean unsaved;
  private boolean sawBlankResult;
  private boolean sawResult;
  private boolean blankIsUnsaved;

  /** The sheet, once read, if it serves a copy as well: parsing it again would take as long. */
  private @Nullable Text harmless;

  /** How a number is shown, where that changes what it is. */
  private record Style(boolean day, boolean time, int digits) {
    static Style of(int id, @Nullable String format) {
      String code =
          format == null ? "" : DECORATION.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
      // The built-in formats of East Asian dates have no code in the file.
      boolean builtIn = (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
      boolean time = code.matches(".*[hs].*");
      boolean day =
          code.matches(".*[yd].*") || (!time && code.contains("m")) || (format == null && builtIn);
      return new Style(day, time, code.matches("00+") ? code.length() : 0);
    }
  }

  @Override
  public Frame read(Source source, Dialect dialect) throws IOException {
    Text text = text(source, dialect, false);
    Frame frame = CsvReader.read(text.bytes().get(), source.name(), text.settings());
    for (String name : unsaved ? frame.names() : List.<String>of()) {
      Column column = frame.stored(name);
      if (column instanceof Column.Unclear unclear
          ? unclear.problem().toString().contains(UNSAVED)
          : column instanceof Column.Categorical words && words.levels().contains(UNSAVED)) {
        Message problem =
            Message.of(
                "Column '%s' of %s has formulas with no saved value. Open it in a spreadsheet, and"
                    + " save it again.",
                name, source.name());
        frame = frame.with(name, new Column.Unclear(frame.rows(), problem, null));
      }
    }
    return frame;
  }

  @Override
  public Text text(Source source, Dialect dialect, boolean inert) throws IOException {
    if (harmless != null) {
      return harmless;
    }
    ReadOptions settings = dialect.settings();
    char mark = Objects.requireNonNullElse(settings.decimal(), '.');
    int skip = Objects.requireNonNullElse(settings.skip(), 0);
    CsvText text = new CsvText(inert);
    try (ReadableWorkbook book =
            new ReadableWorkbook(source.file().toFile(), new ReadingOptions(true, true));
        Stream<Row> rows = sheet(source, book, dialect.sheet()).openStream()) {
      rows.forEach(
          row -> {
            while (text.rows() < Math.min(row.getRowNum(), LAST_ROW) - 1) {
              text.endRow();
            }
            for (Cell cell : row) {
              String value = cell == null ? "" : value(cell, mark, book.isDate1904());
              // Skipped rows are counted as lines.
              text.words(text.rows() < skip ? value.replaceAll("\\R", " ") : value);
            }
            text.endRow();
          });
    }
    // A formula may give empty text, but where all do, the writer has calculated none.
    if (sawBlankResult && !sawResult && !blankIsUnsaved) {
      blankIsUnsaved = true;
      return text(source, dialect, inert);
    }
    Text sheet = Text.of(text.bytes(source), settings.withDecimal(mark));
    harmless = text.runnable() ? null : sheet;
    return sheet;
  }

  private static Sheet sheet(Source source, ReadableWorkbook book, @Nullable String choice)
      throws IOException {
    List<Sheet> sheets = book.getSheets().toList();
    List<Sheet> shown =
        sheets.stream().filter(s -> s.getVisibility() == SheetVisibility.VISIBLE).toList();
    if (choice != null) {
      Optional<Sheet> named =
          sheets.stream().filter(s -> s.getName().equalsIgnoreCase(choice)).findFirst();
      int number = choice.matches("\\d{1,6}") ? Integer.parseInt(choice) : 0;
      if (named.isEmpty() && (number < 1 || number > shown.size())) {
        throw source.refusal("has no sheet '%s'. Its sheets are %s.", choice, names(shown));
      }
      return named.orElseGet(() -> shown.get(number - 1));
    }
    List<Sheet> filled = new ArrayList<>();
    for (Sheet sheet : shown) {
      if (shown.size() == 1 || hasCells(sheet)) {
        filled.add(sheet);
      }
    }
    if (filled.size() != 1) {
      throw source.refusal(
          "%s",
          filled.isEmpty()
              ? "is empty: it needs a header and rows of data."
              : Message.of(
                  "has the sheets %s. Choose one with `sheet`, by name or number.", names(filled)));
    }
    return filled.get(0);
  }

  private static boolean hasCells(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.anyMatch(row -> row.getFirstNonEmptyCell().isPresent());
    }
  }

  private static String names(List<Sheet> sheets) {
    return Words.list(sheets.stream().map(Sheet::getName).toList());
  }

  private String value(Cell cell, char mark, boolean from1904) {
    Object value = cell.getValue();
    String raw = cell.getRawValue();
    if (cell.getFormula() != null) {
      boolean blank = "".equals(raw);
      sawBlankResult |= blank;
      sawResult |= raw != null && !blank;
      if (raw == null || (blank && blankIsUnsaved)) {
        unsaved = true;
        return UNSAVED;
      }
    }
    if (value instanceof BigDecimal number) {
      int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
      Style style = styles.computeIfAbsent(id, k -> Style.of(id, cell.getDataFormatString()));
      double serial = number.doubleValue();
      if (style.day) {
        // Excel counts a 29 February 1900.
        LocalDate epoch =
            from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, serial < 60 ? 31 : 30);
        return Dates.after(epoch, serial * Dates.DAY, style.time);
      }
      if (style.time) {
        long seconds = Math.round(Math.abs(serial) * Dates.DAY);
        return String.format(
            Locale.ROOT,
            "%s%02d:%02d:%02d",
            serial < 0 ? "-" : "",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60);
      }
      String digits = CsvText.exact(serial).replace('.', mark);
      boolean padded = style.digits > digits.length() && digits.matches("\\d+");
      return padded ? "0".repeat(style.digits - digits.length()) + digits : digits;
    }
    return value != null ? CaseColumn.spelled(value) : Objects.requireNonNullElse(raw, "");
  }
}
