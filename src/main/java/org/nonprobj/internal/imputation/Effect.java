package org.nonprobj.internal.imputation;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.numeric.Run;

/** How a fitted model carries the donors' noise into a total, beside what the matches carry. */
interface Effect {
  /** Columns of values for a slice's rows. */
  @FunctionalInterface
  interface Columns extends Serializable {
    List<double[]> of(Slice slice);
  }

  /**
   * Each donor's term in the error of some domains' totals, as combinations of shared columns.
   *
   * @param loadings for each domain, the coefficient of each column
   * @param imputing whether the terms are κ·r of the imputation itself, one column for each domain
   */
  record Terms(Columns columns, double[][] loadings, boolean imputing) {
    /** Returns the terms that have one column for each of so many domains. */
    static Terms apart(Columns columns, int domains, boolean imputing) {
      return new Terms(columns, CommonOps_DDRM.identity(domains).get2DData(), imputing);
    }

    int width() {
      return loadings[0].length;
    }
  }

  /** Gives the terms of a range of domains. */
  @FunctionalInterface
  interface Source {
    Terms of(int from, int to, Run run);
  }

  /**
   * The donors, as some totals use them.
   *
   * @param usage that of the matches which impute; null where the predictions do
   */
  record Use(Sample sample, NumberedDomains domains, @Nullable Usage usage) {
    /** Returns each domain's Σ κ·x, domain after domain, for so many columns x. */
    double[] totals(int width, Usage.Columns columns, Run run) {
      int count = domains.count();
      return usage == null
          ? new double[count * width]
          : usage.totals(sample, count, width, columns, run);
    }
  }

  /**
   * Returns what estimating the model adds to a target's totals, given each target's residuals r.
   */
  Source on(Use use, IntFunction<Slice.Values> residuals, Run run);
}
