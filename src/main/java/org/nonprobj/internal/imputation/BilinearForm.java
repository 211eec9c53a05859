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
  private final NumberedDomains domains;
  private final BiFunction<DomainTotals, Run, double[]> compute;
  private final List<Found> found = new ArrayList<>();

  private record Found(DomainTotals grid, double[] values) {}

  /** Takes what computes the form on a grid. Only its symmetric part is read. */
  BilinearForm(NumberedDomains domains, BiFunction<DomainTotals, Run, double[]> compute) {
    this.domains = domains;
    this.compute = compute;
  }

  /** Returns the form between the totals behind a batch's estimates. */
  Batch.Entry of(Batch batch, Run run) {
    int to = batch.series().stream().allMatch(Series::overall) ? 1 : domains.count();
    List<Integer> targets = batch.series().stream().map(Series::target).distinct().toList();
    Found[] where = new Found[batch.size()];
    int[] position = new int[where.length];
    int[] domain = new int[where.length];
    for (int s = 0; s < batch.series().size(); s++) {
      Series series = batch.series().get(s);
      Found part =
          find(
              new DomainTotals(
                  batch.full() ? targets : List.of(series.target()), 0, to, batch.full()),
              run);
      for (int g = 0; g < series.size(); g++) {
        int q = batch.start(s) + g;
        where[q] = part;
        position[q] = part.grid.targets().indexOf(series.target());
        domain[q] = domains.of(series, g);
      }
    }
    return (a, b) -> {
      DomainTotals grid = where[a].grid;
      double[] values = where[a].values;
      return (values[grid.place(position[a], domain[a], position[b], domain[b])]
              + values[grid.place(position[b], domain[b], position[a], domain[a])])
          / 2;
    };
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
