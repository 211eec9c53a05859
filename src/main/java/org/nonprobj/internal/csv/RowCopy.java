package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Notice;

/**
 * Copies delimited text with columns of numbers added, and with {@link PlainCells}. The other
 * cells, the separator and the encoding stay as they were.
 *
 * @param source may be opened many times
 * @param name for messages
 * @param doubts takes the warnings about cells that the copy loses
 */
public record RowCopy(
    Supplier<InputStream> source,
    String name,
    ReadOptions settings,
    Origin origin,
    Consumer<Notice> doubts) {

  /** Where the text comes from. */
  public enum Origin {
    /** The user's own file, whose titles, header rows and decimal mark are kept. */
    TEXT,
    /** A sheet, of which only the table is kept, with decimal points. */
    SHEET,
    /** A file with types, whose cells are plain already. */
    CASES
  }

  /** Copies the user's own text, without warnings. */
  RowCopy(Supplier<InputStream> source, String name, ReadOptions settings) {
    this(source, name, settings, Origin.TEXT, doubt -> {});
  }

  /** Sees each row's cells as the file spells them, quotes and all. */
  @FunctionalInterface
  interface Edit {
    /** May replace cells; {@code rows} is at the row. */
    void apply(Rows rows, List<String> cells);
  }

  /** Remembers recent numbers, since weights repeat and spelling a double is slow. */
  private final class Spellings {
    private static final int BITS = 18;

    private final long[] values = new long[1 << BITS];
    private final @Nullable String[] texts = new String[1 << BITS];

    String of(double value, Rows rows) {
      long bits = Double.doubleToLongBits(value);
      int at = (int) ((bits * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - BITS));
      String text = texts[at];
      if (text == null || values[at] != bits) {
        text = cell(value, rows);
        values[at] = bits;
        texts[at] = text;
      }
      return text;
    }
  }

  /**
   * Writes the copy, and leaves the stream open.
   *
   * @param count the rows that the table had when it was read
   * @param headings the added columns' names; one that is taken gets a suffix, as {@link #freeName}
   *     gives it
   * @param added a row's added values, asked for in order from row 0; NaN leaves a cell empty
   */
  public void write(
      int count, List<String> headings, IntFunction<double[]> added, OutputStream bytes)
      throws IOException {
    write(count, headings, added, (rows, cells) -> {}, false, bytes);
  }

  /** Returns a heading, or else the first of heading_2, heading_3 and so on that is not taken. */
  public static String freeName(String heading, List<String> taken) {
    String free = heading;
    for (int k = 2; taken.contains(free); k++) {
      free = heading + "_" + k;
    }
    return free;
  }

  /** Writes the copy with some cells edited, and with the user's empty rows in their places. */
  void write(
      int count, List<String> headings, IntFunction<double[]> added, Edit edit, OutputStream bytes)
      throws IOException {
    write(count, headings, added, edit, origin == Origin.TEXT, bytes);
  }

  private void write(
      int count,
      List<String> headings,
      IntFunction<double[]> added,
      Edit edit,
      boolean emptyRows,
      OutputStream bytes)
      throws IOException {
    List<String> passed = new ArrayList<>();
    try (InputStream in = source.get()) {
      Rows rows =
          open(
              in,
              other -> {
                if (origin == Origin.TEXT) {
                  passed.add(other.raw());
                }
              });
      Writer out = new BufferedWriter(new OutputStreamWriter(bytes, rows.decoding.charset()));
      out.append(rows.decoding.marked() ? "\uFEFF" : "").append(String.join("", passed));
      passed.clear();
      int margin = origin == Origin.SHEET ? margin(rows, count) : 0;
      out.write(
          join(headerCells(rows), freeNames(headings, rows), rows.rawHeader, rows)
              .substring(margin));
      Spellings spelled = new Spellings();
      PlainCells plain = new PlainCells(this, rows, count);
      while (next(rows, count)) {
        pass(passed, headings.size(), emptyRows, rows, out);
        List<String> cells = cells(rows, plain);
        edit.apply(rows, cells);
        List<String> more = new ArrayList<>(headings.size());
        for (double value : added.apply(rows.count() - 1)) {
          more.add(spelled.of(value, rows));
        }
        // A line of empty cells would not count as a row.
        if (isBlank(more) && isBlank(cells)) {
          cells.set(margin, "NA");
        }
        out.write(join(cells, more, rows.record().raw(), rows).substring(margin));
      }
      pass(passed, headings.size(), emptyRows, rows, out);
      out.flush();
    } catch (CharacterCodingException e) {
      throw CsvReader.unreadable(name, e);
    }
  }

  /** Returns the number of empty columns left of a sheet's table, each of which is one comma. */
  private int margin(Rows rows, int count) throws IOException {
    int[] empty = {(int) rows.header.stream().takeWhile(String::isEmpty).count()};
    if (empty[0] > 0) {
      visit(
          count,
          row -> {
            Stream<String> cells = row.record().cells().stream().limit(empty[0]);
            empty[0] = (int) cells.takeWhile(String::isEmpty).count();
          });
    }
    return empty[0];
  }

  private List<String> headerCells(Rows rows) {
    if (origin != Origin.SHEET) {
      return rawCells(rows.rawHeader, rows);
    }
    return rows.header.stream()
        .map(TextGuard::added)
        .map(text -> text.isEmpty() ? "" : '"' + text.replace("\"", "\"\"") + '"')
        .toList();
  }

  private static List<String> freeNames(List<String> headings, Rows rows) {
    List<String> taken = new ArrayList<>(rows.header);
    headings.forEach(heading -> taken.add(freeName(heading, taken)));
    CSVFormat format = Records.format(rows.layout.delimiter());
    return taken.stream().skip(rows.header.size()).map(format::format).toList();
  }

  private List<String> cells(Rows rows, PlainCells plain) throws IOException {
    List<String> cells = rawCells(rows.record().raw(), rows);
    if (origin != Origin.CASES) {
      plain.apply(rows, cells);
    }
    return cells;
  }

  private static boolean isBlank(List<String> cells) {
    for (String cell : cells) {
      if (!cell.isBlank() && !cell.replace('"', ' ').isBlank()) {
        return false;
      }
    }
    return true;
  }

  /** Goes through the rows' cells as they would be copied, without writing them. */
  void scan(int count, Edit look) throws IOException {
    List<PlainCells> plain = new ArrayList<>();
    visit(
        count,
        rows -> {
          if (plain.isEmpty()) {
            plain.add(new PlainCells(this, rows, count));
          }
          look.apply(rows, cells(rows, plain.get(0)));
        });
  }

  /** Returns the numbers, from 1, of the header's record and then of each row's. */
  public int[] places(int count) throws IOException {
    int[] places = new int[count + 1];
    int[] others = {1};
    try (InputStream in = source.get()) {
      Rows rows = open(in, passed -> others[0]++);
      places[0] = others[0];
      while (next(rows, count)) {
        places[rows.count()] = others[0] + rows.count();
      }
    }
    return places;
  }

  /** Stops at each row. */
  void visit(int count, IOConsumer<Rows> look) throws IOException {
    try (InputStream in = source.get()) {
      Rows rows = open(in, passed -> {});
      while (next(rows, count)) {
        look.accept(rows);
      }
    } catch (CharacterCodingException e) {
      throw CsvReader.unreadable(name, e);
    }
  }

  private Rows open(InputStream in, Consumer<Records> passed) throws IOException {
    return new Rows(
        in, name, settings, CodingErrorAction.REPORT, passed, Parallelism.usual(), true);
  }

  /** Returns the copy's decimal mark. */
  char decimal(Rows rows) {
    return origin == Origin.TEXT ? rows.layout.likelyDecimal() : '.';
  }

  /** Spells a number with it. */
  String cell(double value, Rows rows) {
    String text = CsvWriter.exact(value).replace('.', decimal(rows));
    return text.indexOf(rows.layout.delimiter()) < 0 ? text : '"' + text + '"';
  }

  private boolean next(Rows rows, int count) throws IOException {
    boolean more = rows.next(count);
    if (more ? rows.count() > count : rows.count() < count) {
      throw badInput("%s changed while it was in use. Run the command again.", name);
    }
    return more;
  }

  // Further header rows widen with the header. R would take an empty row for a respondent.
  private static void pass(List<String> passed, int added, boolean emptyRows, Rows rows, Writer out)
      throws IOException {
    for (String raw : passed) {
      List<String> cells = rawCells(raw, rows);
      if (emptyRows || !isBlank(cells)) {
        boolean asItIs = cells.size() != rows.header.size() || isBlank(cells);
        out.write(asItIs ? raw : join(cells, Collections.nCopies(added, ""), raw, rows));
      }
    }
    passed.clear();
  }

  private static String join(List<String> cells, List<String> added, String raw, Rows rows) {
    int width = rows.header.size();
    List<String> all = new ArrayList<>(cells.subList(0, Math.min(width, cells.size())));
    all.addAll(Collections.nCopies(width - all.size(), ""));
    all.addAll(added);
    return String.join(String.valueOf(rows.layout.delimiter()), all)
        + raw.substring(contentLength(raw));
  }

  // Cuts a record that has already been parsed, keeping each cell's quotes and padding.
  private static List<String> rawCells(String raw, Rows rows) {
    List<String> cells = new ArrayList<>();
    int end = contentLength(raw);
    int start = 0;
    boolean quoted = false;
    boolean inside = false;
    for (int at = 0; at < end; at++) {
      char c = raw.charAt(at);
      if (c == '"' && (quoted || raw.substring(start, at).isBlank())) {
        quoted = true;
        inside = !inside;
      } else if (c == rows.layout.delimiter() && !inside) {
        cells.add(raw.substring(start, at));
        start = at + 1;
        quoted = false;
      }
    }
    cells.add(raw.substring(start, end));
    return cells;
  }

  private static int contentLength(String raw) {
    return raw.length()
        - (raw.endsWith("\r\n") ? 2 : raw.endsWith("\n") || raw.endsWith("\r") ? 1 : 0);
  }
}
