package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Tally;
import org.nonprobj.internal.problem.Weighting;

/** The domains' names, and the rows of both samples behind each target in each of them. */
final class Supports {
  private static final int FEW_ROWS = 30;

  private final Problem problem;
  private final Tally tally;
  private final Map<Series, Bases> bases;
  private final double meanWeight;
  private final List<List<Row.Domain>> domains = new ArrayList<>();
  private final Map<List<Integer>, double[]> referenceRows = new HashMap<>();

  /** Counts the rows in one pass. */
  Supports(Problem problem, @Nullable Weighting weighting, Run run) {
    this.problem = problem;
    tally = problem.tally(run);
    List<Series> totals = new ArrayList<>();
    IntStream.range(0, problem.targets().size())
        .forEach(t -> totals.addAll(problem.series(t, true)));
    bases = Bases.of(problem, totals, weighting, run);
    meanWeight =
        weighting == null || totals.isEmpty()
            ? Double.NaN
            : Objects.requireNonNull(bases.get(totals.get(0))).everyone()[0] / tally.units();
    for (Domains each : problem.breakdowns()) {
      String prefix = problem.breakdowns().size() == 1 ? "" : each.name() + "=";
      domains.add(
          each.labels().stream()
              .map(level -> new Row.Domain(each.name(), level, prefix + level))
              .toList());
    }
  }

  /** Returns the survey's rows in each domain of a series, inside its target's base. */
  private double[] referenceRows(Series series) {
    int target = problem.targets().get(series.target()).base() == null ? -1 : series.target();
    return referenceRows.computeIfAbsent(
        List.of(target, series.breakdown()),
        unused -> {
          double[] rows = new double[series.size()];
          int[] codes = problem.referenceCodes(series);
          if (codes != null && problem.reference().design() != null) {
            double[] d = problem.reference().weights();
            Grouped.addSums(Vectors.of(d.length, i -> d[i] == 0 ? 0 : 1), codes, rows, 0);
          }
          return rows;
        });
  }

  /** Returns one of a series' domains, or null for the whole population. */
  Row.@Nullable Domain domain(Series series, int g) {
    return series.overall() ? null : domains.get(series.breakdown()).get(g);
  }

  Row.Support of(Series series, int g) {
    Series total =
        new Series(series.target(), series.breakdown(), series.size(), Series.Divisor.TOTAL);
    Bases own = Objects.requireNonNull(bases.get(total));
    return new Row.Support(
        own.rows()[g],
        own.answers()[g],
        own.answered()[g] / meanWeight,
        own.effective()[g],
        own.naive()[g],
        tally.share(series.target()),
        series.overall() ? 0 : referenceRows(series)[g]);
  }

  /** Returns a domain's rows in the smaller of the samples that the estimator averages over. */
  double usable(Row.Support support) {
    // A cell of a census is exact, however few there are.
    boolean counts =
        !problem.outcomes().isEmpty()
            && (problem.reference().sampled() || support.referenceRows() == 0);
    return Math.min(
        problem.selection() == null ? Double.POSITIVE_INFINITY : support.answers(),
        counts ? support.referenceRows() : Double.POSITIVE_INFINITY);
  }

  /** Warns of thin domains, by the target that has the fewest answers in each. */
  void warn(Run run) {
    for (int b = 0; b < domains.size(); b++) {
      Map<String, Row.Support> fewest = new LinkedHashMap<>();
      for (int t = 0; t < problem.targets().size(); t++) {
        Series series = problem.series(t, true).get(b + 1);
        for (int g = 0; g < series.size(); g++) {
          fewest.merge(
              domains.get(b).get(g).label(),
              of(series, g),
              BinaryOperator.minBy(Comparator.comparingDouble(Row.Support::answers)));
        }
      }
      String some = tally.gappy().isEmpty() ? "" : ", for some targets,";
      List<String> empty = labels(fewest, s -> usable(s) == 0);
      if (!empty.isEmpty()) {
        run.warn(
            "empty_domains",
            "The domains %s have%s no rows in a sample that the estimator averages over, so they"
                + " have no estimate. Merge them with others.",
            empty,
            some);
      }
      List<String> small = labels(fewest, s -> usable(s) > 0 && usable(s) < FEW_ROWS);
      if (!small.isEmpty()) {
        run.warn(
            "small_domains",
            "The domains %s rest%s on fewer than %s rows, so their intervals are too short. Merge"
                + " them with others.",
            small,
            some,
            FEW_ROWS);
      }
      List<String> unsampled = labels(fewest, s -> usable(s) > 0 && s.answers() == 0);
      if (!unsampled.isEmpty()) {
        run.warn(
            "unsampled_domains",
            "The domains %s have%s no rows in the non-probability sample, so their estimates rest"
                + " on the model alone.",
            unsampled,
            some);
      }
    }
  }

  private static List<String> labels(Map<String, Row.Support> all, Predicate<Row.Support> test) {
    return all.keySet().stream().filter(label -> test.test(all.get(label))).toList();
  }
}
