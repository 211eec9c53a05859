package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;
import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;
import org.nonprobj.Holdout;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Term;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.problem.Auxiliary;
import org.nonprobj.internal.problem.ColumnMeans;
import org.nonprobj.internal.problem.Groups;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Weighting;
import org.nonprobj.internal.raking.Raking;

/**
 * Total error: how far raking misses variables that it was not told about, in units of their
 * residual spread, is taken as a measure of how far it misses the targets.
 *
 * @param holdouts each column of the variables that count
 * @param biases the likely size of each target's bias
 * @param critical the multiple of it that an interval reaches
 */
record HeldOut(List<Holdout> holdouts, double[] biases, double critical) {

  private static final int LEAST_VARIABLES = 3;

  /** A residual with under this share of the variance is rounding. */
  private static final double DETERMINED = 1e-9;

  private static final List<Double> NO_BOUNDS = List.of(0.0, Double.POSITIVE_INFINITY);

  /** Refuses a problem that cannot have total error, unless that is only wanted where it can be. */
  static boolean possible(Problem problem, Run run) {
    return problem.plan().has(Choice.TOTAL_ERROR)
        && run.warnings().stream().noneMatch(warning -> warning.code().equals("no_total_error"))
        && attempt(problem, () -> checked(problem), run).isPresent();
  }

  private static Problem checked(Problem problem) {
    Plan plan = problem.plan();
    if (!plan.se() || !problem.sample().inMemory() || problem.targets().isEmpty()) {
      throw badInput("Total error needs a target, its standard error, and a sample in memory.");
    }
    if (problem.groups() == null) {
      checkCount(problem, problem.fitted().auxiliaries().stream().map(Auxiliary::name).toList());
    }
    return problem;
  }

  static Optional<HeldOut> of(Problem problem, Run run) {
    Groups groups = problem.groups();
    Run aside = run.aside();
    Supplier<Measure> measure =
        () ->
            groups == null
                ? measure(problem, aside)
                : Measure.pooled(
                    groups, groups.map((group, own) -> measure(group.in(problem), own), aside));
    return attempt(problem, measure, run).map(found -> found.applied(problem));
  }

  /**
   * What holding out so many variables showed.
   *
   * @param squared δ², which may be negative
   * @param spreads of each target's residual; zero where it has none
   */
  private record Measure(List<Holdout> holdouts, int variables, double squared, double[] spreads) {
    /** Averages the squares over the groups, each spread over those that have it. */
    static Measure pooled(Groups groups, List<Measure> each) {
      List<Holdout> holdouts = new ArrayList<>();
      for (int g = 0; g < each.size(); g++) {
        for (Holdout h : each.get(g).holdouts) {
          String variable = groups.naming(groups.all().get(g), h.variable());
          holdouts.add(
              new Holdout(variable, h.level(), h.estimate(), h.truth(), h.se(), h.spread()));
        }
      }
      IntToDoubleFunction spread =
          t ->
              Math.sqrt(
                  each.stream()
                      .mapToDouble(own -> Math.pow(own.spreads[t], 2))
                      .filter(square -> square > 0)
                      .average()
                      .orElse(0));
      return new Measure(
          holdouts,
          each.stream().mapToInt(Measure::variables).min().orElseThrow(),
          each.stream().mapToDouble(Measure::squared).average().orElseThrow(),
          Vectors.of(each.get(0).spreads.length, spread));
    }

    HeldOut applied(Problem problem) {
      double tail = problem.plan().inference().alpha() / 2;
      return new HeldOut(
          holdouts,
          Vectors.scaled(spreads, Math.sqrt(Math.max(0, squared))),
          TDistribution.of(variables).inverseSurvivalProbability(tail));
    }
  }

  /** Returns a mean with its total error, and any other row as it is. */
  Row widened(Row row, Intervals intervals) {
    if (!row.key().estimand().equals(Results.MEAN)) {
      return row;
    }
    double bias = biases[Objects.requireNonNull(row.cell()).series().target()];
    double margin =
        Math.hypot(intervals.critical(row.variance()) * row.variance().se(), critical * bias);
    DoubleUnaryOperator cut =
        row.support().share() ? bound -> Math.min(1, Math.max(0, bound)) : bound -> bound;
    Bounds bounds =
        new Bounds(
            cut.applyAsDouble(row.value() - margin), cut.applyAsDouble(row.value() + margin));
    return row.with(new Row.Bias(bias, bounds));
  }

  private static <T> Optional<T> attempt(Problem problem, Supplier<T> work, Run run) {
    try {
      return Optional.of(work.get());
    } catch (BadInputException | EstimationException e) {
      if (problem.plan().has(Choice.TOTAL_ERROR_REQUIRED)) {
        throw e;
      }
      if (!problem.targets().isEmpty()) {
        run.warn(
            "no_total_error", "The intervals count sampling error alone. %s", Faults.messageOf(e));
      }
      return Optional.empty();
    }
  }

  private static void checkCount(Problem problem, List<String> names) {
    if (names.size() < LEAST_VARIABLES) {
      throw badInput(
          "`total_error` needs at least %s variables to hold out that the others do not determine,"
              + " and has %s. Add %s",
          LEAST_VARIABLES,
          names.isEmpty() ? "none" : Words.list(names),
          problem.plan().inference().benchmarks().isEmpty()
              ? Message.of("covariates, or give `benchmarks`.")
              : Message.of("more to `benchmarks`."));
    }
  }

  private static Measure measure(Problem given, Run run) {
    Problem problem = given.withReference(given.reference().unbounded(given.tally(run).size()));
    Covariates x = Raking.covariates(problem, problem.models().subList(0, 1), run);
    ColumnMeans goals = ColumnMeans.of(problem.union(), problem.reference());
    Weighting onAll = rake(problem, x, goals, "on all the covariates", run);
    List<Auxiliary> variables = problem.fitted().auxiliaries();
    List<List<Holdout>> found = new ArrayList<>(Collections.nCopies(variables.size(), List.of()));
    run.forEach(
        "Held-out variables",
        variables.size(),
        v -> {
          Auxiliary variable = variables.get(v);
          Run own = run.child("held out", v);
          List<String> others = new ArrayList<>(x.names());
          others.removeAll(variable.columns());
          Covariates rest = x.keep(others);
          String without = "without " + Words.quote(variable.name());
          Weighting raking =
              variable.columns().isEmpty() ? onAll : rake(problem, rest, goals, without, own);
          found.set(v, holdOut(problem, variable, rest, raking, own));
        });
    found.removeIf(List::isEmpty);
    checkCount(problem, found.stream().map(columns -> columns.get(0).variable()).toList());
    double squared = found.stream().mapToDouble(HeldOut::squaredDefect).average().orElseThrow();
    return new Measure(
        found.stream().flatMap(List::stream).toList(),
        found.size(),
        squared,
        spreads(problem, x, onAll, run));
  }

  private static double squaredDefect(List<Holdout> columns) {
    ToDoubleFunction<Holdout> own =
        h -> (Math.pow(h.estimate() - h.truth(), 2) - h.se() * h.se()) / (h.spread() * h.spread());
    return columns.stream().mapToDouble(own).average().orElseThrow();
  }

  private static Weighting rake(
      Problem problem, Covariates x, ColumnMeans goals, String which, Run run) {
    try {
      return Raking.fit(problem, x, goals, NO_BOUNDS, null, run);
    } catch (BadInputException | EstimationException e) {
      throw estimationError(
          "`total_error` rakes %s, and that fails. %s", which, Faults.messageOf(e));
    }
  }

  /** Estimates a variable's columns, and returns those that the covariates do not determine. */
  private static List<Holdout> holdOut(
      Problem problem, Auxiliary variable, Covariates rest, Weighting raking, Run run) {
    ModelMatrix own = variable.own().sample();
    int count = own.columns();
    List<Target> targets = new ArrayList<>();
    IntStream.range(0, count)
        .forEach(j -> targets.add(new Target(own.names().get(j), own.column(j))));
    Problem held = problem.withTargets(targets);
    Estimation estimated = Estimation.weighted(held, raking, -1, 1, null, run);
    Reference reference = problem.reference();
    ColumnMeans truth = ColumnMeans.of(variable.own(), reference);
    double[] ofTruth =
        reference.variances(
            count,
            j -> {
              double[] t = new double[reference.surveyRows()];
              truth.addInfluence(Vectors.of(count, k -> k == j ? 1 : 0), t);
              return t;
            },
            run);
    double[] spreads = spreads(held, rest, raking, run);
    List<Holdout> columns = new ArrayList<>();
    for (Term term : variable.own().terms()) {
      for (int level = 0; level < term.columns().length; level++) {
        int j = term.columns()[level];
        if (j >= 0 && spreads[j] > 0 && Double.isFinite(truth.values()[j])) {
          Estimation.Cell cell = new Estimation.Cell(new Series(j, -1, 1, Series.Divisor.HAJEK), 0);
          double se = Math.sqrt(estimated.variance(cell).total() + ofTruth[j]);
          double value = estimated.value(cell);
          columns.add(
              new Holdout(
                  variable.name(), term.level(level), value, truth.values()[j], se, spreads[j]));
        }
      }
    }
    return columns;
  }

  /** Returns the root mean square of each target's residual on the columns, under the weights. */
  private static double[] spreads(Problem problem, Covariates x, Weighting weighting, Run run) {
    double[] all = problem.sample().collect(weighting.finalWeights(), run);
    Map<BitSet, Cholesky> grams = new HashMap<>();
    double[] spreads = new double[problem.targets().size()];
    for (int t = 0; t < spreads.length; t++) {
      double[] y = problem.targets().get(t).values();
      double[] w = Vectors.whereKnown(all, y);
      double size = Vectors.sum(w);
      double mean = Vectors.dot(w, Vectors.whereKnown(y, y)) / size;
      double[] centred = Vectors.whereKnown(Vectors.of(y.length, i -> y[i] - mean), y);
      double[] weighted = Vectors.times(w, centred);
      BitSet missing = new BitSet();
      IntStream.range(0, y.length).filter(i -> Double.isNaN(y[i])).forEach(missing::set);
      Cholesky gram = grams.computeIfAbsent(missing, rows -> Cholesky.of(x.sample().gram(w, run)));
      double[] products = x.sample().total(weighted, run);
      double squares = Vectors.dot(weighted, centred);
      double left = squares - Vectors.dot(products, gram.solve(products));
      boolean varies = left > DETERMINED * squares && squares > 1e-24 * size * mean * mean;
      spreads[t] = varies ? Math.sqrt(left / size) : 0;
    }
    return spreads;
  }
}
