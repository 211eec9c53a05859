package org.nonprobj.internal.imputation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;

/**
 * The sets of units that estimates are taken over, numbered: the population, and then the domains
 * of each breakdown. A split is the population or one breakdown, and puts a row in at most one.
 *
 * @param starts the first scope of each split, and at the end their number
 * @param ofRecipients for each split, each reference row's scope or -1
 */
record Scopes(int[] starts, int[][] ofRecipients, double[] d) implements Serializable {
  static Scopes of(Problem problem) {
    double[] d = problem.reference().weights();
    int[] starts = new int[problem.breakdowns().size() + 2];
    int[][] codes = new int[starts.length - 1][d.length];
    starts[1] = 1;
    for (int split = 1; split < codes.length; split++) {
      Domains domains = problem.breakdowns().get(split - 1);
      starts[split + 1] = starts[split] + domains.labels().size();
      codes[split] = shifted(Objects.requireNonNull(domains.referenceCodes()), starts[split]);
    }
    return new Scopes(starts, codes, d);
  }

  private static int[] shifted(int[] codes, int start) {
    int[] scopes = new int[codes.length];
    Arrays.setAll(scopes, i -> codes[i] < 0 ? -1 : start + codes[i]);
    return scopes;
  }

  int count() {
    return starts[starts.length - 1];
  }

  /** Returns the scope of one estimate of a series. */
  int of(Series series, int domain) {
    return starts[series.breakdown() + 1] + domain;
  }

  /** Returns, for each split, each row's scope or -1. */
  int[][] ofDonors(Slice slice) {
    int[][] scopes = new int[ofRecipients.length][];
    scopes[0] = new int[slice.size()];
    for (int split = 1; split < scopes.length; split++) {
      scopes[split] = shifted(Objects.requireNonNull(slice.domains(split - 1)), starts[split]);
    }
    return scopes;
  }

  /** Returns d in one scope, and zero outside it. */
  double[] weights(int scope) {
    double[] weights = new double[d.length];
    for (int[] split : ofRecipients) {
      for (int i = 0; i < d.length; i++) {
        weights[i] += split[i] == scope ? d[i] : 0;
      }
    }
    return weights;
  }

  /** Returns each scope's Σ d·v. */
  double[] sums(double[] v) {
    double[] sums = new double[count()];
    double[] terms = weighted(v);
    for (int[] split : ofRecipients) {
      Grouped.addSums(terms, split, sums, 0);
    }
    return sums;
  }

  /** Returns each scope's Σ d·v·z, scope after scope. */
  double[] totals(ModelMatrix z, double[] v) {
    double[] sums = new double[count() * z.columns()];
    double[] terms = weighted(v);
    for (int[] split : ofRecipients) {
      Grouped.addTotals(z, terms, split, sums, 0);
    }
    return sums;
  }

  private double[] weighted(double[] v) {
    double[] terms = new double[d.length];
    Arrays.setAll(terms, i -> d[i] == 0 ? 0 : d[i] * v[i]);
    return terms;
  }
}
