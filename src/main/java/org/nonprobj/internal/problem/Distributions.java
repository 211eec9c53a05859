package org.nonprobj.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Distribution;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Term;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** Each covariate's distribution in the sample and in the population, among those who answered. */
public final class Distributions {
  /** A random intercept with more levels than this is one of areas, not a covariate to compare. */
  private static final int MOST_GROUPS = 25;

  private Distributions() {}

  /** Lists every level of every term; without a weighting, the weighted figures are NaN. */
  public static List<Distribution> of(Problem problem, @Nullable Weighting weighting, Run run) {
    Model model = problem.union();
    double[] d = problem.reference().weights();
    double[] reference =
        Vectors.scaled(Passes.transposeTimes(model.reference(), d, run), 1 / Vectors.sum(d));
    return of(
        problem,
        means(problem, Kernel.WEIGHTS, run),
        weighting == null
            ? Vectors.filled(reference.length, Double.NaN)
            : means(problem, weighting.finalWeights(), run),
        reference,
        weighting,
        run);
  }

  /** Does the same from each column's mean over all rows, gaps included. */
  public static List<Distribution> of(
      Problem problem,
      double[] sample,
      double[] weighted,
      double[] reference,
      @Nullable Weighting weighting,
      Run run) {
    double[] before = answered(problem, sample, Kernel.WEIGHTS, run);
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
    problem.outcomes().stream()
        .flatMap(model -> model.groups().stream())
        .filter(group -> !group.name().contains(":"))
        .forEach(
            group -> {
              double[] own = shares(group, group.sampleCodes(), problem.caseWeights());
              double[] known =
                  shares(
                      group,
                      Objects.requireNonNull(group.referenceCodes()),
                      problem.reference().weights());
              for (int level = 0; level < own.length && own.length <= MOST_GROUPS; level++) {
                rows.add(
                    new Distribution(
                        group.name(),
                        group.labels().get(level),
                        own[level],
                        Double.NaN,
                        known[level]));
              }
            });
    return rows;
  }

  private static double[] shares(Domains group, int[] codes, double[] weights) {
    double[] sums = new double[group.labels().size()];
    Grouped.addSums(weights, codes, sums, 0);
    return Vectors.scaled(sums, 1 / Vectors.sum(sums));
  }

  /** Returns the mean of each of the models' columns under some weights. */
  public static double[] means(Problem problem, Kernel<double[]> weights, Run run) {
    Kernel<ModelMatrix> columns = problem.columns(problem.models());
    double[] sums =
        problem
            .sample()
            .sum(
                (block, own) -> {
                  double[] w = weights.on(block, own);
                  return Vectors.concat(
                      List.of(
                          Passes.transposeTimes(columns.on(block, own), w, own),
                          new double[] {Vectors.sum(w)}));
                },
                run);
    return Vectors.scaled(Arrays.copyOf(sums, sums.length - 1), 1 / sums[sums.length - 1]);
  }

  private static double[] answered(
      Problem problem, double[] means, Kernel<double[]> weights, Run run) {
    Gaps gaps = problem.gaps();
    if (gaps == null) {
      return means;
    }
    double[] lacking =
        gaps.shares(problem.union().sample().names(), problem.sample(), weights, run);
    return IntStream.range(0, means.length)
        .mapToDouble(j -> (means[j] - lacking[j] * gaps.means().values()[j]) / (1 - lacking[j]))
        .toArray();
  }
}
