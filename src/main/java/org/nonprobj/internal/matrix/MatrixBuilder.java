package org.nonprobj.internal.matrix;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link ModelMatrix} term by term. Arrays are kept, not copied: never write them again.
 */
public final class MatrixBuilder {
  private final int rows;
  private final List<String> names = new ArrayList<>();
  private final List<Slot> slots = new ArrayList<>();

  /** Starts a matrix with this many rows. */
  public MatrixBuilder(int rows) {
    this.rows = rows;
  }

  /** Adds the column of ones. */
  public MatrixBuilder intercept() {
    return single(ModelMatrix.INTERCEPT, null);
  }

  /** Adds one numeric column. */
  public MatrixBuilder numeric(String name, double[] values) {
    return single(name, values);
  }

  /**
   * Adds a factor, an interaction of factors, or either times a number.
   *
   * @param label the term, for messages
   * @param levels each code's label, for messages
   * @param codes each row's code, from 0
   * @param columnOfCode each code's position in {@code columns}, or -1 for a baseline
   * @param values each row's value in its column; null for 1
   */
  public MatrixBuilder coded(
      String label,
      List<String> levels,
      int[] codes,
      int[] columnOfCode,
      List<String> columns,
      double @Nullable [] values) {
    int first = names.size();
    return add(
        new Slot(label, levels, columnOfCode, codes, values).renumbered(c -> first + c), columns);
  }

  /** Returns the matrix. */
  public ModelMatrix build() {
    return new ModelMatrix(rows, names, slots);
  }

  private MatrixBuilder single(String name, double @Nullable [] values) {
    return add(
        new Slot(name, List.of(name), new int[] {names.size()}, null, values), List.of(name));
  }

  private MatrixBuilder add(Slot slot, List<String> columns) {
    if ((slot.codes() != null && slot.codes().length != rows)
        || (slot.values() != null && slot.values().length != rows)) {
      throw badInput("The term '%s' needs one value for each of the %s rows.", slot.label(), rows);
    }
    ModelMatrix.checkColumnCount((long) names.size() + columns.size());
    slots.add(slot);
    names.addAll(columns);
    return this;
  }
}
