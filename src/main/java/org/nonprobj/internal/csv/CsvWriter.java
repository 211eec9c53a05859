package org.nonprobj.internal.csv;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/** Writes comma-separated UTF-8, with numbers at full precision and text that stays text. */
public final class CsvWriter {
  private static final CSVFormat FORMAT = CSVFormat.RFC4180;
  private static final CSVFormat QUOTED = FORMAT.builder().setQuoteMode(QuoteMode.ALL).get();

  private final Writer out;
  private boolean atStart = true;

  /** Writes to a stream, which {@link #flush} leaves open. */
  public CsvWriter(OutputStream bytes) {
    out = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8));
  }

  /** Writes a frame, with NA for missing values. */
  public static void write(Frame frame, OutputStream bytes) throws IOException {
    CsvWriter writer = new CsvWriter(bytes);
    writer.row(frame.names());
    List<Column> columns =
        frame.names().stream()
            .map(frame::stored)
            .map(column -> column instanceof Column.Numeric ? column : column.asCategorical())
            .toList();
    for (int i = 0; i < frame.rows(); i++) {
      for (Column column : columns) {
        if (column instanceof Column.Numeric numbers) {
          writer.number(numbers.values()[i]);
        } else {
          Column.Categorical text = column.asCategorical();
          writer.text(text.isMissing(i) ? "NA" : text.levels().get(text.codes()[i]));
        }
      }
      writer.endRow();
    }
    writer.flush();
  }

  /** Writes a row of text. */
  public void row(List<String> cells) throws IOException {
    for (String cell : cells) {
      text(cell);
    }
    endRow();
  }

  /** Writes text, after an apostrophe if a spreadsheet would run it as a formula. */
  public void text(String text) throws IOException {
    String cell = TextGuard.added(text);
    // Spreadsheets in many countries split at semicolons, which could start a cell of their own.
    boolean quoted = cell.contains(";") || cell.contains("\t");
    (quoted ? QUOTED : FORMAT).print(cell, out, atStart);
    atStart = false;
  }

  /** Writes a number so that it reads back exactly. NaN is NA. */
  public void number(double value) throws IOException {
    if (!atStart) {
      out.write(',');
    }
    atStart = false;
    out.write(Double.isNaN(value) ? "NA" : exact(value));
  }

  /** Spells a number so that it reads back exactly. NaN is empty. */
  public static String exact(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : Spelling.asInR(value);
    }
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return whole ? Long.toString((long) value) : Double.toString(value);
  }

  /** Ends the row. */
  public void endRow() throws IOException {
    out.write('\n');
    atStart = true;
  }

  /** Passes everything on to the stream. */
  public void flush() throws IOException {
    out.flush();
  }
}
