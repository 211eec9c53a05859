package org.nonprobj.internal.multilevel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Buckets;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.outcome.ExponentialFamily;

/** The sample collapsed to its distinct rows, in the order of the largest term's levels. */
final class SampleCells {
  private static final int LEAST_CELLS_OF_PIECE = 2048;
  private static final int MOST_PIECES = 16;
  private static final int MOST_PARTIAL_SUMS = 1 << 22;

  final Layout layout;
  final ExponentialFamily family;

  /** Each cell's entries in the dense part. */
  final SparseRows rows;

  /** The first cell of each level of the largest term, and then the number of cells. */
  final int[] firstCell;

  /** For each level of the largest term, the dense columns that its cells touch, ascending. */
  final int[][] coupled;

  /** The first level of each piece of parallel work, and then the number of levels. */
  private final int[] firstLevel;

  /** A typical size of each coefficient's column where it is not zero. */
  final double[] reach;

  final double[] weight;
  final double totalWeight;

  /** Each cell's mean target, less {@link #offset}. */
  final double[] target;

  final double targetMean;

  /** What a linear model's intercept takes out first, so that a large mean costs no digits. */
  final double offset;

  /** The deviance of the rows about their cells' means. */
  final double withinDeviance;

  SampleCells(
      Layout layout,
      ModelMatrix z,
      int[] counted,
      double[] y,
      double[] w,
      ExponentialFamily family,
      Run run) {
    this.layout = layout;
    this.family = family;
    rows = new SparseRows(counted.length);
    firstCell = new int[layout.levels[layout.largest] + 1];
    int[] cellOf = collapse(z, counted, run);
    double[] weights = Vectors.gather(w, counted);
    double[] values = Vectors.gather(y, counted);
    totalWeight = Vectors.sum(weights);
    targetMean = Vectors.dot(weights, values) / totalWeight;
    offset = family.linear() && z.intercept() >= 0 ? targetMean : 0;
    weight = new double[rows.count];
    target = new double[rows.count];
    for (int i = 0; i < counted.length; i++) {
      weight[cellOf[i]] += weights[i];
      target[cellOf[i]] += weights[i] * (values[i] - offset);
    }
    Arrays.setAll(target, cell -> target[cell] / weight[cell]);
    double within = 0;
    for (int i = 0; i < counted.length; i++) {
      double value = values[i] - offset;
      if (value != target[cellOf[i]]) {
        within += weights[i] * family.deviance(value, target[cellOf[i]]);
      }
    }
    withinDeviance = within;
    coupled =
        IntStream.range(0, firstCell.length - 1).mapToObj(this::touched).toArray(int[][]::new);
    firstLevel = cutIntoPieces();
    reach = typicalSizes();
  }

  /** Returns how far rounding can move a sum of this size that holds the deviance. */
  double rounding(double sum) {
    // The deviance of a large count is a small difference of terms as large as the count.
    return 1e-13 * (Math.abs(sum) + totalWeight)
        + (family.linear() ? 0 : 1e-14 * totalWeight * targetMean);
  }

  /** Visits the largest term's levels in one piece of parallel work. */
  void forLevels(int piece, Run run, IntConsumer visit) {
    for (int level = firstLevel[piece]; level < firstLevel[piece + 1]; level++) {
      run.checkCancelled();
      visit.accept(level);
    }
  }

  int pieces() {
    return firstLevel.length - 1;
  }

  private int[] collapse(ModelMatrix z, int[] counted, Run run) {
    int[][] codes = layout.terms.stream().map(term -> term.sampleCodes()).toArray(int[][]::new);
    int largest = layout.largest;
    Buckets byLevel =
        Buckets.of(
            counted.length,
            firstCell.length - 1,
            i -> layout.position[largest][codes[largest][counted[i]]] - layout.dense);
    int[] cellOf = new int[counted.length];
    double[] fixed = new double[layout.fixed];
    for (int level = 0; level + 1 < firstCell.length; level++) {
      for (int at = byLevel.first()[level]; at < byLevel.first()[level + 1]; at++) {
        run.checkCancelled();
        int i = byLevel.items()[at];
        z.row(counted[i], fixed);
        addRow(fixed, codes, counted[i]);
        cellOf[i] = rows.close(firstCell[level]);
      }
      firstCell[level + 1] = rows.count;
    }
    return cellOf;
  }

  private void addRow(double[] fixed, int[][] codes, int row) {
    for (int j = 0; j < fixed.length; j++) {
      if (fixed[j] != 0) {
        rows.add(j, fixed[j]);
      }
    }
    for (int k = 0; k < codes.length; k++) {
      if (k != layout.largest) {
        rows.add(layout.position[k][codes[k][row]], 1);
      }
    }
  }

  private int[] touched(int level) {
    BitSet columns = new BitSet(layout.dense);
    for (int at = rows.start[firstCell[level]]; at < rows.start[firstCell[level + 1]]; at++) {
      columns.set(rows.columns[at]);
    }
    return columns.stream().toArray();
  }

  // The cut depends on the data alone, so the number of threads changes no sum.
  private int[] cutIntoPieces() {
    int affordable = Math.min(MOST_PIECES, MOST_PARTIAL_SUMS / (layout.dense * layout.dense + 1));
    int pieces = Math.max(1, Math.min(affordable, rows.count / LEAST_CELLS_OF_PIECE));
    return IntStream.rangeClosed(0, pieces)
        .map(piece -> Arrays.binarySearch(firstCell, (int) ((long) rows.count * piece / pieces)))
        .map(found -> found < 0 ? -found - 1 : found)
        .distinct()
        .toArray();
  }

  private double[] typicalSizes() {
    double[] squares = new double[layout.fitted];
    int[] counts = new int[layout.fitted];
    for (int at = 0; at < rows.start[rows.count]; at++) {
      squares[rows.columns[at]] += rows.values[at] * rows.values[at];
      counts[rows.columns[at]]++;
    }
    Arrays.setAll(squares, j -> counts[j] == 0 ? 1 : Math.sqrt(squares[j] / counts[j]));
    return squares;
  }
}
