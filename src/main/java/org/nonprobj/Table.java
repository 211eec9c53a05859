package org.nonprobj;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;

/**
 * An immutable table of named columns. Read one with {@link Csv}, or build one from arrays:
 *
 * <pre>{@code
 * Table table = Table.builder()
 *     .numeric("age", 31, 58, 44)
 *     .text("region", "02", "04", "02")
 *     .build();
 * }</pre>
 */
public final class Table {
  private final Frame frame;

  /** What a column holds. */
  public enum Type {
    /** Numbers. */
    NUMERIC,
    /** TRUE and FALSE. */
    LOGICAL,
    /** Categories, which formulas code against the first level. */
    FACTOR,
    /** Categories in an order, which formulas code by polynomial contrasts. */
    ORDERED
  }

  Table(Frame frame) {
    this.frame = frame;
  }

  /** Starts a table. */
  public static Builder builder() {
    return new Builder();
  }

  Frame frame() {
    return frame;
  }

  /** Returns the number of rows. */
  public int rows() {
    return frame.rows();
  }

  /** Returns the columns' names, in order. */
  public List<String> columnNames() {
    return frame.names();
  }

  /**
   * Returns what a column holds.
   *
   * @throws BadInputException if there is no such column, or its file mixed numbers with words
   */
  public Type type(String name) {
    Column column = frame.column(name);
    if (column instanceof Categorical categories) {
      return categories.ordered() ? Type.ORDERED : Type.FACTOR;
    }
    return column instanceof Column.Logical ? Type.LOGICAL : Type.NUMERIC;
  }

  /**
   * Returns a copy of a numeric column, of a logical one as 0 and 1, or of codes such as 02 as
   * numbers. NaN is missing.
   *
   * @throws BadInputException if there is no such column, or it holds other categories
   */
  public double[] numbers(String name) {
    return frame.numbers(name).clone();
  }

  /**
   * Returns any column as text. Null is missing.
   *
   * @throws BadInputException if there is no such column
   */
  public @Nullable String[] text(String name) {
    Categorical column = frame.categories(name);
    return Arrays.stream(column.codes())
        .mapToObj(code -> code == Column.MISSING ? null : column.levels().get(code))
        .toArray(String[]::new);
  }

  /**
   * Returns a factor's levels in order, or the sorted distinct values of another column.
   *
   * @throws BadInputException if there is no such column
   */
  public List<String> levels(String name) {
    return frame.categories(name).levels();
  }

  /**
   * Returns a column's variable label or question text, or its name if its file gave none.
   *
   * @throws BadInputException if there is no such column
   */
  public String title(String name) {
    frame.stored(name);
    String title = frame.notes(name).title();
    return title.isEmpty() ? name : title;
  }

  /**
   * Returns the rows where an R condition such as {@code "age >= 18"} is TRUE. Factors keep their
   * levels. To restrict a survey, use {@link SurveyDesign#subset}, which keeps its variance right.
   * As in R, {@code %in%} is FALSE for a missing value, so its negation keeps such rows.
   *
   * @throws BadInputException if the condition cannot be read, or names an unknown column or level
   */
  public Table filter(String condition) {
    return new Table(frame.selectRows(Condition.rows("condition", condition, frame)).renumbered());
  }

  /**
   * Returns a table with a column added or replaced by an R expression, such as {@code "cut(age,
   * c(17, 29, 64, Inf))"}.
   *
   * @throws BadInputException if the expression cannot be read, or names an unknown column or level
   */
  public Table withColumn(String name, String expression) {
    Frame added = with(name, Condition.values("expression", expression, frame)).frame;
    ColumnNotes notes = new ColumnNotes("", Condition.doubts("expression", expression, frame));
    return new Table(added.withNotes(Map.of(name, notes)));
  }

  /**
   * Returns a table with a column added or replaced by a copy of some numbers. NaN is missing.
   *
   * @throws BadInputException unless there is one for each row
   */
  public Table withColumn(String name, double[] values) {
    return with(name, new Column.Numeric(values.clone()));
  }

  /**
   * Returns a table with a column added or replaced by a factor of some texts. Null is missing.
   *
   * @throws BadInputException unless there is one for each row
   */
  public Table withColumn(String name, @Nullable String[] values) {
    return with(name, Categorical.ofText(values));
  }

  private Table with(String name, Column column) {
    return new Table(frame.plus(Objects.requireNonNull(name, "name"), column));
  }

  /**
   * Returns a table in which a column has another name.
   *
   * @throws BadInputException if there is no such column, or another has the new name
   */
  public Table rename(String name, String newName) {
    return new Table(frame.rename(name, Objects.requireNonNull(newName, "newName")));
  }

  /**
   * Returns a table in which a column, such as one of numeric codes, is a factor with the levels
   * that {@link #levels} gives.
   *
   * @throws BadInputException if there is no such column
   */
  public Table asFactor(String name) {
    return new Table(frame.with(name, frame.categories(name)));
  }

  /**
   * Returns a table in which a column is a factor with these levels, the first its baseline.
   *
   * @throws BadInputException if there is no such column, or the levels repeat or lack one of its
   *     values
   */
  public Table asFactor(String name, List<String> levels) {
    return new Table(frame.with(name, relevel(name, frame.categories(name), levels, false)));
  }

  /**
   * Returns a table in which a column is an ordered factor with these levels, lowest first.
   *
   * @throws BadInputException if there is no such column, or the levels repeat or lack one of its
   *     values
   */
  public Table asOrdered(String name, List<String> levels) {
    return new Table(frame.with(name, relevel(name, frame.categories(name), levels, true)));
  }

  @Override
  public String toString() {
    return "Table[" + rows() + " rows: " + Words.list(columnNames()) + "]";
  }

  private static Column relevel(
      String name, Categorical column, List<String> levels, boolean ordered) {
    Set<String> known = new HashSet<>(levels);
    if (known.size() < levels.size()) {
      throw badInput("The levels of '%s' repeat a value. Give each once.", name);
    }
    List<String> others = column.usedLevels().stream().filter(l -> !known.contains(l)).toList();
    if (!others.isEmpty()) {
      throw badInput(
          "Column '%s' holds %s, which its levels lack. List every value among the levels.",
          name, others);
    }
    return column.withLevels(levels, ordered);
  }

  /**
   * Collects columns of one length. It copies every array, and is for one thread. Adding a name
   * twice throws {@link BadInputException}.
   */
  public static final class Builder {
    private final Map<String, Column> columns = new LinkedHashMap<>();

    private Builder() {}

    /** Adds numbers. NaN is missing. */
    public Builder numeric(String name, double... values) {
      return add(name, new Column.Numeric(values.clone()));
    }

    /** Adds TRUE and FALSE values. */
    public Builder logical(String name, boolean... values) {
      int[] codes = IntStream.range(0, values.length).map(i -> values[i] ? 1 : 0).toArray();
      return add(name, new Column.Logical(codes));
    }

    /** Adds TRUE and FALSE values. Null is missing. */
    public Builder logical(String name, List<? extends @Nullable Boolean> values) {
      int[] codes = values.stream().mapToInt(v -> v == null ? Column.MISSING : v ? 1 : 0).toArray();
      return add(name, new Column.Logical(codes));
    }

    /** Adds a factor whose levels are its sorted values. Null is missing. */
    public Builder text(String name, @Nullable String... values) {
      return add(name, Categorical.ofText(values));
    }

    /**
     * Adds a factor with these levels, the first its baseline. Null is missing.
     *
     * @throws BadInputException if the levels repeat or lack one of the values
     */
    public Builder factor(String name, List<String> levels, @Nullable String... values) {
      return add(name, relevel(name, Categorical.ofText(values), levels, false));
    }

    /**
     * Adds an ordered factor with these levels, lowest first. Null is missing.
     *
     * @throws BadInputException if the levels repeat or lack one of the values
     */
    public Builder ordered(String name, List<String> levels, @Nullable String... values) {
      return add(name, relevel(name, Categorical.ofText(values), levels, true));
    }

    /**
     * Returns the table, with the columns in the order in which they were added.
     *
     * @throws BadInputException if they differ in length
     */
    public Table build() {
      int rows = columns.values().stream().mapToInt(Column::size).findFirst().orElse(0);
      return new Table(Frame.of(rows, columns));
    }

    private Builder add(String name, Column column) {
      if (columns.putIfAbsent(Objects.requireNonNull(name, "name"), column) != null) {
        throw badInput("The table already has a column '%s'. Rename one of the two.", name);
      }
      return this;
    }
  }
}
