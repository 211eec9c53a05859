package org.nonprobj.internal.imputation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Series;

/**
 * A bilinear form between the totals of any targets in any domains. A mean's is that of its total
 * over D, so means and totals share each pass.
 */
final class BilinearForm {

  private final BiFunction<DomainTotals, Run, double[]> compute;
  private final List<Found> found = new ArrayList<>();

  private record Found(DomainTotals grid, double[] values) {}

  /** Takes what computes the form on a grid. Only its symmetric part is read. */
  BilinearForm(BiFunction<DomainTotals, Run, double[]> compute) {

    this.compute = compute;
  }

  /** Returns the form between the totals behind a batch's estimates. */
  Batch.Entry of(Batch batch, List<ScaledTotal> entries, int domains, Run run) {
    int to = batch.series().stream().allMatch(Series::overall) ? 1 : domains;
    List<Integer> all = batch.series().stream().map(Series::target).distinct().toList();
    Found[] where = new Found[entries.size()];
    int[] position = new int[where.length];
    for (int q = 0; q < where.length; q++) {
      int target = entries.get(q).target();
      where[q] =
          find(new DomainTotals(batch.full() ? all : List.of(target), 0, to, batch.full()), run);
      position[q] = where[q].grid.targets().indexOf(target);
    }
    Batch.Entry form =
        (a, b) ->
            where[a]
                .values[
                where[a].grid.place(
                    position[a], entries.get(a).domain(), position[b], entries.get(b).domain())];
    return (a, b) -> (form.of(a, b) + form.of(b, a)) / 2;
  }

  private synchronized Found find(DomainTotals grid, Run run) {
    for (Found each : found) {
      if (each.grid.covers(grid)) {
        return each;
      }
    }
    Found fresh = new Found(grid, compute.apply(grid, run));
    found.add(fresh);
    return fresh;
  }
}
