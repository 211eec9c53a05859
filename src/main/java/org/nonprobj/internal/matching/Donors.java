package org.nonprobj.internal.matching;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Donors, indexed for exact search by Euclidean distance. Immutable.
 *
 * @param points their distinct points
 * @param counts the donors on each point; null when each row is one
 * @param blur the rounding in a distance between computed coordinates. A line allows for its own
 */
public record Donors(Points points, Index index, double @Nullable [] counts, double blur) {
  private static final int NARROW = 8;
  private static final int PROBES = 16;
  private static final int PROBED_NEIGHBOURS = 6;
  // Vectorised, the scan measures a point several times faster than the tree does.
  private static final double MOST_TREE_EFFORT = 0.25;
  private static final int MOST_QUERIES_A_TASK = 1024;

  /** Work on one query's neighbourhood, which is valid during the call alone. */
  @FunctionalInterface
  interface Visitor {
    void visit(int query, Neighbourhood found);
  }

  /** Indexes the rows of a matrix, unscaled. */
  public static Donors ofRows(ModelMatrix matrix, Run run) {
    Points distinct = Points.ofRows(matrix, run);
    if (distinct.width() == 1) {
      return new Donors(distinct, new SortedLine(distinct.coordinates()), null, 0);
    }
    KdTree tree = new KdTree(distinct, run);
    Points points = distinct.renumbered(tree.formerNumbers());
    return new Donors(points, defeated(tree, points) ? new BlockedScan(points) : tree, null, 0);
  }

  private static boolean defeated(KdTree tree, Points points) {
    if (points.width() <= NARROW || points.count() < PROBES) {
      return false;
    }
    double effort = 0;
    for (int probe = 0; probe < PROBES; probe++) {
      int query = (int) ((probe + 0.5) / PROBES * points.count());
      effort += tree.effort(points, query, new Neighbourhood(points, null, 0, PROBED_NEIGHBOURS));
    }
    return effort / PROBES > MOST_TREE_EFFORT * points.count();
  }

  /** Returns a resample on the same index: a row drawn three times is three donors. */
  public Donors resampled(int[] copies) {
    return new Donors(points.repeated(copies), index, null, blur);
  }

  /** Returns the donors when each row stands for so many, and holds the sums of their values. */
  Donors counted(double[] byRow) {
    return new Donors(points, index, points.sums(byRow), blur);
  }

  /** Indexes rows that are covariates, or else predictions, whose last bits must break no tie. */
  public static Donors of(ModelMatrix positions, boolean predicted, Run run) {
    Donors donors = ofRows(positions, run);
    return predicted && donors.points.width() > 1
        ? new Donors(donors.points, donors.index, null, Neighbourhood.TIE)
        : donors;
  }

  /** Returns the number of donors. */
  public long count() {
    return counts == null ? points.rows().length : (long) Vectors.sum(counts);
  }

  /** Visits each query with its nearest {@code wanted} donors, on the run's threads. */
  void search(Points queries, int wanted, Run run, Visitor visitor) {
    int each = Math.max(index.batch(), Math.min(MOST_QUERIES_A_TASK, queries.count() / 64));
    run.forEach(
        (queries.count() + each - 1) / each,
        task -> {
          int to = Math.min(queries.count(), (task + 1) * each);
          search(queries, task * each, to, wanted, run, visitor);
        });
  }

  private void search(Points queries, int from, int to, int wanted, Run run, Visitor visitor) {
    Neighbourhood[] found = new Neighbourhood[index.batch()];
    Arrays.setAll(found, unused -> new Neighbourhood(points, counts, blur, wanted));
    for (int first = from; first < to; first += found.length) {
      run.checkCancelled();
      int count = Math.min(found.length, to - first);
      index.search(queries, first, count, found);
      for (int q = 0; q < count; q++) {
        visitor.visit(first + q, found[q]);
        found[q].clear();
      }
    }
  }
}
