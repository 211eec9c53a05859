package org.nonprobj.internal.estimate;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Problem;

/** The rows with a weight that each domain has in the two samples. */
record DomainSizes(Problem problem, Domains domains, int[] sample, int[] reference) {

  private static final int FEW_ROWS = 30;

  static DomainSizes of(Problem problem, Domains domains) {
    int count = domains.labels().size();
    if (count > Domains.MOST) {
      throw new BadInputException(
          "`strata` gives "
              + count
              + " domains, and the limit is "
              + Domains.MOST
              + ". Group by a categorical column.");
    }
    int[] referenceCodes = domains.referenceCodes();
    return new DomainSizes(
        problem,
        domains,
        tally(domains.sampleCodes(), problem.caseWeights(), count),
        referenceCodes == null
            ? new int[count]
            : tally(referenceCodes, problem.reference().weights(), count));
  }

  private static int[] tally(int[] codes, double[] weights, int count) {
    int[] sizes = new int[count];
    for (int i = 0; i < codes.length; i++) {
      if (codes[i] >= 0 && weights[i] != 0) {
        sizes[codes[i]]++;
      }
    }
    return sizes;
  }

  /** Returns the domain's rows in the smaller of the samples that the estimator averages over. */
  int usable(int code) {
    return Math.min(
        problem.selection() == null ? Integer.MAX_VALUE : sample[code],
        problem.outcomes().isEmpty() ? Integer.MAX_VALUE : reference[code]);
  }

  void warn(Run run) {
    warn(
        code -> usable(code) == 0,
        "empty_domains",
        "have no rows in a sample that the estimator averages over, so they have no estimate. Merge"
            + " them with others.",
        run);
    warn(
        code -> usable(code) > 0 && usable(code) < FEW_ROWS,
        "small_domains",
        "rest on fewer than "
            + FEW_ROWS
            + " rows, so their intervals are too short. Merge them with others.",
        run);
    warn(
        code -> usable(code) > 0 && sample[code] == 0,
        "unsampled_domains",
        "have no rows in the non-probability sample, so their estimates rest on the model alone.",
        run);
  }

  private void warn(IntPredicate applies, String code, String text, Run run) {
    List<String> labels =
        IntStream.range(0, sample.length).filter(applies).mapToObj(domains.labels()::get).toList();
    if (!labels.isEmpty()) {
      run.warn(code, "The domains " + Words.list(labels) + " " + text);
    }
  }
}
