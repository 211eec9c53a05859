package org.nonprobj.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.internal.table.Spelling;

/**
 * A table of results, which every format lays out in its own way.
 *
 * @param key its name in JSON
 * @param title its heading for people
 * @param columns the columns' names
 * @param rows cells of text, whole numbers and doubles; NaN is missing
 * @param detail whether the terminal shows it only on request
 */
record Grid(
    String key, String title, List<String> columns, List<List<Object>> rows, boolean detail) {
  private static final String COUNTED = "counted_level";

  private static final double ROUNDING_NOISE = 1e-12;
  private static final MathContext SHOWN = new MathContext(7);

  /** A cell that does not apply, such as the domain of the whole population. */
  enum Blank {
    CELL;

    @Override
    public String toString() {
      return "";
    }
  }

  /** A number that people read rounded, and programs in full. */
  static final class Shown extends Number {
    private static final long serialVersionUID = 1L;

    private final double value;
    private final String text;

    Shown(double value, String text) {
      this.value = value;
      this.text = text;
    }

    @Override
    public double doubleValue() {
      return value;
    }

    @Override
    public float floatValue() {
      return (float) value;
    }

    @Override
    public long longValue() {
      return (long) value;
    }

    @Override
    public int intValue() {
      return (int) value;
    }

    @Override
    public String toString() {
      return text;
    }
  }

  /** Returns a cell that people read to the digits that an SE supports, or to four with NaN. */
  static Shown rounded(double value, double se) {
    return new Shown(value, Rounding.to(value, se));
  }

  static Grid of(String key, String title, String columns, Stream<List<Object>> rows) {
    return new Grid(key, title, List.of(columns.split(" ")), rows.toList(), false);
  }

  static List<Object> row(Object... cells) {
    return List.of(cells);
  }

  Grid asDetail() {
    return new Grid(key, title, columns, rows, true);
  }

  /** Adds the level that each row's target counts, if any target has two levels. */
  Grid withCounted(Map<String, String> levels) {
    if (levels.isEmpty()) {
      return this;
    }
    List<List<Object>> wider = new ArrayList<>();
    for (List<Object> row : rows) {
      Object level = Objects.requireNonNullElse(levels.get(row.get(0).toString()), Blank.CELL);
      wider.add(Stream.concat(row.stream(), Stream.of(level)).toList());
    }
    return new Grid(
        key, title, Stream.concat(columns.stream(), Stream.of(COUNTED)).toList(), wider, detail);
  }

  /** Returns the rows as maps from column to cell. */
  List<Map<String, Object>> objects() {
    List<Map<String, Object>> objects = new ArrayList<>();
    for (List<Object> row : rows) {
      Map<String, Object> object = new LinkedHashMap<>();
      columns.forEach(column -> object.put(column, row.get(object.size())));
      objects.add(object);
    }
    return objects;
  }

  boolean isText(int column) {
    return rows.stream().noneMatch(row -> row.get(column) instanceof Number);
  }

  /**
   * Returns the columns worth a person's eye: none that is empty, not the parts of the SE, and not
   * the counted level, which the overview gives.
   */
  int[] columnsForPeople() {
    return IntStream.range(0, columns.size())
        .filter(c -> !columns.get(c).startsWith("SE_") && !columns.get(c).equals(COUNTED))
        .filter(c -> !rows.stream().allMatch(row -> isEmpty(row.get(c))))
        .toArray();
  }

  private static boolean isEmpty(Object cell) {
    return cell instanceof Blank || (cell instanceof Number n && Double.isNaN(n.doubleValue()));
  }

  /** Returns the heading of a column for people. */
  String heading(int column) {
    return columns.get(column).replace('_', ' ');
  }

  /** Returns a column's cells for people, its numbers all with the same decimals. */
  List<String> shown(int column) {
    // Targets of different sizes share a column: the largest gets 7 digits, the smallest 5.
    DoubleSummaryStatistics sizes =
        rows.stream()
            .map(row -> row.get(column))
            .mapToDouble(cell -> cell instanceof Double value ? Math.abs(value) : Double.NaN)
            .filter(size -> size > ROUNDING_NOISE && Double.isFinite(size))
            .summaryStatistics();
    int decimals =
        sizes.getCount() == 0
            ? 4
            : Math.min(7, Math.max(decimals(sizes.getMax(), 7), decimals(sizes.getMin(), 5)));
    return rows.stream()
        .map(row -> row.get(column))
        .map(cell -> cell instanceof Double value ? fixed(value, decimals) : cell.toString())
        .toList();
  }

  /** Writes a number with at most seven significant digits. */
  static String brief(double value) {
    return Double.isFinite(value)
        ? Spelling.label(new BigDecimal(value, SHOWN).doubleValue())
        : "NA";
  }

  private static int decimals(double size, int digits) {
    return Math.max(0, digits - 1 - (int) Math.floor(Math.log10(size)));
  }

  private static String fixed(double value, int decimals) {
    if (!Double.isFinite(value) || Math.abs(value) >= 1e15) {
      return brief(value);
    }
    if (Math.abs(value) > ROUNDING_NOISE && Math.abs(value) < 1e-5) {
      return String.format(Locale.ROOT, "%.3e", value);
    }
    return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
  }
}
