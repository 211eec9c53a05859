package org.nonprobj.internal.imputation;

import org.nonprobj.internal.problem.Series;

/** One estimate of a batch. Its total times {@code scale} is the estimate. */
record ScaledTotal(Series series, int domain, double scale) {
  int target() {
    return series.target();
  }
}
