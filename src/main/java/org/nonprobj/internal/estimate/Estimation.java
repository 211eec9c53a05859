package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Progress;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Variances;
import org.nonprobj.internal.problem.Weighting;

/**
 * The values and variances of some series, by the method that the plan asks for, and any of their
 * covariances on demand.
 */
final class Estimation {
  /** Up to this many estimates, all their covariances cost little more than their variances. */
  static final int FEW = 500;

  /** Covariances of more targets and levels than this cost much more, even in one domain. */
  private static final int FEW_TARGETS = 32;

  private static final int MOST_IN_A_PASS = 50_000;
  private static final int MOST_REMEMBERED = 1 << 22;
  private static final int MOST_KEPT = 16;

  /**
   * Up to this many domains of a breakdown, covariances cost as little, and crosstabs need them.
   */
  private static final int FEW_DOMAINS = 12;

  private final Problem problem;
  private final Estimator estimator;
  private final long seed;
  private final Map<Series, double[]> values = new LinkedHashMap<>();
  private final @Nullable Bootstrap bootstrap;

  /** Where each series' variances are. */
  private final Map<Series, Found> own = new HashMap<>();

  /** Covariances that were asked for later, the latest first. */
  private final Deque<Found> later = new ArrayDeque<>();

  /** One estimate. */
  record Cell(Series series, int domain) {}

  /** Some variances or covariances, with the position of each estimate among them. */
  private record Found(Map<Cell, Integer> positions, Variances variances) {
    Found(List<Cell> cells, Variances variances) {
      this(
          IntStream.range(0, cells.size()).boxed().collect(Collectors.toMap(cells::get, q -> q)),
          variances);
    }

    boolean holds(List<Cell> cells) {
      return variances.batch().full() && positions.keySet().containsAll(cells);
    }

    Variance get(Cell a, Cell b) {
      int first = Objects.requireNonNull(positions.get(a));
      int second = Objects.requireNonNull(positions.get(b));
      // Where the true variance is zero, rounding may leave it a little below.
      double least = first == second ? 0 : Double.NEGATIVE_INFINITY;
      ToDoubleFunction<double[][]> entry =
          matrix -> Math.max(least, variances.batch().get(matrix, first, second));
      return new Variance(
          entry.applyAsDouble(variances.total()),
          entry.applyAsDouble(variances.survey()),
          entry.applyAsDouble(variances.sample()));
    }
  }

  /** Estimates the batches; by the bootstrap when there is a plan of resamples. */
  Estimation(
      Problem problem,
      Estimator estimator,
      List<Batch> batches,
      @Nullable Resampling resampling,
      Run run) {
    this.problem = problem;
    this.estimator = estimator;
    seed = run.seed();
    List<Series> series = batches.stream().flatMap(batch -> batch.series().stream()).toList();
    List<double[]> found = estimator.estimates(series, run);
    series.forEach(each -> values.put(each, found.get(values.size())));
    bootstrap =
        resampling == null ? null : new Bootstrap(problem, estimator, resampling, values, run);
    for (Found each : problem.plan().se() ? inPasses(batches, run) : List.<Found>of()) {
      each.variances.batch().series().forEach(one -> own.put(one, each));
    }
  }

  private List<Found> inPasses(List<Batch> batches, Run run) {
    // A pass over few rows takes one thread, so many short passes share the threads instead.
    boolean apart =
        problem.sample().inMemory()
            && !Run.splits(problem.rows())
            && problem.outcomes().isEmpty()
            && bootstrap == null;
    List<List<Batch>> passes = new ArrayList<>();
    for (int start = 0, end = 0; start < batches.size(); start = end) {
      for (int size = 0; end < batches.size() && size < (apart ? FEW : MOST_IN_A_PASS); end++) {
        size += batches.get(end).size();
      }
      passes.add(batches.subList(start, end));
    }
    if (!apart) {
      return passes.stream().flatMap(pass -> whole(pass, run).stream()).toList();
    }
    List<List<Found>> found = new ArrayList<>(Collections.nCopies(passes.size(), List.of()));
    run.forEach(passes.size(), k -> found.set(k, whole(passes.get(k), run)));
    return found.stream().flatMap(List::stream).toList();
  }

  /**
   * Estimates each target's weighted mean in a breakdown of so many domains, or with -1 overall.
   */
  static Estimation weighted(
      Problem problem,
      Weighting weighting,
      int breakdown,
      int domains,
      @Nullable Resampling resampling,
      Run run) {
    List<Series> means =
        IntStream.range(0, problem.targets().size())
            .mapToObj(t -> new Series(t, breakdown, domains, Series.Divisor.HAJEK))
            .toList();
    Estimator estimator = Estimators.weighted(problem, weighting);
    return new Estimation(problem, estimator, List.of(new Batch(means, false)), resampling, run);
  }

  /** Returns the batches of some series of each target: one with covariances, if they are few. */
  static List<Batch> batches(Problem problem, IntFunction<List<Series>> ofTarget) {
    int targets = problem.targets().size();
    BiFunction<Integer, Integer, List<Series>> series =
        (from, to) -> IntStream.range(from, to).mapToObj(ofTarget).flatMap(List::stream).toList();
    Batch all = new Batch(series.apply(0, targets), true);
    if (all.size() == 0 || (all.size() <= FEW && targets <= FEW_TARGETS)) {
      return all.size() == 0 ? List.of() : List.of(all);
    }
    Predicate<Series> lettered =
        each ->
            !each.overall() && each.size() <= FEW_DOMAINS && each.divisor() != Series.Divisor.TOTAL;
    if (problem.outcomes().isEmpty() && all.series().stream().anyMatch(lettered)) {
      return all.series().stream()
          .map(each -> new Batch(List.of(each), lettered.test(each)))
          .toList();
    }
    return IntStream.iterate(0, t -> t < targets, t -> t + problem.targets().get(t).span())
        .mapToObj(t -> new Batch(series.apply(t, t + problem.targets().get(t).span()), false))
        .toList();
  }

  private static List<Cell> cells(Batch batch) {
    return batch.series().stream()
        .flatMap(series -> IntStream.range(0, series.size()).mapToObj(g -> new Cell(series, g)))
        .toList();
  }

  private List<Found> whole(List<Batch> batches, Run run) {
    List<Variances> variances =
        bootstrap == null
            ? estimator.variances(batches, run)
            : batches.stream().map(batch -> replicated(batch, cells(batch), run)).toList();
    return variances.stream().map(each -> new Found(cells(each.batch()), each)).toList();
  }

  private Variances replicated(Batch batch, List<Cell> cells, Run run) {
    return Objects.requireNonNull(bootstrap)
        .variances(batch, q -> cells.get(q).series, q -> cells.get(q).domain, run);
  }

  Problem problem() {
    return problem;
  }

  Estimator estimator() {
    return estimator;
  }

  /** Returns null under any other variance. */
  @Nullable Bootstrap bootstrap() {
    return bootstrap;
  }

  double value(Cell cell) {
    return Objects.requireNonNull(values.get(cell.series))[cell.domain];
  }

  Variance variance(Cell cell) {
    return own.isEmpty()
        ? Variance.UNKNOWN
        : Objects.requireNonNull(own.get(cell.series)).get(cell, cell);
  }

  /** Says whether the covariances of these estimates came with their variances. */
  boolean knows(List<Cell> cells) {
    return own.isEmpty()
        || cells.isEmpty()
        || Objects.requireNonNull(own.get(cells.get(0).series)).holds(cells);
  }

  /** Returns the covariance of any two of these estimates, from one more pass if need be. */
  synchronized BiFunction<Cell, Cell, Variance> covariances(List<Cell> cells) {
    if (knows(cells)) {
      return (a, b) ->
          own.isEmpty() ? Variance.UNKNOWN : Objects.requireNonNull(own.get(a.series)).get(a, b);
    }
    for (Found found : later) {
      if (found.holds(cells)) {
        return found::get;
      }
    }
    // The fit has raised its warnings already, and the same seed gives the same resamples.
    Run run = new Run(problem.plan().inference().cores(), seed, Progress.NONE);
    Batch whole = new Batch(cells.stream().map(Cell::series).distinct().toList(), true);
    Found found =
        whole.size() <= FEW ? whole(List.of(whole), run).get(0) : narrowed(whole, cells, run);
    while (later.size() >= MOST_KEPT
        || later.stream().mapToDouble(each -> Math.pow(each.positions.size(), 2)).sum()
            > MOST_REMEMBERED) {
      later.removeLast();
    }
    later.addFirst(found);
    return found::get;
  }

  /** Computes the covariances on a problem that has the wanted domains alone. */
  private Found narrowed(Batch whole, List<Cell> wanted, Run run) {
    int[][] kept = new int[problem.breakdowns().size()][];
    for (int b = 0; b < kept.length; b++) {
      int breakdown = b;
      Stream<Cell> inside = wanted.stream().filter(cell -> cell.series.breakdown() == breakdown);
      kept[b] = inside.mapToInt(Cell::domain).distinct().sorted().toArray();
    }
    List<Series> fewer = new ArrayList<>();
    List<Cell> cells = new ArrayList<>();
    for (Series series : whole.series()) {
      int[] domains = series.overall() ? new int[] {0} : kept[series.breakdown()];
      fewer.add(new Series(series.target(), series.breakdown(), domains.length, series.divisor()));
      Arrays.stream(domains).forEach(g -> cells.add(new Cell(series, g)));
    }
    Batch batch = new Batch(fewer, true);
    if (batch.size() > Results.MOST_COVARYING) {
      throw badInput(
          "These covariances take a matrix of %s estimates, and the limit is %s. Ask for fewer at a"
              + " time.",
          batch.size(), Results.MOST_COVARYING);
    }
    if (bootstrap != null) {
      return new Found(cells, replicated(batch, cells, run));
    }
    Problem narrow = problem.withDomains(kept, run);
    Estimator regrouped = estimator.regrouped(narrow).orElseGet(() -> Estimators.fit(narrow, run));
    return new Found(cells, regrouped.variances(List.of(batch), run).get(0));
  }
}
