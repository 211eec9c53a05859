package org.nonprobj.internal.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Problem;

/**
 * The rows with a weight that each domain of one breakdown has in the two samples.
 *
 * @param labels with several breakdowns, each names its own, as in "region=North"
 */
record DomainSizes(Problem problem, List<String> labels, double[] sample, double[] reference) {
  private static final int FEW_ROWS = 30;

  static DomainSizes of(Problem problem, int breakdown, double[] sample) {
    Domains domains = problem.breakdowns().get(breakdown);
    double[] reference = new double[sample.length];
    if (domains.referenceCodes() != null && problem.reference().design() != null) {
      Grouped.addSums(
          Arrays.stream(problem.reference().weights()).map(d -> d == 0 ? 0 : 1).toArray(),
          domains.referenceCodes(),
          reference,
          0);
    }
    return new DomainSizes(problem, labels(problem, breakdown), sample, reference);
  }

  static List<String> labels(Problem problem, int breakdown) {
    Domains domains = problem.breakdowns().get(breakdown);
    return problem.breakdowns().size() == 1
        ? domains.labels()
        : domains.labels().stream().map(label -> domains.name() + "=" + label).toList();
  }

  /** Returns the domain's rows in the smaller of the samples that the estimator averages over. */
  double usable(int code, double[] answers) {
    // A cell of a census is exact, however few there are.
    double inReference =
        problem.reference().sampled() || reference[code] == 0
            ? reference[code]
            : Double.POSITIVE_INFINITY;
    return Math.min(
        problem.selection() == null ? Double.POSITIVE_INFINITY : answers[code],
        problem.outcomes().isEmpty() ? Double.POSITIVE_INFINITY : inReference);
  }

  /**
   * Warns of thin domains.
   *
   * @param answers each domain's rows that answered, for the target that has fewest
   */
  void warn(double[] answers, Run run) {
    String some = Arrays.equals(answers, sample) ? "" : ", for some targets,";
    warn(
        code -> usable(code, answers) == 0,
        "empty_domains",
        "have"
            + some
            + " no rows in a sample that the estimator averages over, so they have no estimate."
            + " Merge them with others.",
        run);
    warn(
        code -> usable(code, answers) > 0 && usable(code, answers) < FEW_ROWS,
        "small_domains",
        "rest"
            + some
            + " on fewer than "
            + FEW_ROWS
            + " rows, so their intervals are too short. Merge them with others.",
        run);
    warn(
        code -> usable(code, answers) > 0 && answers[code] == 0,
        "unsampled_domains",
        "have"
            + some
            + " no rows in the non-probability sample, so their estimates rest on the model alone.",
        run);
  }

  private void warn(IntPredicate applies, String code, String text, Run run) {
    List<String> found =
        IntStream.range(0, sample.length).filter(applies).mapToObj(labels::get).toList();
    if (!found.isEmpty()) {
      run.warn(code, "The domains %s %s", found, text);
    }
  }
}
