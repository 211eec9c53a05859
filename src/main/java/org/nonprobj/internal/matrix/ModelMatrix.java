package org.nonprobj.internal.matrix;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.numeric.Vectors;

/**
 * An immutable model matrix that keeps factors as codes, so a row costs its terms and not its
 * columns.
 */
public record ModelMatrix(int rows, List<String> names, List<Slot> slots) implements Serializable {

  /** The name of the column of ones. */
  public static final String INTERCEPT = "(Intercept)";

  /** The most columns in a model: its cross-product then takes 200 MB. */
  public static final int MOST_COLUMNS = 5000;

  /** Keeps its own lists. */
  public ModelMatrix {
    names = List.copyOf(names);
    slots = List.copyOf(slots);
  }

  /** Returns the matrix of some numeric columns whose names do not matter. */
  public static ModelMatrix of(List<double[]> columns) {
    MatrixBuilder matrix = new MatrixBuilder(columns.get(0).length);
    for (int j = 0; j < columns.size(); j++) {
      matrix.numeric("column " + j, columns.get(j));
    }
    return matrix.build();
  }

  /** Refuses a model past {@link #MOST_COLUMNS}, before anything is allocated for it. */
  public static void checkColumnCount(long columns) {
    if (columns > MOST_COLUMNS) {
      throw badInput(
          "The model has at least %s columns, and the limit is %s. Merge levels, drop interactions,"
              + " or check for an identifier used as a factor.",
          columns, MOST_COLUMNS);
    }
  }

  /** Returns the error for a column that no fit can use. */
  public static BadInputException notFinite(String column) {
    return badInput(
        "The column '%s' has values that are missing, infinite or too large to square. Drop or"
            + " rescale them.",
        column);
  }

  /** Returns the number of columns. */
  public int columns() {
    return names.size();
  }

  /** Returns the position of the column of ones, or -1. */
  public int intercept() {
    for (Slot slot : slots) {
      if (slot.intercept()) {
        return slot.columnOfCode()[0];
      }
    }
    return -1;
  }

  /** Returns the names of the columns at some positions. */
  public List<String> names(int[] columns) {
    return Arrays.stream(columns).mapToObj(names::get).toList();
  }

  /** Returns the terms as they are held. */
  public List<Slot> slots() {
    return slots;
  }

  /** Writes one row, dense, from the start of {@code into}. A term that it lacks is all NaN. */
  public void row(int row, double[] into) {
    Arrays.fill(into, 0, columns(), 0);
    for (Slot slot : slots) {
      if (slot.lacks(row)) {
        slot.columns().forEach(column -> into[column] = Double.NaN);
      } else if (slot.column(row) >= 0) {
        into[slot.column(row)] = slot.value(row);
      }
    }
  }

  /** Returns one column, dense. It may be the matrix's own array: never write it. */
  public double[] column(int column) {
    for (Slot slot : slots) {
      if (slot.columns().anyMatch(c -> c == column)) {
        if (slot.codes() == null && slot.values() != null) {
          return slot.values();
        }
        double[] dense = new double[rows];
        for (int i = 0; i < rows; i++) {
          dense[i] = slot.lacks(i) ? Double.NaN : slot.column(i) == column ? slot.value(i) : 0;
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

  /** Returns the rows from {@code from} up to, but not including, {@code to}. */
  public ModelMatrix rows(int from, int to) {
    return from == 0 && to == rows
        ? this
        : new ModelMatrix(to - from, names, slots.stream().map(s -> s.rows(from, to)).toList());
  }

  /** Returns the columns of these names, in this order, on the same arrays. */
  public ModelMatrix selectColumns(List<String> wanted) {
    return wanted.equals(names)
        ? this
        : selectColumns(wanted.stream().mapToInt(names::indexOf).toArray());
  }

  /** Returns the columns other than the intercept. */
  public ModelMatrix withoutIntercept() {
    int intercept = intercept();
    return selectColumns(Vectors.which(columns(), j -> j != intercept));
  }

  /** Returns these columns followed by those that only the other matrix has. */
  public ModelMatrix union(ModelMatrix other) {
    Set<String> own = new HashSet<>(names);
    int[] extra = Vectors.which(other.columns(), j -> !own.contains(other.names.get(j)));
    return extra.length == 0 ? this : append(other.selectColumns(extra));
  }

  /** Returns these columns, in this order, on the same arrays. */
  public ModelMatrix selectColumns(int[] selected) {
    int[] position = new int[columns()];
    Arrays.fill(position, -1);
    for (int k = 0; k < selected.length; k++) {
      position[selected[k]] = k;
    }
    return new ModelMatrix(
        rows, Arrays.stream(selected).mapToObj(names::get).toList(), renumbered(c -> position[c]));
  }

  /** Returns the slots with other numbers for their columns. A column that gets -1 is left out. */
  private List<Slot> renumbered(IntUnaryOperator number) {
    return slots.stream()
        .map(slot -> slot.renumbered(number))
        .filter(slot -> slot.columns().findAny().isPresent())
        .toList();
  }

  /** Returns these columns followed by the other matrix's. */
  public ModelMatrix append(ModelMatrix other) {
    checkColumnCount((long) columns() + other.columns());
    return beside(other);
  }

  /** Does the same for a cross-product of two models, which may be past the limit of one. */
  public ModelMatrix beside(ModelMatrix other) {
    List<Slot> joined = new ArrayList<>(slots);
    for (Slot own : other.slots) {
      // A pass knows one intercept, so a second becomes a numeric column.
      Slot slot =
          own.intercept() && intercept() >= 0
              ? Slot.numeric(own.label(), own.columnOfCode()[0], Vectors.filled(rows, 1))
              : own;
      joined.add(slot.renumbered(c -> c + columns()));
    }
    return new ModelMatrix(
        rows, Stream.concat(names.stream(), other.names.stream()).toList(), joined);
  }

  /** Returns the matrix with a constant subtracted from one column. */
  ModelMatrix shifted(int column, double shift) {
    double[] values = Arrays.stream(column(column)).map(v -> v - shift).toArray();
    List<Slot> changed = new ArrayList<>(renumbered(c -> c == column ? -1 : c));
    changed.add(Slot.numeric(names.get(column), column, values));
    return new ModelMatrix(rows, names, changed);
  }

  /** Says whether the other matrix holds the same columns in the same way. */
  public boolean sameAs(ModelMatrix other) {
    return names.equals(other.names)
        && slots.size() == other.slots.size()
        && IntStream.range(0, slots.size()).allMatch(s -> slots.get(s).sameAs(other.slots.get(s)));
  }
}
