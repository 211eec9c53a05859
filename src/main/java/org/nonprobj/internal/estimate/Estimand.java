package org.nonprobj.internal.estimate;

import java.util.List;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;

/** A kind of quantity to estimate. It gives values, and their variances from influences. */
interface Estimand {
  /** Returns the series of one target that it needs of the fit's own estimator. */
  default List<Series> series(Problem problem, int target) {
    return List.of();
  }

  /** Returns its lines of the table. */
  List<Row> rows(Estimation found, Supports supports, Run run);
}
