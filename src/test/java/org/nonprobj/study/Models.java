package org.nonprobj.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nonprobj.ControlInf;
import org.nonprobj.Family;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.study.Experiment.Cell;

/** Populations for multilevel models and for learners. */
record Models(Units units, Table sample, SurveyDesign reference) {
  private static final ControlInf CONTROL = ControlInf.defaults().withCores(1);
  private static final int AREAS = 40;
  private static final int UNSAMPLED = 5;
  private static final int NEIGHBOURS = 5;

  /** 40 areas of 1,000, of which five have no sample and the others about 15 to 110 rows. */
  static Experiment<Models> areas() {
    List<Cell<Models>> cells = new ArrayList<>();
    for (String target : List.of("y", "bin", "count")) {
      for (boolean sampled : new boolean[] {true, false}) {
        cells.add(
            new Cell<>(
                "MRP",
                target,
                sampled ? "sampled areas" : "unsampled areas",
                "analytic",
                (population, seed) -> population.areas(target, sampled)));
      }
    }
    return new Experiment<>("areas", 1000, Models::ofAreas, cells);
  }

  private static Models ofAreas(long seed) {
    Units units = new Units(1000 * AREAS, seed);
    double[] effect =
        DoubleStream.generate(() -> 0.3 * units.random.nextGaussian()).limit(AREAS).toArray();
    double[] area = units.add("area", i -> i % AREAS);
    double[] x = units.add("x", i -> units.random.nextInt(4));
    IntToDoubleFunction eta = i -> 0.3 * x[i] - 0.4 + effect[i % AREAS];
    units.add("y", i -> eta.applyAsDouble(i) + units.random.nextGaussian());
    units.add("bin", i -> units.coin(eta.applyAsDouble(i)));
    units.add("count", i -> Population.poisson(Math.exp(eta.applyAsDouble(i)), units.random));
    double[] counts = new double[4 * AREAS];
    IntStream.range(0, units.size).forEach(i -> counts[4 * (i % AREAS) + (int) x[i]]++);
    Table census =
        Table.builder()
            .numeric("area", IntStream.range(0, counts.length).mapToDouble(c -> c / 4).toArray())
            .numeric("x", IntStream.range(0, counts.length).mapToDouble(c -> c % 4).toArray())
            .numeric("n", counts)
            .build();
    return new Models(
        units,
        units.sample(
            i ->
                area[i] < UNSAMPLED
                    ? Double.NEGATIVE_INFINITY
                    : -5.1 + 0.06 * area[i] + 0.4 * x[i]),
        SurveyDesign.census(census, "n"));
  }

  private List<Outcome> areas(String target, boolean sampled) {
    NonprobResult fit =
        Nonprob.data(sample)
            .outcome(target + " ~ x + (1 | area)")
            .strata("~ area")
            .svydesign(reference)
            .familyOutcome(
                Map.of("y", Family.GAUSSIAN, "bin", Family.BINOMIAL, "count", Family.POISSON)
                    .get(target))
            .controlInference(CONTROL)
            .fit();
    double[] truths = new double[AREAS];
    double[] values = units.column(target);
    IntStream.range(0, units.size).forEach(i -> truths[i % AREAS] += values[i] / 1000);
    return fit.domains().stream()
        .filter(area -> area.nonprobSize() > 0 == sampled)
        .map(area -> Outcome.of(fit, area.estimate(), truths[Integer.parseInt(area.domain())]))
        .toList();
  }

  /** Both the target and joining bend with x, and both GLMs take it as linear. */
  static Experiment<Models> learner() {
    Function<UnaryOperator<Nonprob>, Function<Models, Outcome>> by =
        model ->
            population -> {
              NonprobResult fit =
                  model
                      .apply(
                          Nonprob.data(population.sample)
                              .selection("~ x")
                              .outcome("y ~ x")
                              .svydesign(population.reference)
                              .controlInference(CONTROL)
                              .seed(1))
                      .fit();
              return Outcome.of(fit, fit.estimate("y"), population.units.mean("y"));
            };
    return new Experiment<>(
        "learner",
        2000,
        Models::bent,
        List.of(
            Cell.of("DR", "y", "both GLMs wrong", by.apply(request -> request)),
            Cell.of(
                "DR",
                "y",
                "both GLMs wrong; nearest-neighbour learner",
                by.apply(request -> request.methodOutcome(Models::neighbours)))));
  }

  private static Models bent(long seed) {
    Units units = new Units(20_000, seed);
    double[] x = units.add("x", i -> units.random.nextDouble(-2, 2));
    units.add("y", i -> x[i] * x[i] + 0.5 * x[i] + units.random.nextGaussian());
    return new Models(
        units, units.sample(i -> -3.3 + 0.3 * x[i] + 0.25 * x[i] * x[i]), units.survey(500));
  }

  /** The mean of the few training rows on either side. */
  private static double[] neighbours(Table x, double[] y, double[] weights, Table newx) {
    double[] values = x.numbers("x");
    int[] order =
        IntStream.range(0, y.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> values[i]))
            .mapToInt(i -> i)
            .toArray();
    double[] sorted = Vectors.gather(values, order);
    double[] targets = Vectors.gather(y, order);
    return Arrays.stream(newx.numbers("x"))
        .map(
            value -> {
              int at = Math.abs(Arrays.binarySearch(sorted, value) + 1);
              return Arrays.stream(
                      targets, Math.max(0, at - NEIGHBOURS), Math.min(y.length, at + NEIGHBOURS))
                  .average()
                  .orElseThrow();
            })
        .toArray();
  }
}
