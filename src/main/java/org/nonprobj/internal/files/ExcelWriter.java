package org.nonprobj.internal.files;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Spelling;

/**
 * Writes the columns of another format as a workbook, with a {@link LabelSheet} if they need it.
 */
final class ExcelWriter implements Copy {
  private static final int LONGEST_TEXT = 32_767;
  private static final int BATCH = 1024;
  private static final LocalDate EPOCH = LocalDate.of(1899, 12, 30);
  // Spreadsheets disagree about the days before it.
  private static final LocalDate EARLIEST = LocalDate.of(1900, 3, 1);

  private final Source source;
  private final List<StoredColumn> columns;
  private final boolean labelled;

  /** How a column is written: its number format, and what puts a row's cell. */
  private record Cells(String format, IntConsumer put) {}

  /** Refuses what a sheet cannot hold. */
  ExcelWriter(Source source, List<StoredColumn> columns, int added) {
    this.source = source;
    this.columns = columns;
    ExcelCopy.checkWidth(source, (long) columns.size() + added);
    for (StoredColumn column : columns) {
      if (column.texts().stream().anyMatch(text -> text.length() > LONGEST_TEXT)) {
        throw source.refusal(
            "has text in column '%s' past Excel's limit of %s characters. Write the copy as CSV.",
            column.variable().name(), LONGEST_TEXT);
      }
    }
    int labels = LabelSheet.of(columns).get(0).cells().size();
    checkHeight(source, (long) labels + added, "labels");
    labelled = labels > 0;
  }

  static void checkHeight(Source source, long rows, String what) {
    if (rows >= ExcelRows.LAST_ROW) {
      throw source.refusal(
          "has %s %s, and a sheet holds %s under its header. Write the copy as .sav or CSV.",
          rows, what, ExcelRows.LAST_ROW - 1);
    }
  }

  @Override
  public void write(List<Added> added, OutputStream bytes) throws IOException {
    ExcelCopy.checkWidth(source, columns.size() + added.size());
    Workbook book;
    try {
      book = new Workbook(bytes, "nonprobj", null);
    } catch (NoClassDefFoundError e) {
      throw badInput(e, "The writer of workbooks is missing. Add org.dhatim:fastexcel:0.20.2.");
    }
    Stream<StoredColumn> weights = added.stream().map(Added::column);
    List<StoredColumn> all = Stream.concat(columns.stream(), weights).toList();
    fill(book.newWorksheet("Data"), all);
    if (labelled) {
      fill(book.newWorksheet(LabelSheet.NAME), LabelSheet.of(all));
    }
    book.finish();
  }

  private static void fill(Worksheet sheet, List<StoredColumn> columns) throws IOException {
    List<Cells> all = new ArrayList<>();
    for (StoredColumn column : columns) {
      int k = all.size();
      sheet.value(0, k, ExcelPart.escaped(column.variable().name()));
      sheet.style(0, k).bold().format("@").set();
      Cells cells = cells(sheet, k, column);
      int longest = column.texts().stream().mapToInt(String::length).reduce(0, Math::max);
      longest = Math.max(longest, column.variable().name().length());
      sheet.width(k, Math.max(10, Math.min(40, longest + 2)));
      all.add(cells);
    }
    sheet.freezePane(0, 1);
    int rows = columns.get(0).cells().size();
    for (int from = 0; from < rows; from += BATCH) {
      int to = Math.min(rows, from + BATCH);
      for (int k = 0; k < all.size(); k++) {
        for (int i = from; i < to; i++) {
          if (!columns.get(k).cells().isMissing(i)) {
            all.get(k).put.accept(i);
          }
        }
        if (!all.get(k).format.isEmpty()) {
          sheet.range(from + 1, k, to, k).style().format(all.get(k).format).set();
        }
      }
      sheet.flush();
    }
    sheet.finish();
  }

  private static Cells cells(Worksheet sheet, int k, StoredColumn column) {
    if (column.cells() instanceof Column.Logical truth) {
      return new Cells("", i -> sheet.value(i + 1, k, truth.codes()[i] == 1));
    }
    if (column.cells() instanceof Column.Numeric numbers) {
      return new Cells("", i -> number(sheet, i, k, numbers.values()[i]));
    }
    double[] seconds = column.seconds(EPOCH, EARLIEST);
    if (seconds != null) {
      String format = column.withTime() ? "yyyy-mm-dd hh:mm:ss" : "yyyy-mm-dd";
      return new Cells(format, i -> sheet.value(i + 1, k, seconds[i] / Dates.DAY));
    }
    List<String> texts = column.texts().stream().map(ExcelPart::escaped).toList();
    int[] codes = column.cells().asCategorical().codes();
    // In the text format, not even editing a cell makes it a formula or a number.
    return new Cells(
        column.isMixed() ? "" : "@",
        i -> {
          if (column.isMixed() && !Double.isNaN(column.numbers()[i])) {
            number(sheet, i, k, column.numbers()[i]);
          } else {
            sheet.value(i + 1, k, texts.get(codes[i]));
          }
        });
  }

  private static void number(Worksheet sheet, int row, int k, double value) {
    if (Double.isFinite(value)) {
      sheet.value(row + 1, k, value);
    } else {
      sheet.value(row + 1, k, Spelling.asInR(value));
    }
  }
}
