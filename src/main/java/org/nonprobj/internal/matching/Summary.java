package org.nonprobj.internal.matching;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Distinct points of donors that are not in memory, each with their number and their sums. Searched
 * with averaged ties, it gives what the donors themselves would.
 *
 * @param coordinates point by point, as {@link Points} has them
 * @param sums for each target
 * @param overflowed whether all the points were wanted and there were too many; it is then empty
 */
public record Summary(
    int width, double[] coordinates, double[] counts, List<double[]> sums, boolean overflowed)
    implements Serializable {
  /** The most points of a summary of every donor. */
  public static final int MOST_POINTS = 200_000;

  /**
   * The points to keep. Whatever is among a query's nearest of all is among the nearest of its own
   * block, so blocks can be cut down on their own and merged in any grouping.
   *
   * @param queries null to keep every point
   * @param donors how many to keep for each query, beside those tied with the last
   * @param predicted as for {@link Donors#of}
   */
  public record Wanted(@Nullable Points queries, int donors, boolean predicted)
      implements Serializable {
    /** Summarises a block's donors. */
    public Summary of(ModelMatrix positions, List<double[]> targets, Run run) {
      return of(positions, Vectors.filled(positions.rows(), 1), targets, run);
    }

    private Summary of(ModelMatrix positions, double[] counts, List<double[]> sums, Run run) {
      if (counts.length == 0) {
        return empty(false);
      }
      Points points =
          queries == null
              ? Points.ofRows(positions, run)
              : nearest(Donors.of(positions, predicted, run).counted(counts), queries, run);
      return queries == null && points.count() > MOST_POINTS
          ? empty(true)
          : Summary.of(points, counts, sums);
    }

    private Points nearest(Donors all, Points to, Run run) {
      boolean[] near = new boolean[all.points().count()];
      all.search(
          to,
          donors,
          run,
          (query, found) -> {
            for (int entry = 0; entry < found.entries(); entry++) {
              near[found.point(entry)] = true;
            }
          });
      return all.points().only(point -> near[point]);
    }

    /** Summarises the donors of two summaries. */
    public Summary merge(Summary a, Summary b) {
      if (a.overflowed || b.overflowed) {
        return empty(true);
      }
      if (a.counts.length == 0 || b.counts.length == 0) {
        return a.counts.length == 0 ? b : a;
      }
      return of(
          matrix(a.width, Vectors.concat(List.of(a.coordinates, b.coordinates))),
          Vectors.concat(List.of(a.counts, b.counts)),
          IntStream.range(0, a.sums.size())
              .mapToObj(t -> Vectors.concat(List.of(a.sums.get(t), b.sums.get(t))))
              .toList(),
          Run.serial(0));
    }
  }

  private static Summary empty(boolean overflowed) {
    return new Summary(1, new double[0], new double[0], List.of(), overflowed);
  }

  private static Summary of(Points points, double[] counts, List<double[]> sums) {
    return new Summary(
        points.width(),
        Arrays.copyOf(points.coordinates(), points.count() * points.width()),
        points.sums(counts),
        sums.stream().map(points::sums).toList(),
        false);
  }

  private static ModelMatrix matrix(int width, double[] coordinates) {
    return ModelMatrix.of(
        IntStream.range(0, width)
            .mapToObj(j -> Vectors.of(coordinates.length / width, i -> coordinates[i * width + j]))
            .toList());
  }

  /** Returns the points, each as one row. */
  public Points points() {
    return new Points(
        width,
        coordinates,
        IntStream.rangeClosed(0, counts.length).toArray(),
        IntStream.range(0, counts.length).toArray());
  }

  /** Indexes the donors, whose rows are the points and whose values are {@link #sums}. */
  public Donors donors(boolean predicted, Run run) {
    return Donors.of(matrix(width, coordinates), predicted, run).counted(counts);
  }

  /** Returns the summary in the order of its coordinates, which a {@link Finder} needs. */
  public Summary sorted() {
    int[] order =
        IntStream.range(0, counts.length)
            .boxed()
            .sorted((a, b) -> compare(width, coordinates, a, coordinates, b))
            .mapToInt(Integer::intValue)
            .toArray();
    return of(points().select(order), counts, sums);
  }

  private static int compare(int width, double[] a, int first, double[] b, int second) {
    return Arrays.compare(
        a, first * width, (first + 1) * width, b, second * width, (second + 1) * width);
  }

  /** Sorted points, without their sums. */
  public record Finder(int width, double[] coordinates) implements Serializable {
    /** Returns each row's point, or -1 where the summary lacks it. */
    public int[] places(ModelMatrix positions) {
      ModelMatrix slopes = positions.withoutIntercept();
      double[] row = new double[width];
      int[] places = new int[positions.rows()];
      for (int i = 0; i < places.length; i++) {
        slopes.row(i, row);
        // Adding zero turns -0.0 into 0.0.
        Arrays.setAll(row, j -> row[j] + 0.0);
        places[i] = find(row);
      }
      return places;
    }

    private int find(double[] row) {
      int low = 0;
      int high = coordinates.length / width - 1;
      while (low <= high) {
        int middle = (low + high) >>> 1;
        int order = compare(width, coordinates, middle, row, 0);
        if (order == 0) {
          return middle;
        } else if (order < 0) {
          low = middle + 1;
        } else {
          high = middle - 1;
        }
      }
      return -1;
    }
  }
}
