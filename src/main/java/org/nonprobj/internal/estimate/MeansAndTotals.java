package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Target;

/** Means and totals: each target overall, and then target after target in each domain. */
enum MeansAndTotals implements Estimand {
  MEANS,
  TOTALS;

  @Override
  public List<Series> series(Problem problem, int target) {
    return this == TOTALS && problem.reference().infinite()
        ? List.of()
        : problem.series(target, this == TOTALS);
  }

  @Override
  public List<Row> rows(Estimation found, Supports supports, Run run) {
    Problem problem = found.problem();
    Intervals intervals = Intervals.of(problem);
    List<Row> rows = new ArrayList<>();
    for (int t = 0; t < problem.targets().size(); t++) {
      for (Series series : series(problem, t)) {
        for (int g = 0; g < series.size(); g++) {
          rows.add(row(found, new Estimation.Cell(series, g), supports, intervals));
        }
      }
    }
    rows.sort(Comparator.comparing(row -> row.key().domain() != null));
    return rows;
  }

  private Row row(Estimation found, Estimation.Cell cell, Supports supports, Intervals intervals) {
    Series series = cell.series();
    Target target = found.problem().targets().get(series.target());
    String name = this == MEANS ? Results.MEAN : Results.TOTAL;
    Row.Key key = new Row.Key(name, target, supports.domain(series, cell.domain()), Double.NaN);
    Row.Support support = supports.of(series, cell.domain());
    double value =
        series.overall() || supports.usable(support) > 0 ? found.value(cell) : Double.NaN;
    Variance variance = Double.isNaN(value) ? Variance.UNKNOWN : found.variance(cell);
    boolean analytic = found.problem().plan().se() && found.bootstrap() == null;
    if ((series.overall() || !Double.isNaN(value))
        && !Double.isFinite(value + (analytic ? variance.total() : 0))) {
      throw estimationError(
          "The estimate or the variance of '%s' is not finite. Look for extreme covariates or"
              + " weights, or simplify the model.",
          key.target().name());
    }
    Bounds bounds =
        this == MEANS && support.share()
            ? intervals.ofShare(value, variance, support.effective())
            : intervals.around(value, variance);
    return new Row(key, value, variance, bounds, support, cell, null);
  }
}
