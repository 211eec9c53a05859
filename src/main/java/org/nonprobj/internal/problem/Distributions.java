package org.nonprobj.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Distribution;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Term;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** Each covariate's distribution in the sample and in the population, among those who answered. */
public final class Distributions {
  /** A random intercept with more levels than this is one of areas, not a covariate to compare. */
  private static final int MOST_GROUPS = 25;

  private Distributions() {}

  /** Lists every level of every term before any weighting, so the weighted figures are NaN. */
  public static List<Distribution> unweighted(Problem problem, Run run) {
    double[] d = problem.reference().weights();
    double[] totals = Passes.transposeTimes(problem.union().reference(), d, run);
    double[] reference = Vectors.scaled(totals, 1 / Vectors.sum(d));
    double[] none = Vectors.filled(reference.length, Double.NaN);
    return of(problem, means(problem, Kernel.CASES, run), none, reference, null, run);
  }

  /** Lists every level of every term, from each column's mean over all rows, gaps included. */
  public static List<Distribution> of(
      Problem problem,
      double[] sample,
      double[] weighted,
      double[] reference,
      @Nullable Weighting weighting,
      Run run) {
    double[] before = answered(problem, sample, Kernel.CASES, run);
    double[] after =
        weighting == null ? weighted : answered(problem, weighted, weighting.finalWeights(), run);
    List<Distribution> rows = new ArrayList<>();
    for (Term term : problem.union().terms()) {
      for (int level : term.distinctLevels()) {
        rows.add(
            new Distribution(
                term.label(),
                term.level(level),
                term.mean(level, before),
                term.mean(level, after),
                term.mean(level, reference)));
      }
    }
    for (Domains group : problem.outcomes().stream().flatMap(m -> m.groups().stream()).toList()) {
      List<String> levels = group.labels();
      if (!group.name().contains(":") && levels.size() <= MOST_GROUPS) {
        double[] own = shares(group, group.sampleCodes(), problem.caseWeights());
        int[] codes = Objects.requireNonNull(group.referenceCodes());
        double[] known = shares(group, codes, problem.reference().weights());
        for (int k = 0; k < own.length; k++) {
          rows.add(new Distribution(group.name(), levels.get(k), own[k], Double.NaN, known[k]));
        }
      }
    }
    return rows;
  }

  private static double[] shares(Domains group, int[] codes, double[] weights) {
    double[] sums = new double[group.labels().size()];
    Grouped.addSums(weights, codes, sums, 0);
    return Vectors.scaled(sums, 1 / Vectors.sum(sums));
  }

  /** Returns the mean of each of the models' columns under some weights. */
  public static double[] means(Problem problem, Kernel<double[]> weights, Run run) {
    return problem.sample().means(problem.columns(problem.models()), weights, run);
  }

  private static double[] answered(
      Problem problem, double[] means, Kernel<double[]> weights, Run run) {
    Gaps gaps = problem.gaps();
    if (gaps == null) {
      return means;
    }
    double[] lacking =
        gaps.shares(problem.union().sample().names(), problem.sample(), weights, run);
    double[] fills = gaps.means().values();
    return Vectors.of(means.length, j -> (means[j] - lacking[j] * fills[j]) / (1 - lacking[j]));
  }
}
