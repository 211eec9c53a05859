package org.nonprobj.internal.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.internal.numeric.Vectors;

/** The gaps of a model matrix, where a value is NaN or a code is -1. No pass accepts them. */
public final class Missing {
  private Missing() {}

  /** Returns the weight of the rows that lack each column, with any gap counting above zero. */
  public static double[] weights(ModelMatrix x, double[] weights) {
    double[] missing = new double[x.columns()];
    for (Slot slot : x.slots()) {
      double sum = 0;
      boolean any = false;
      for (int i = 0; i < x.rows(); i++) {
        if (slot.lacks(i)) {
          sum += weights[i];
          any = true;
        }
      }
      for (int column : slot.columns().toArray()) {
        missing[column] = any && sum == 0 ? Double.MIN_NORMAL : sum;
      }
    }
    return missing;
  }

  /**
   * Returns the matrix with each gap filled by its column's mean.
   *
   * @param missing not zero for the columns that have gaps here or in another block
   */
  public static ModelMatrix filled(ModelMatrix x, double[] means, double[] missing) {
    List<Slot> slots = new ArrayList<>();
    for (Slot slot : x.slots()) {
      if (slot.columns().allMatch(j -> missing[j] == 0)) {
        slots.add(slot);
        continue;
      }
      for (int j : slot.columns().toArray()) {
        double[] values =
            Vectors.of(
                x.rows(), i -> slot.lacks(i) ? means[j] : slot.column(i) == j ? slot.value(i) : 0);
        slots.add(Slot.numeric(x.names().get(j), j, values));
      }
    }
    return new ModelMatrix(x.rows(), x.names(), slots);
  }

  /** Returns the matrix with zero in each gap. Factors stay codes. */
  public static ModelMatrix zeroed(ModelMatrix x) {
    return new ModelMatrix(
        x.rows(), x.names(), x.slots().stream().map(slot -> zeroed(slot, x.rows())).toList());
  }

  private static Slot zeroed(Slot slot, int rows) {
    if (IntStream.range(0, rows).noneMatch(slot::lacks)) {
      return slot;
    }
    double[] values = Vectors.of(rows, i -> slot.lacks(i) ? 0 : slot.value(i));
    int[] codes =
        slot.codes() == null
            ? null
            : Arrays.stream(slot.codes()).map(c -> Math.max(0, c)).toArray();
    return new Slot(slot.label(), slot.levels(), slot.columnOfCode(), codes, values);
  }

  /** Returns, for each of the named columns, a column that is 1 in its gaps. */
  public static ModelMatrix indicators(ModelMatrix x, List<String> names) {
    double[] none = new double[x.rows()];
    double[][] ofColumn = new double[x.columns()][];
    for (Slot slot : x.slots()) {
      double[] gaps =
          IntStream.range(0, x.rows()).anyMatch(slot::lacks)
              ? Vectors.of(x.rows(), i -> slot.lacks(i) ? 1 : 0)
              : none;
      slot.columns().forEach(j -> ofColumn[j] = gaps);
    }
    MatrixBuilder builder = new MatrixBuilder(x.rows());
    names.forEach(name -> builder.numeric(name, ofColumn[x.names().indexOf(name)]));
    return builder.build();
  }
}
