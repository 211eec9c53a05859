package org.nonprobj.internal.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.BadInputException;

/**
 * An immutable model matrix that keeps factors as codes, so a row costs its terms and not its
 * columns.
 */
public final class ModelMatrix {
  /** The name of the column of ones. */
  public static final String INTERCEPT = "(Intercept)";

  /** The most columns in a model: its cross-product then takes 200 MB. */
  public static final int MOST_COLUMNS = 5000;

  private final int rows;
  private final List<String> names;
  private final List<Slot> slots;

  ModelMatrix(int rows, List<String> names, List<Slot> slots) {
    this.rows = rows;
    this.names = List.copyOf(names);
    this.slots = List.copyOf(slots);
  }

  /** Refuses a model past {@link #MOST_COLUMNS}, before anything is allocated for it. */
  public static void checkColumnCount(long columns) {
    if (columns > MOST_COLUMNS) {
      throw new BadInputException(
          "The model has at least "
              + columns
              + " columns, and the limit is "
              + MOST_COLUMNS
              + ". Merge levels, drop interactions, or check for an identifier used as a factor.");
    }
  }

  /** Returns the number of rows. */
  public int rows() {
    return rows;
  }

  /** Returns the number of columns. */
  public int columns() {
    return names.size();
  }

  /** Returns the columns' names. */
  public List<String> names() {
    return names;
  }

  /** Returns the position of the column of ones, or -1. */
  public int intercept() {
    for (Slot slot : slots) {
      if (slot.codes() == null && slot.values() == null) {
        return slot.columnOfCode()[0];
      }
    }
    return -1;
  }

  List<Slot> slots() {
    return slots;
  }

  /** Writes one row, dense, into the first {@link #columns()} places of {@code into}. */
  public void row(int row, double[] into) {
    Arrays.fill(into, 0, columns(), 0);
    for (Slot slot : slots) {
      int column = slot.columnOfCode()[slot.code(row)];
      if (column >= 0) {
        into[column] = slot.value(row);
      }
    }
  }

  /** Returns one column, dense. It may be the matrix's own array: never write it. */
  public double[] column(int column) {
    for (Slot slot : slots) {
      if (Arrays.stream(slot.columnOfCode()).anyMatch(c -> c == column)) {
        if (slot.codes() == null && slot.values() != null) {
          return slot.values();
        }
        double[] dense = new double[rows];
        for (int i = 0; i < rows; i++) {
          dense[i] = slot.columnOfCode()[slot.code(i)] == column ? slot.value(i) : 0;
        }
        return dense;
      }
    }
    return new double[rows];
  }

  /** Returns these rows, in this order. */
  public ModelMatrix selectRows(int[] selected) {
    return new ModelMatrix(
        selected.length, names, slots.stream().map(s -> s.rows(selected)).toList());
  }

  /** Returns these columns, in this order, on the same arrays. */
  public ModelMatrix selectColumns(int[] selected) {
    int[] position = new int[columns()];
    Arrays.fill(position, -1);
    for (int k = 0; k < selected.length; k++) {
      position[selected[k]] = k;
    }
    List<Slot> kept = new ArrayList<>();
    for (Slot slot : slots) {
      int[] columns =
          Arrays.stream(slot.columnOfCode()).map(c -> c < 0 ? -1 : position[c]).toArray();
      if (Arrays.stream(columns).anyMatch(c -> c >= 0)) {
        kept.add(slot.withColumns(columns));
      }
    }
    return new ModelMatrix(rows, Arrays.stream(selected).mapToObj(names::get).toList(), kept);
  }

  /** Returns these columns followed by the other matrix's. */
  public ModelMatrix append(ModelMatrix other) {
    checkColumnCount((long) columns() + other.columns());
    List<Slot> joined = new ArrayList<>(slots);
    for (Slot slot : other.slots) {
      joined.add(
          slot.withColumns(
              Arrays.stream(slot.columnOfCode()).map(c -> c < 0 ? -1 : c + columns()).toArray()));
    }
    return new ModelMatrix(
        rows, Stream.concat(names.stream(), other.names.stream()).toList(), joined);
  }

  /** Returns the matrix with a constant subtracted from one column. */
  ModelMatrix shifted(int column, double shift) {
    double[] values = Arrays.stream(column(column)).map(v -> v - shift).toArray();
    List<Slot> changed = new ArrayList<>();
    for (Slot slot : slots) {
      int[] others = Arrays.stream(slot.columnOfCode()).map(c -> c == column ? -1 : c).toArray();
      if (Arrays.stream(others).anyMatch(c -> c >= 0)) {
        changed.add(slot.withColumns(others));
      }
    }
    changed.add(
        new Slot(names.get(column), List.of(names.get(column)), new int[] {column}, null, values));
    return new ModelMatrix(rows, names, changed);
  }

  /** Says whether the other matrix holds the same columns in the same way. */
  public boolean sameAs(ModelMatrix other) {
    return names.equals(other.names)
        && slots.size() == other.slots.size()
        && IntStream.range(0, slots.size()).allMatch(s -> slots.get(s).sameAs(other.slots.get(s)));
  }
}
