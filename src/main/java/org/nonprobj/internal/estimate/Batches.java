package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Variances;

/**
 * Decides which covariances a fit keeps. Their cost grows with the square of their number, so past
 * the limits they are kept within each variable, then within each level, and then not at all.
 */
public final class Batches {
  /** The most estimates in one matrix. */
  public static final int MOST_ESTIMATES = 500;

  /** The most targets and levels in one matrix of domains or of totals. */
  public static final int MOST_TARGETS = 32;

  /** The rule, for messages. */
  public static final String RULE =
      "Covariances are kept for up to "
          + MOST_ESTIMATES
          + " estimates, and for domains and totals between at most "
          + MOST_TARGETS
          + " targets and levels; past that, those of means within each target or level. Multilevel"
          + " models have none between targets. Fit fewer at a time.";

  private static final int MOST_IN_A_PASS = 50_000;

  private Batches() {}

  /** Returns the batches of all the means and, where N is finite, all the totals. */
  static List<Batch> of(Problem problem) {
    int targets = problem.targets().size();
    List<Batch> batches = new ArrayList<>();
    if (targets == 0) {
      return batches;
    }
    boolean together = fit(problem, targets);
    boolean totals = !problem.reference().infinite();
    if (together) {
      batches.add(new Batch(series(problem, 0, targets, false), true));
      if (totals) {
        batches.add(new Batch(series(problem, 0, targets, true), true));
      }
      return batches;
    }
    boolean overall = targets <= MOST_ESTIMATES;
    if (overall) {
      batches.add(new Batch(IntStream.range(0, targets).mapToObj(problem::mean).toList(), true));
    }
    for (int t = 0; t < targets; t += problem.targets().get(t).span()) {
      int span = problem.targets().get(t).span();
      if (!overall || !problem.breakdowns().isEmpty()) {
        addVariable(problem, t, span, batches);
      }
      if (totals) {
        batches.add(new Batch(series(problem, t, span, true), false));
      }
    }
    return batches;
  }

  private static void addVariable(Problem problem, int first, int span, List<Batch> batches) {
    if (fit(problem, span)) {
      batches.add(new Batch(series(problem, first, span, false), true));
      return;
    }
    batches.add(
        new Batch(IntStream.range(first, first + span).mapToObj(problem::mean).toList(), true));
    IntStream.range(first, first + span)
        .forEach(t -> batches.add(new Batch(problem.series(t, false), fit(problem, 1))));
  }

  private static boolean fit(Problem problem, int targets) {
    return targets <= MOST_TARGETS
        && targets * problem.series(0, false).stream().mapToInt(Series::size).sum()
            <= MOST_ESTIMATES;
  }

  private static List<Series> series(Problem problem, int first, int count, boolean totals) {
    return IntStream.range(first, first + count)
        .mapToObj(t -> problem.series(t, totals))
        .flatMap(List::stream)
        .toList();
  }

  /** Returns the variances of the batches, from passes whose sums stay small. */
  static List<Variances> analytic(Estimator estimator, List<Batch> batches, Run run) {
    List<Variances> variances = new ArrayList<>();
    while (variances.size() < batches.size()) {
      int end = variances.size();
      for (int size = 0; end < batches.size() && size < MOST_IN_A_PASS; end++) {
        size += batches.get(end).size();
      }
      variances.addAll(estimator.variances(batches.subList(variances.size(), end), run));
    }
    return variances;
  }
}
