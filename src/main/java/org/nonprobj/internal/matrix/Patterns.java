package org.nonprobj.internal.matrix;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * A model matrix collapsed to its distinct rows, where that pays. Fits run on the patterns with
 * summed weights; otherwise each row is its own pattern and nothing is copied.
 *
 * @param matrix one row for each pattern
 * @param patternOfRow null when each row is its own pattern
 */
public record Patterns(ModelMatrix matrix, int @Nullable [] patternOfRow) {
  private static final int MOST_PATTERNS = 1 << 19;
  private static final int TRIAL_ROWS = 1 << 14;

  /** Collapses the matrix if that at least halves it. */
  public static Patterns of(ModelMatrix x) {
    int most = Math.min(MOST_PATTERNS, x.rows() / 2);
    double cells = 1;
    for (Slot slot : x.slots()) {
      cells *=
          slot.values() != null ? Double.POSITIVE_INFINITY : slot.intercept() ? 1 : slot.size() + 1;
    }
    if (cells <= x.rows()) {
      Patterns collapsed = tabulate(x, (int) cells);
      return collapsed.matrix.rows() <= most ? collapsed : new Patterns(x, null);
    }
    // A short trial spares continuous data the big tables.
    if (x.rows() > 4 * TRIAL_ROWS && collapse(x, TRIAL_ROWS, TRIAL_ROWS * 49 / 50) == null) {
      return new Patterns(x, null);
    }
    Patterns collapsed = collapse(x, x.rows(), most);
    return collapsed == null ? new Patterns(x, null) : collapsed;
  }

  /** Collapses factors that have few cells between them, which needs no hashing. */
  private static Patterns tabulate(ModelMatrix x, int cells) {
    int[] patternOfRow = new int[x.rows()];
    for (Slot slot : x.slots()) {
      int[] codes = slot.codes();
      int radix = slot.size() + 1;
      for (int row = 0; codes != null && row < codes.length; row++) {
        patternOfRow[row] = patternOfRow[row] * radix + codes[row] + 1;
      }
    }
    int[] table = new int[cells];
    int[] firstRows = new int[cells];
    int patterns = 0;
    for (int row = 0; row < patternOfRow.length; row++) {
      if (table[patternOfRow[row]] == 0) {
        firstRows[patterns++] = row;
        table[patternOfRow[row]] = patterns;
      }
      patternOfRow[row] = table[patternOfRow[row]] - 1;
    }
    return new Patterns(x.selectRows(Arrays.copyOf(firstRows, patterns)), patternOfRow);
  }

  private static @Nullable Patterns collapse(ModelMatrix x, int rows, int most) {
    Contents contents = Contents.of(x);
    int bits = 33 - Integer.numberOfLeadingZeros(most);
    int[] table = new int[1 << bits];
    int[] firstRows = new int[most];
    int[] patternOfRow = new int[rows];
    int patterns = 0;
    for (int row = 0; row < rows; row++) {
      int at = (int) (contents.hash(row) >>> (64 - bits));
      while (table[at] != 0 && !contents.same(row, firstRows[table[at] - 1])) {
        at = (at + 1) & (table.length - 1);
      }
      if (table[at] == 0) {
        if (patterns == most) {
          return null;
        }
        firstRows[patterns++] = row;
        table[at] = patterns;
      }
      patternOfRow[row] = table[at] - 1;
    }
    return new Patterns(x.selectRows(Arrays.copyOf(firstRows, patterns)), patternOfRow);
  }

  /** The arrays that tell rows apart. */
  private record Contents(int[][] codes, double[][] values) {
    static Contents of(ModelMatrix x) {
      return new Contents(
          x.slots().stream().map(Slot::codes).filter(Objects::nonNull).toArray(int[][]::new),
          x.slots().stream().map(Slot::values).filter(Objects::nonNull).toArray(double[][]::new));
    }

    long hash(int row) {
      long hash = 0;
      for (int[] column : codes) {
        hash = mixed(hash + column[row]);
      }
      for (double[] column : values) {
        // Adding zero turns -0.0 into 0.0.
        hash = mixed(hash + Double.doubleToRawLongBits(column[row] + 0.0));
      }
      return hash;
    }

    private static long mixed(long hash) {
      return (hash ^ (hash >>> 32)) * 0x9e3779b97f4a7c15L;
    }

    boolean same(int a, int b) {
      for (int[] column : codes) {
        if (column[a] != column[b]) {
          return false;
        }
      }
      for (double[] column : values) {
        if (column[a] != column[b]) {
          return false;
        }
      }
      return true;
    }
  }

  /** Returns the same grouping of rows with some of the columns. */
  Patterns selectColumns(int[] columns) {
    return new Patterns(matrix.selectColumns(columns), patternOfRow);
  }

  /** Returns the patterns with their rows' summed weights. */
  public Weighted weighted(double[] byRow) {
    return new Weighted(matrix, sum(byRow));
  }

  /** Returns the rows from {@code from} up to, but not including, {@code to}. */
  public ModelMatrix rows(int from, int to) {
    return patternOfRow == null
        ? matrix.rows(from, to)
        : matrix.selectRows(Arrays.copyOfRange(patternOfRow, from, to));
  }

  /** Returns every row. */
  public ModelMatrix rows() {
    return rows(0, size());
  }

  /** Returns the number of rows before they were collapsed. */
  public int size() {
    return patternOfRow == null ? matrix.rows() : patternOfRow.length;
  }

  /** Sums the rows' values by pattern. The result may be the argument itself. */
  public double[] sum(double[] byRow) {
    if (patternOfRow == null) {
      return byRow;
    }
    double[] sums = new double[matrix.rows()];
    for (int row = 0; row < byRow.length; row++) {
      sums[patternOfRow[row]] += byRow[row];
    }
    return sums;
  }

  /** Gives each row its pattern's value. The result may be the argument itself. */
  public double[] expand(double[] byPattern) {
    return patternOfRow == null ? byPattern : Vectors.gather(byPattern, patternOfRow);
  }

  /** Returns a function of each row's linear predictor. */
  public double[] predict(double[] beta, DoubleUnaryOperator function, Run run) {
    return expand(Passes.times(matrix, beta, function, run));
  }

  /** Returns each row's linear predictor. */
  public double[] predict(double[] beta, Run run) {
    return expand(Passes.times(matrix, beta, run));
  }

  /** Returns Σ v·x over the rows. */
  public double[] total(double[] byRow, Run run) {
    return Passes.transposeTimes(matrix, sum(byRow), run);
  }

  /** Returns Σ v·xx' over the rows. */
  public DMatrixRMaj gram(double[] byRow, Run run) {
    return Passes.gram(matrix, sum(byRow), run);
  }
}
