package org.nonprobj.internal.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;

/**
 * The sums Σ d·v / D over the reference's rows in each domain of a series.
 *
 * @param codes each row's domain; null for the whole population
 * @param scales each domain's 1/D, or zero where it has no rows
 * @param centres what t subtracts from v: the mean in Hájek form, and else zero
 */
public record ReferenceMeans(
    double[] values,
    double[] weights,
    int @Nullable [] codes,
    double[] estimates,
    double[] scales,
    double[] centres) {
  /** Computes the sums of these values under these weights. */
  public static ReferenceMeans of(Problem problem, Series series, double[] values, double[] d) {
    int[] codes = problem.referenceCodes(series);
    double[] sums = new double[series.size()];
    double[] sizes = new double[series.size()];
    for (int i = 0; i < d.length; i++) {
      int domain = codes == null ? 0 : codes[i];
      if (d[i] != 0 && domain >= 0) {
        sums[domain] += d[i] * values[i];
        sizes[domain] += d[i];
      }
    }
    double divisor = problem.divisor(series);
    boolean hajek = Double.isNaN(divisor);
    double[] centres = new double[sums.length];
    for (int g = 0; g < sums.length; g++) {
      double size = hajek ? sizes[g] : divisor;
      sums[g] /= size;
      sizes[g] = size == 0 ? 0 : 1 / size;
      centres[g] = hajek && size != 0 ? sums[g] : 0;
    }
    return new ReferenceMeans(values, d, codes, sums, sizes, centres);
  }

  /** Returns each row's d / D in its own domain, and zero in none. */
  public double[] shares() {
    double[] shares = new double[weights.length];
    for (int i = 0; i < shares.length; i++) {
      int domain = codes == null ? 0 : codes[i];
      shares[i] = domain < 0 ? 0 : weights[i] * scales[domain];
    }
    return shares;
  }

  /** Adds one domain's influence values to t. */
  public void addInfluence(int domain, double[] t) {
    for (int i = 0; i < t.length; i++) {
      if ((codes == null || codes[i] == domain) && weights[i] != 0) {
        t[i] += (values[i] - centres[domain]) * scales[domain];
      }
    }
  }

  /** Returns V_P of a batch of such sums, given one for each of its series. */
  public static double[][] covariance(
      Reference reference, Batch batch, List<ReferenceMeans> means, Run run) {
    return reference.covariance(
        batch,
        q -> {
          double[] t = new double[reference.surveyRows()];
          int position = batch.position(q);
          means.get(position).addInfluence(q - batch.start(position), t);
          return t;
        },
        run);
  }
}
