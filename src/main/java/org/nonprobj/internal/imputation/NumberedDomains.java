package org.nonprobj.internal.imputation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;

/**
 * The domains that estimates are taken over, numbered: the whole population, and then those of each
 * breakdown. A split is the population or one breakdown, and puts a row in at most one.
 *
 * @param starts the first domain of each split, and at the end their number
 * @param ofRecipients for each split, each reference row's domain or -1
 */
record NumberedDomains(int[] starts, int[][] ofRecipients, double[] d) implements Serializable {
  static NumberedDomains of(Problem problem) {
    double[] d = problem.reference().weights();
    int[] starts = new int[problem.breakdowns().size() + 2];
    int[][] codes = new int[starts.length - 1][d.length];
    starts[1] = 1;
    for (int split = 1; split < codes.length; split++) {
      Domains breakdown = problem.breakdowns().get(split - 1);
      starts[split + 1] = starts[split] + breakdown.labels().size();
      codes[split] = shifted(Objects.requireNonNull(breakdown.referenceCodes()), starts[split]);
    }
    return new NumberedDomains(starts, codes, d);
  }

  private static int[] shifted(int[] codes, int start) {
    int[] domains = new int[codes.length];
    Arrays.setAll(domains, i -> codes[i] < 0 ? -1 : start + codes[i]);
    return domains;
  }

  int count() {
    return starts[starts.length - 1];
  }

  /** Returns the domain of one estimate of a series. */
  int of(Series series, int position) {
    return starts[series.breakdown() + 1] + position;
  }

  /** Returns, for each split, each row's domain or -1. */
  int[][] ofDonors(Slice slice) {
    int[][] domains = new int[ofRecipients.length][];
    domains[0] = new int[slice.size()];
    for (int split = 1; split < domains.length; split++) {
      domains[split] = shifted(Objects.requireNonNull(slice.domains(split - 1)), starts[split]);
    }
    return domains;
  }

  /** Returns d in one domain, and zero outside it. */
  double[] weights(int domain) {
    double[] weights = new double[d.length];
    for (int[] split : ofRecipients) {
      for (int i = 0; i < d.length; i++) {
        weights[i] += split[i] == domain ? d[i] : 0;
      }
    }
    return weights;
  }

  /** Returns each domain's Σ d·v. */
  double[] sums(double[] v) {
    double[] sums = new double[count()];
    double[] terms = Vectors.weighted(d, v);
    for (int[] split : ofRecipients) {
      Grouped.addSums(terms, split, sums, 0);
    }
    return sums;
  }

  /** Returns each domain's Σ d·v·z, domain after domain. */
  double[] totals(ModelMatrix z, double[] v) {
    double[] sums = new double[count() * z.columns()];
    double[] terms = Vectors.weighted(d, v);
    for (int[] split : ofRecipients) {
      Grouped.addTotals(z, terms, split, sums, 0);
    }
    return sums;
  }
}
