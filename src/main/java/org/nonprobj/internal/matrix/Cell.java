package org.nonprobj.internal.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;

/**
 * A category that a model's columns single out: a level, a baseline, or a side of a 0/1 column.
 *
 * @param sample its weight in the non-probability sample
 * @param population its weight in the reference
 * @param categorical false for a number that is 0 or 1 in the sample, and perhaps not elsewhere
 */
public record Cell(String name, double sample, double population, boolean categorical) {
  /**
   * Lists the categories of the sample's matrix.
   *
   * @param totals the reference's total of each column
   * @param size the reference's total weight
   */
  public static List<Cell> of(
      ModelMatrix x, double[] weights, double[] totals, double size, Run run) {
    double[] sums = Passes.transposeTimes(x, weights, run);
    double all = Vectors.sum(weights);
    List<Cell> cells = new ArrayList<>();
    for (Slot slot : x.slots()) {
      if (!indicates(slot)) {
        continue;
      }
      double restOfSample = all;
      double restOfPopulation = size;
      List<String> rest = new ArrayList<>();
      for (int code = 0; code < slot.size(); code++) {
        int column = slot.columnOfCode()[code];
        if (column < 0) {
          rest.add(slot.levels().get(code));
        } else {
          cells.add(
              new Cell(
                  Words.quote(x.names().get(column)),
                  sums[column],
                  totals[column],
                  slot.codes() != null));
          restOfSample -= sums[column];
          restOfPopulation -= totals[column];
        }
      }
      String levels = rest.isEmpty() ? "0" : Words.list(rest);
      if (restOfSample > 1e-9 * all) {
        cells.add(
            new Cell(
                Words.quote(slot.label()) + " = " + levels,
                restOfSample,
                restOfPopulation,
                slot.codes() != null));
      }
    }
    return cells;
  }

  private static boolean indicates(Slot slot) {
    if (slot.values() == null) {
      return slot.codes() != null;
    }
    return slot.codes() == null && Arrays.stream(slot.values()).allMatch(v -> v == 0 || v == 1);
  }
}
