package org.nonprobj.internal.matching;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Buckets;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The distinct points of a sample, each with the rows that lie on it.
 *
 * @param width the coordinates of a point: 1 for scores, else padded with zeros to a multiple of 4
 * @param coordinates point by point
 * @param start where each point's rows begin in {@code rows}, and at the end their number
 */
public record Points(int width, double[] coordinates, int[] start, int[] rows)
    implements Serializable {
  private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 8;

  /** Groups equal scores, in ascending order. */
  public static Points ofScores(double[] scores, Run run) {
    ScoreSort sorted = new ScoreSort(scores, run);
    int count = 0;
    for (int i = 0; i < scores.length; i++) {
      count += sorted.opensGroup(i) ? 1 : 0;
    }
    double[] distinct = new double[count];
    int[] start = new int[count + 1];
    int point = 0;
    for (int i = 0; i < scores.length; i++) {
      if (sorted.opensGroup(i)) {
        distinct[point] = sorted.score(i);
        start[point++] = i;
      }
    }
    start[count] = scores.length;
    return new Points(1, distinct, start, sorted.rows());
  }

  /** Groups the equal rows of a matrix, leaving out its intercept. */
  public static Points ofRows(ModelMatrix matrix, Run run) {
    ModelMatrix slopes = matrix.withoutIntercept();
    if (slopes.columns() <= 1) {
      return ofScores(slopes.columns() == 0 ? new double[slopes.rows()] : slopes.column(0), run);
    }
    int width = (slopes.columns() + 3) / 4 * 4;
    int[] pointOfRow = new int[slopes.rows()];
    // Open addressing; an entry holds half of a hash above the point's number plus one.
    long[] table = new long[2 * Integer.highestOneBit(Math.max(2, slopes.rows() / 2 * 3))];
    double[] coordinates = new double[width * 64];
    double[] row = new double[width];
    int count = 0;
    for (int i = 0; i < pointOfRow.length; i++) {
      run.checkCancelled();
      slopes.row(i, row);
      long hash = hash(row);
      int slot = (int) hash & (table.length - 1);
      while (table[slot] != 0 && !holds(table[slot], hash, coordinates, row)) {
        slot = (slot + 1) & (table.length - 1);
      }
      if (table[slot] == 0) {
        coordinates = roomFor(coordinates, count + 1, width, pointOfRow.length);
        System.arraycopy(row, 0, coordinates, count * width, width);
        table[slot] = (hash & 0xffffffff00000000L) | ++count;
      }
      pointOfRow[i] = (int) table[slot] - 1;
    }
    Buckets byPoint = Buckets.of(pointOfRow.length, count, i -> pointOfRow[i]);
    return new Points(width, coordinates, byPoint.first(), byPoint.items());
  }

  // Also turns -0.0 into 0.0, so that equal rows have equal bits.
  private static long hash(double[] row) {
    long hash = 0;
    for (int j = 0; j < row.length; j++) {
      row[j] += 0.0;
      hash = (hash + Double.doubleToRawLongBits(row[j]) + 1) * 0x9e3779b97f4a7c15L;
      hash ^= hash >>> 32;
    }
    hash *= 0xbf58476d1ce4e5b9L;
    return hash ^ (hash >>> 31);
  }

  private static boolean holds(long entry, long hash, double[] coordinates, double[] row) {
    int from = ((int) entry - 1) * row.length;
    return entry >>> 32 == hash >>> 32
        && Arrays.equals(coordinates, from, from + row.length, row, 0, row.length);
  }

  private static double[] roomFor(double[] coordinates, int count, int width, int rows) {
    if ((long) count * width <= coordinates.length) {
      return coordinates;
    }
    if ((long) count * width > LARGEST_ARRAY) {
      throw badInput(
          "The sample has too many distinct rows and columns to search. Use fewer covariates, or"
              + " `method_outcome = \"pmm\"`, which matches on one score.");
    }
    long wanted = Math.min(4L * coordinates.length, (long) rows * width);
    return Arrays.copyOf(coordinates, (int) Math.min(wanted, LARGEST_ARRAY));
  }

  /** Returns the number of points. */
  public int count() {
    return start.length - 1;
  }

  /** Returns the number of rows on a point. */
  public int size(int point) {
    return start[point + 1] - start[point];
  }

  /** Returns each point's sum of the values of its rows. */
  public double[] sums(double[] values) {
    double[] sums = new double[count()];
    for (int point = 0; point < sums.length; point++) {
      double sum = 0;
      for (int at = start[point]; at < start[point + 1]; at++) {
        sum += values[rows[at]];
      }
      sums[point] = sum;
    }
    return sums;
  }

  /** Gives each row the value of its point. */
  public double[] spread(double[] values) {
    double[] spread = new double[rows.length];
    for (int point = 0; point < values.length; point++) {
      for (int at = start[point]; at < start[point + 1]; at++) {
        spread[rows[at]] = values[point];
      }
    }
    return spread;
  }

  /** Returns the same points with each row listed as often as it was drawn, which may be never. */
  Points repeated(int[] copies) {
    int[] newStart = new int[start.length];
    int[] newRows = new int[Arrays.stream(copies).sum()];
    int next = 0;
    for (int point = 0; point < count(); point++) {
      for (int at = start[point]; at < start[point + 1]; at++) {
        for (int copy = copies[rows[at]]; copy > 0; copy--) {
          newRows[next++] = rows[at];
        }
      }
      newStart[point + 1] = next;
    }
    return new Points(width, coordinates, newStart, newRows);
  }

  /** Returns some of the points, with their rows. */
  Points only(IntPredicate wanted) {
    return select(Vectors.which(count(), wanted));
  }

  /** Returns these points in this order, with their rows. */
  Points select(int[] kept) {
    double[] some = new double[kept.length * width];
    for (int point = 0; point < kept.length; point++) {
      System.arraycopy(coordinates, kept[point] * width, some, point * width, width);
    }
    Points listed = renumbered(kept);
    return new Points(width, some, listed.start, listed.rows);
  }

  /** Returns the points in the order that their coordinates have been moved into. */
  Points renumbered(int[] formerNumbers) {
    int[] newStart = new int[formerNumbers.length + 1];
    int[] newRows = new int[rows.length];
    int next = 0;
    for (int point = 0; point < formerNumbers.length; point++) {
      for (int at = start[formerNumbers[point]]; at < start[formerNumbers[point] + 1]; at++) {
        newRows[next++] = rows[at];
      }
      newStart[point + 1] = next;
    }
    return new Points(
        width, coordinates, newStart, next == rows.length ? newRows : Arrays.copyOf(newRows, next));
  }
}
