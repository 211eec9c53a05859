package org.nonprobj.internal.table;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Words;

/** Named columns of one length. It is immutable, and the arrays it hands out are never written. */
public final class Frame {
  private final String description;
  private final int rows;
  private final Map<String, Column> source;
  private final int @Nullable [] selection;
  // A selection copies only the columns that are asked for.
  private final Map<String, Column> selected = new ConcurrentHashMap<>();
  // Columns given after a selection, on the selected rows.
  private final Map<String, Column> replaced;
  private final Map<String, ColumnNotes> notes;

  private Frame(
      String description,
      int rows,
      Map<String, Column> source,
      int @Nullable [] selection,
      Map<String, Column> replaced,
      Map<String, ColumnNotes> notes) {
    this.notes = notes;
    this.replaced = replaced;
    this.description = description;
    this.rows = rows;
    this.source = source;
    this.selection = selection;
  }

  /** Returns a frame of these columns, in the map's order. */
  public static Frame of(int rows, Map<String, Column> columns) {
    for (Map.Entry<String, Column> column : columns.entrySet()) {
      if (column.getValue().size() != rows) {
        throw badInput(
            "Column '%s' has %s values, and the table has %s rows. Give one for each row.",
            column.getKey(), column.getValue().size(), rows);
      }
    }
    return new Frame("the table", rows, new LinkedHashMap<>(columns), null, Map.of(), Map.of());
  }

  /** Returns the same frame under the name that messages use, such as "the survey". */
  public Frame describedAs(String words) {
    return new Frame(words, rows, source, selection, replaced, notes);
  }

  /** Returns the name that messages use. */
  public String description() {
    return description;
  }

  /** Returns the number of rows. */
  public int rows() {
    return rows;
  }

  /** Returns the columns' names, in order. */
  public List<String> names() {
    return List.copyOf(source.keySet());
  }

  /** Says whether there is such a column. */
  public boolean has(String name) {
    return source.containsKey(name);
  }

  /** Returns the number, from 1, that a row had before any selection. */
  public int rowNumber(int row) {
    return (selection == null ? row : selection[row]) + 1;
  }

  /** Returns each row's position from 0 before any selection, or null if there was none. */
  public int @Nullable [] positions() {
    return selection;
  }

  /** Says whether this frame and another are rows of the same table. */
  @SuppressWarnings("ReferenceEquality")
  public boolean sameSource(Frame other) {
    return source == other.source;
  }

  /** Returns words for a row, such as "row 7 of the survey". */
  public String place(int row) {
    return "row " + rowNumber(row) + " of " + description;
  }

  /** Returns a column as it is stored, which may be {@link Column.Unclear}. */
  public Column stored(String name) {
    Column column = source.get(name);
    if (column == null) {
      throw badInput(
          "There is no column '%s' in %s.%s",
          name, description, Words.suggest(name, source.keySet()));
    }
    if (replaced.containsKey(name)) {
      return replaced.get(name);
    }
    return selection == null ? column : selected.computeIfAbsent(name, n -> column.rows(selection));
  }

  /** Returns one of its columns as it was before any selection of rows. */
  public Column unselected(String name) {
    return Objects.requireNonNull(source.get(name));
  }

  /** Returns a numeric, logical or categorical column. */
  public Column column(String name) {
    Column column = stored(name);
    if (column instanceof Column.Unclear unclear) {
      throw badInput("%s", unclear.problem());
    }
    return column;
  }

  /** Returns a numeric, logical or zero-padded column as numbers, with NaN for missing. */
  public double[] numbers(String name) {
    Column column = column(name);
    return column instanceof Column.Categorical padded && padded.spellsNumbers()
        ? padded.byLevel(Spelling::number)
        : numbers(column, name);
  }

  /** Returns values that belong to this frame's rows as numbers; {@code name} is for the error. */
  public double[] numbers(Column column, String name) {
    if (column instanceof Column.Numeric numeric) {
      return numeric.values();
    }
    if (column instanceof Column.Logical logical) {
      return logical.numbers();
    }
    Column.Categorical text = column.asCategorical();
    Column.Logical answers = text.asLogical();
    if (answers == null) {
      throw badInput(
          "'%s' must be numeric, but in %s it holds the categories %s.%s",
          name,
          description,
          text.levels(),
          Codebook.of(notes(name)).isNumbered() ? " Its codes are as.numeric(" + name + ")." : "");
    }
    return answers.numbers();
  }

  /** Returns any column as categories, as strata and cluster identifiers need. */
  public Column.Categorical categories(String name) {
    return stored(name).asCategorical();
  }

  /** Returns a column that holds codes by their labels, unless the codes are what is wanted. */
  public Column labelled(String name, Collection<String> wanted) {
    ColumnNotes own = notes(name);
    long labels = own.valueLabels().values().stream().filter(wanted::contains).count();
    long codes = own.valueLabels().keySet().stream().filter(wanted::contains).count();
    return own.holdsCodes() && labels >= Math.max(1, codes)
        ? categories(name).renamed(own.valueLabels())
        : stored(name);
  }

  /** Returns these rows, in this order. Messages keep the rows' first numbers. */
  public Frame selectRows(int[] chosen) {
    if (chosen.length == rows && IntStream.range(0, rows).allMatch(i -> chosen[i] == i)) {
      return this;
    }
    int[] original = Arrays.stream(chosen).map(row -> rowNumber(row) - 1).toArray();
    Map<String, Column> kept = new HashMap<>();
    replaced.forEach((name, column) -> kept.put(name, column.rows(chosen)));
    return new Frame(description, chosen.length, source, original, kept, notes);
  }

  /** Returns a frame in which a column has another name. Its rows are numbered afresh. */
  public Frame rename(String name, String newName) {
    stored(name);
    if (has(newName) && !newName.equals(name)) {
      throw badInput("There is already a column '%s' in %s.", newName, description);
    }
    Map<String, Column> columns = new LinkedHashMap<>();
    columns().forEach((old, column) -> columns.put(old.equals(name) ? newName : old, column));
    return afresh(columns).withNotes(Map.of(newName, notes(name)));
  }

  /** Returns a frame with one of its columns replaced. */
  public Frame with(String name, Column column) {
    if (!has(name) || column.size() != rows) {
      throw new IllegalArgumentException("No column of this name and size: " + name);
    }
    Map<String, Column> changed = new HashMap<>(replaced);
    changed.put(name, column);
    return new Frame(description, rows, source, selection, changed, notes);
  }

  /** Returns a frame with a column added last or replaced. Its rows are numbered afresh. */
  public Frame plus(String name, Column column) {
    Map<String, Column> columns = columns();
    columns.put(name, column);
    return afresh(columns).withNotes(Map.of(name, ColumnNotes.NONE));
  }

  /** Returns the same rows, numbered afresh. */
  public Frame renumbered() {
    return afresh(columns());
  }

  private Frame afresh(Map<String, Column> columns) {
    return of(rows, columns).describedAs(description).withNotes(notes);
  }

  private Map<String, Column> columns() {
    Map<String, Column> columns = new LinkedHashMap<>();
    source.keySet().forEach(name -> columns.put(name, stored(name)));
    return columns;
  }

  /** Returns what the file said of a column beyond its values. */
  public ColumnNotes notes(String name) {
    return notes.getOrDefault(name, ColumnNotes.NONE);
  }

  /** Returns the frame with these notes in place of those it has on the same columns. */
  public Frame withNotes(Map<String, ColumnNotes> added) {
    Map<String, ColumnNotes> all = new HashMap<>(notes);
    all.putAll(added);
    return new Frame(description, rows, source, selection, replaced, all);
  }
}
