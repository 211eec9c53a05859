package org.nonprobj.study;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;
import org.nonprobj.Progress;
import org.nonprobj.internal.numeric.Run;

/**
 * A kind of population, and the cells that are run on each one drawn.
 *
 * @param runs how many populations the full study draws
 */
record Experiment<P>(String id, int runs, LongFunction<P> population, List<Cell<P>> cells) {
  /**
   * An estimator with its options, which gives one interval on a population, or one for each area.
   */
  record Cell<P>(
      String estimator,
      String target,
      String options,
      String variance,
      BiFunction<P, Long, List<Outcome>> outcomes) {
    static <P> Cell<P> of(
        String estimator, String target, String options, Function<P, Outcome> outcome) {
      return new Cell<>(
          estimator,
          target,
          options,
          "analytic",
          (population, seed) -> List.of(outcome.apply(population)));
    }
  }

  /** A cell's outcomes, without the runs whose fit failed. */
  record Summary(Cell<?> cell, int failed, List<Outcome> outcomes) {
    double mean(ToDoubleFunction<Outcome> value) {
      return outcomes.stream().mapToDouble(value).average().orElse(Double.NaN);
    }

    double percent(Predicate<Outcome> holds) {
      return mean(outcome -> holds.test(outcome) ? 100 : 0);
    }

    double deviation() {
      double bias = mean(Outcome::error);
      return Math.sqrt(mean(o -> Math.pow(o.error() - bias, 2)));
    }

    double keptActive() {
      return percent(
          o ->
              o.selections().stream()
                  .allMatch(s -> s.kept().containsAll(List.of("x1", "x2", "x3", "x4"))));
    }
  }

  Experiment<P> only(String estimators) {
    return new Experiment<>(
        id,
        runs,
        population,
        cells.stream().filter(cell -> cell.estimator.matches(estimators)).toList());
  }

  List<Summary> run(int count) {
    List<List<List<Outcome>>> byRun = new ArrayList<>(Collections.nCopies(count, List.of()));
    Run threads = new Run(Runtime.getRuntime().availableProcessors(), 2024, Progress.NONE);
    threads.forEach(
        count,
        r -> {
          long seed = threads.random(id, r).nextLong();
          P drawn = population.apply(seed);
          byRun.set(r, cells.stream().map(cell -> attempt(cell, drawn, seed)).toList());
        });
    return IntStream.range(0, cells.size())
        .mapToObj(
            c ->
                new Summary(
                    cells.get(c),
                    (int) byRun.stream().filter(run -> run.get(c).isEmpty()).count(),
                    byRun.stream().flatMap(run -> run.get(c).stream()).toList()))
        .toList();
  }

  private List<Outcome> attempt(Cell<P> cell, P drawn, long seed) {
    try {
      return cell.outcomes.apply(drawn, seed);
    } catch (EstimationException | BadInputException e) {
      return List.of();
    }
  }
}
