package org.nonprobj.internal.matching;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The weights ω that some recipients give, cell of donors after cell.
 *
 * @param start where each cell's links begin, and at the end their number
 * @param recipients ascending within a cell
 * @param omega the weight of each donor in the cell
 */
public record DonorWeights(int[] start, int[] recipients, double[] omega) implements Serializable {
  /** One recipient's cells, with their weights. */
  record Row(int[] cells, double[] omega) {
    /** Adds the first {@code count} of some more cells, at one weight. */
    Row with(int[] more, int count, double weight) {
      Row longer =
          new Row(
              Arrays.copyOf(cells, cells.length + count),
              Arrays.copyOf(omega, cells.length + count));
      System.arraycopy(more, 0, longer.cells, cells.length, count);
      Arrays.fill(longer.omega, cells.length, cells.length + count, weight);
      return longer;
    }
  }

  /** Turns round the rows of the recipients from {@code first} on. */
  static DonorWeights of(Row[] rows, int first, int cells) {
    int[] start = new int[cells + 1];
    for (Row row : rows) {
      for (int cell : row.cells) {
        start[cell]++;
      }
    }
    for (int cell = 0; cell < cells; cell++) {
      start[cell + 1] = Math.addExact(start[cell + 1], start[cell]);
    }
    DonorWeights links = new DonorWeights(start, new int[start[cells]], new double[start[cells]]);
    for (int i = rows.length - 1; i >= 0; i--) {
      for (int entry = 0; entry < rows[i].cells.length; entry++) {
        int at = --start[rows[i].cells[entry]];
        links.recipients[at] = first + i;
        links.omega[at] = rows[i].omega[entry];
      }
    }
    return links;
  }

  /** Returns the number of cells. */
  public int cells() {
    return start.length - 1;
  }
}
