package org.nonprobj.internal.imputation;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matching.Donors;
import org.nonprobj.internal.matching.LeaveOneOut;
import org.nonprobj.internal.matching.MatchRule;
import org.nonprobj.internal.matching.Matches;
import org.nonprobj.internal.matching.NearestMatches;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The donors of a sample in memory.
 *
 * @param all every row, whether it answered or not
 */
record RowPool(Donors all, Donors donors, List<double[]> values) implements Pool {
  /** Takes the rows that answered, each as often as it was drawn; null for once. */
  static RowPool of(Donors all, Space space, Block rows, int @Nullable [] drawn, Run run) {
    int[] copies = copies(rows.targets().get(space.target()), drawn);
    return new RowPool(all, copies == null ? all : all.resampled(copies), space.values(rows, run));
  }

  /** Returns how often each row is a donor: as it was drawn, if it answered; null for once each. */
  static int @Nullable [] copies(double[] y, int @Nullable [] drawn) {
    if (!Double.isNaN(Vectors.sum(y))) {
      return drawn;
    }
    int[] copies = new int[y.length];
    Arrays.setAll(copies, j -> Double.isNaN(y[j]) ? 0 : drawn == null ? 1 : drawn[j]);
    return copies;
  }

  @Override
  public View<double[]> cells(Matches matches) {
    return View.of(Arrays.stream(matches.cells(values.get(0).length)).asDoubleStream().toArray());
  }

  @Override
  public Kernel<LeaveOneOut> leaveOneOut(MatchRule rule, boolean withFitted, Run run) {
    LeaveOneOut found = LeaveOneOut.of(donors, values, rule, withFitted, run);
    if (withFitted && donors.count() < all.count()) {
      // A row that did not answer is fitted as a recipient is.
      boolean[] answered = new boolean[values.get(0).length];
      Arrays.stream(donors.points().rows()).forEach(row -> answered[row] = true);
      List<Matches.Imputed> imputed =
          new NearestMatches(donors, all.points(), rule, run).impute(values);
      for (int t = 0; t < values.size(); t++) {
        double[] fitted = found.fitted().get(t);
        double[] others = imputed.get(t).values();
        Arrays.setAll(fitted, j -> answered[j] ? fitted[j] : others[j]);
      }
    }
    return (block, own) -> found;
  }

  @Override
  public boolean complete() {
    return true;
  }
}
