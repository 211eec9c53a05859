package org.nonprobj.internal.estimate;

import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.DomainEstimate;
import org.nonprobj.internal.numeric.Normal;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.CaseWeights;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Target;

/**
 * Warns where mass imputation misfits a domain. It gives a domain only what the model knows, and
 * its variance has no term for the rest; the sample's residuals there show whether that matters.
 */
final class DomainFit {
  private static final double FALSE_ALARMS = 0.01;
  private static final double MOST_BIAS_IN_ERRORS = 0.5;
  private static final int LEAST_UNITS = 10;

  private DomainFit() {}

  /** The estimates are those of one target, in the order of the domains' codes. */
  static void warn(
      Problem problem,
      Domains domains,
      Target target,
      double[] predictions,
      List<DomainEstimate> estimates,
      Run run) {
    int count = estimates.size();
    double[] w = problem.caseWeights();
    boolean frequencies = CaseWeights.whole(w);
    double[] sizes = new double[count];
    double[] sums = new double[count];
    double[] squares = new double[count];
    int[] rows = new int[count];
    for (int i = 0; i < w.length; i++) {
      int code = domains.sampleCodes()[i];
      if (code >= 0 && w[i] > 0) {
        double e = target.values()[i] - predictions[i];
        rows[code]++;
        sizes[code] += w[i];
        sums[code] += w[i] * e;
        squares[code] += (frequencies ? w[i] : w[i] * w[i]) * e * e;
      }
    }
    double critical = Normal.criticalValue(FALSE_ALARMS / count);
    List<String> misfit =
        IntStream.range(0, count)
            .filter(
                code ->
                    rows[code] >= LEAST_UNITS
                        && Math.abs(sums[code]) > critical * Math.sqrt(squares[code]))
            // Without a variance the comparison is false, and the evidence alone decides.
            .filter(
                code ->
                    !(Math.abs(sums[code]) / sizes[code]
                        < MOST_BIAS_IN_ERRORS * estimates.get(code).estimate().se()))
            .mapToObj(domains.labels()::get)
            .toList();
    if (!misfit.isEmpty()) {
      run.warn(
          "domain_misfit",
          "The outcome model of "
              + Words.quote(target.name())
              + " mispredicts the sample in the domains "
              + Words.list(misfit)
              + ", so their estimates are biased and their intervals do not cover. Add the `strata`"
              + " variables to `outcome`, or add `selection` for a doubly robust estimate.");
    }
  }
}
