package org.nonprobj.internal.imputation;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matching.Donors;
import org.nonprobj.internal.matching.LeaveOneOut;
import org.nonprobj.internal.matching.MatchRule;
import org.nonprobj.internal.matching.Matches;
import org.nonprobj.internal.matching.Points;
import org.nonprobj.internal.matching.Summary;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The donors of a sample that is not in memory, as a summary of their distinct points.
 *
 * @param places each row's point in the summary, or -1 for a row that is no donor there
 */
record SummaryPool(
    Space space, Donors donors, List<double[]> values, View<int[]> places, boolean complete)
    implements Pool {

  /** Summarises every donor in one pass, or returns null if they have too many distinct points. */
  static @Nullable SummaryPool ofAll(Sample sample, Space space, Run run) {
    Summary all = gather(sample, space, null, 0, run);
    return all.overflowed() ? null : of(all, space, true, run);
  }

  /**
   * Summarises the recipients' nearest donors in one pass.
   *
   * @param around whether to add those donors' own neighbours, in a second
   */
  static SummaryPool nearest(
      Sample sample, Space space, Points recipients, int k, boolean around, Run run) {
    Summary near = gather(sample, space, recipients, k, run);
    return of(around ? gather(sample, space, near.points(), k + 1, run) : near, space, false, run);
  }

  private static Summary gather(
      Sample sample, Space space, @Nullable Points queries, int donors, Run run) {
    Summary.Wanted wanted = new Summary.Wanted(queries, donors, space.predicted());
    return sample.reduce(
        (block, own) -> {
          double[] y = block.targets().get(space.target());
          int[] rows = Vectors.which(y.length, j -> !Double.isNaN(y[j]));
          return wanted.of(
              space.positions().on(block, own).selectRows(rows),
              space.values(block, own).stream().map(v -> Vectors.gather(v, rows)).toList(),
              own);
        },
        wanted::merge,
        run);
  }

  private static SummaryPool of(Summary found, Space space, boolean complete, Run run) {
    Summary summary = found.sorted();
    Summary.Finder finder = new Summary.Finder(summary.width(), summary.coordinates());
    View<int[]> places =
        new View<>(
            (block, own) -> {
              double[] y = block.targets().get(space.target());
              int[] points = finder.places(space.positions().on(block, own));
              Arrays.setAll(points, j -> Double.isNaN(y[j]) ? -1 : points[j]);
              return points;
            });
    return new SummaryPool(
        space, summary.donors(space.predicted(), run), summary.sums(), places, complete);
  }

  @Override
  public View<double[]> cells(Matches matches) {
    int[] cells = matches.cells(values.get(0).length);
    View<int[]> points = places;
    return new View<>(
        (block, run) ->
            Arrays.stream(points.on(block, run)).mapToDouble(p -> p < 0 ? -1 : cells[p]).toArray());
  }

  @Override
  public Kernel<LeaveOneOut> leaveOneOut(MatchRule rule, boolean withFitted, Run run) {
    LeaveOneOut lines = LeaveOneOut.lines(donors, values, rule, run);
    View<int[]> points = places;
    Space own = space;
    return new View<>((block, pass) -> lines.at(points.on(block, pass), own.values(block, pass)));
  }
}
