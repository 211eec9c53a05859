package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.margins.MarginSheet;
import org.nonprobj.internal.margins.MarginSheet.Cell;
import org.nonprobj.internal.margins.MarginSheet.Line;
import org.nonprobj.internal.margins.MarginSheet.Origin;
import org.nonprobj.internal.margins.MarginTable;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/** Reads every cell of a table of margins, which need have no header and no regular rows. */
public final class MarginCells {
  private static final int MOST_MEGABYTES = 64;
  private static final String MADE_UP = "X(\\.?\\d+)?|\\.{3}\\d+|V(ar)?\\d+";

  private static final Pattern UNDECODED = Pattern.compile("[\\uFFFD\\uFFFF]");
  private static final Pattern SPACES = Pattern.compile("^[\\h\\v]+|(?<![\\h\\v])[\\h\\v]+$");

  private MarginCells() {}

  /** Reads delimited text. */
  public static List<Line> read(InputStream bytes, String name, ReadOptions settings)
      throws IOException {
    Decoding decoding = Decoding.open(bytes, name, settings.encoding(), CodingErrorAction.REPLACE);
    byte[] all = decoding.text().readNBytes(MOST_MEGABYTES << 20);
    if (decoding.text().read() >= 0) {
      throw badInput("%s is past the limit of %s MB for margins.", name, MOST_MEGABYTES);
    }
    String text = new String(all, StandardCharsets.UTF_8);
    int skip = Objects.requireNonNullElse(settings.skip(), text.matches("(?s)\"?sep=.*") ? 1 : 0);
    char delimiter = FileLayout.detect(text, name, settings.withSkip(skip)).delimiter();
    Records records = new Records(Window.of(text), 0, 1, name, delimiter);
    List<List<String>> rows = new ArrayList<>();
    while (records.next()) {
      if (records.line() > skip) {
        // A title may be spelled in any way.
        if (UNDECODED.matcher(Decoding.shown(records.raw())).find() && !records.isBlankFrom(1)) {
          throw badInput(
              "Line %s of %s has bytes that are not text in its encoding. %s",
              records.line(), name, Decoding.ADVICE);
        }
        rows.add(records.cells().stream().map(c -> settings.isMissing(c) ? "" : c).toList());
      }
    }
    return lines(rows, settings.decimal(), delimiter == ';' ? ',' : '.');
  }

  /** Returns the cells of a table, below its columns' names. */
  public static List<Line> of(Frame table, Predicate<String> inSample) {
    return of(table.names(), table.names().stream().map(table::stored).toList(), inSample);
  }

  /**
   * Returns the cells of some columns, below their names.
   *
   * @param inSample tells a variable such as V1 from the name that R makes up for an empty cell
   */
  public static List<Line> of(
      List<String> names, List<Column> columns, Predicate<String> inSample) {
    int rows = columns.isEmpty() ? 0 : columns.get(0).size();
    List<List<String>> cells = new ArrayList<>();
    for (int i = 0; i < rows; i++) {
      int row = i;
      cells.add(columns.stream().map(column -> text(column, row)).toList());
    }
    List<Line> parsed = lines(cells, null, '.');
    List<Line> lines = new ArrayList<>();
    Predicate<String> madeUp = name -> name.matches(MADE_UP) && !inSample.test(name);
    lines.add(
        new Line(names.stream().map(n -> Cell.of(madeUp.test(n) ? "" : trimmed(n))).toList()));
    for (int i = 0; i < rows; i++) {
      List<Cell> line = new ArrayList<>(parsed.get(i).cells());
      for (int k = 0; k < line.size(); k++) {
        if (columns.get(k) instanceof Column.Numeric numbers && !numbers.isMissing(i)) {
          line.set(k, new Cell(Spelling.label(numbers.values()[i]), numbers.values()[i], false));
        }
      }
      lines.add(new Line(line));
    }
    return lines;
  }

  /** Reads the margins of a table in any layout. */
  public static Margins margins(Frame table, Frame sample, Collection<String> within) {
    MarginSheet sheet =
        new MarginSheet(table.description(), "", of(table, sample::has), Origin.JAVA);
    return new MarginTable(List.of(sheet), sample::has, within).margins();
  }

  // Numbers keep every digit, so they do not pass through text.
  private static String text(Column column, int row) {
    return column instanceof Column.Numeric ? "" : column.asCategorical().level(row);
  }

  private static String trimmed(String text) {
    return Spelling.composed(
        Spelling.isAscii(text) ? text.strip() : SPACES.matcher(text).replaceAll(""));
  }

  /**
   * Finds the numbers. One such as 1,234 goes by the others in its column, and then in the table.
   *
   * @param usual the mark that is decimal unless something says otherwise
   */
  private static List<Line> lines(
      List<List<String>> rows, @Nullable Character declared, char usual) {
    int width = rows.stream().mapToInt(List::size).max().orElse(0);
    int[] leads = new int[width];
    for (List<String> row : rows) {
      for (int k = 0; k < row.size(); k++) {
        String text = row.get(k);
        leads[k] +=
            Boolean.compare(Double.isNaN(number(text, ',')), Double.isNaN(number(text, '.')));
      }
    }
    boolean point = IntStream.of(leads).anyMatch(lead -> lead > 0);
    boolean comma = IntStream.of(leads).anyMatch(lead -> lead < 0);
    List<Line> lines = new ArrayList<>();
    for (List<String> row : rows) {
      List<Cell> cells = new ArrayList<>();
      for (int k = 0; k < row.size(); k++) {
        int lead = leads[k] != 0 ? leads[k] : Boolean.compare(point, comma);
        Character mark =
            declared != null || lead == 0 ? declared : (Character) (lead > 0 ? '.' : ',');
        cells.add(cell(trimmed(row.get(k)), mark, usual));
      }
      lines.add(new Line(cells));
    }
    return lines;
  }

  private static Cell cell(String text, @Nullable Character known, char usual) {
    char mark = known != null ? known : usual;
    double own = number(text, mark);
    double other = number(text, mark == '.' ? ',' : '.');
    boolean twofold = known == null && Math.abs(own - other) > 0 && text.indexOf(usual) < 0;
    return new Cell(text, Double.isNaN(own) ? other : own, twofold);
  }

  // A percentage has no thousands.
  private static double number(String text, char mark) {
    String digits = text.strip();
    boolean percent = digits.endsWith("%");
    digits = percent ? trimmed(digits.substring(0, digits.length() - 1)) : digits;
    boolean word = digits.isEmpty() || Character.isLetter(digits.charAt(0));
    return word ? Double.NaN : Numbers.read(digits, mark, !percent);
  }
}
