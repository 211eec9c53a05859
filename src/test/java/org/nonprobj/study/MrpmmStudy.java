package org.nonprobj.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nonprobj.Csv;
import org.nonprobj.Table;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Reruns the simulation of Chen, Haziza and Stubblefield (2021) and prints each cell beside the
 * paper's. The one argument is the number of populations, 2,000 by default as in the paper.
 */
public final class MrpmmStudy {
  private static final int IN_PAPER = 2000;
  private static final double ROUNDING = 0.05;
  // Of 180 cells, chance alone would put about eight outside two standard errors.
  private static final double STANDARD_ERRORS = 3;
  private static final List<String> ESTIMATORS = MrpmmPopulation.ESTIMATORS;
  private static final List<Integer> SIZES = List.of(1000, 500, 200);
  private static final List<Integer> RATES = List.of(70, 50);

  private final Map<Scenario, List<MrpmmPopulation.Outcome>> outcomes = new LinkedHashMap<>();

  record Scenario(String model, int rate, int n) {
    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%s %d%% %4d", model, rate, n);
    }
  }

  /** One figure in percent, with the standard error of its difference from the paper's. */
  record Figure(
      Scenario scenario,
      String measure,
      String estimator,
      double ours,
      double paper,
      double error) {
    boolean agrees() {
      return Math.abs(ours - paper) <= STANDARD_ERRORS * error + ROUNDING;
    }
  }

  MrpmmStudy(int populations) {
    for (String model : List.of("M1", "M2")) {
      IntStream.range(0, populations)
          .parallel()
          .mapToObj(index -> simulate(model, index))
          .toList()
          .forEach(
              run ->
                  run.forEach(
                      (s, outcome) ->
                          outcomes.computeIfAbsent(s, k -> new ArrayList<>()).add(outcome)));
    }
  }

  private static Map<Scenario, MrpmmPopulation.Outcome> simulate(String model, int index) {
    MrpmmPopulation population =
        new MrpmmPopulation(model.equals("M1"), Run.serial(2021).random(model, index).nextLong());
    Map<Scenario, MrpmmPopulation.Outcome> run = new LinkedHashMap<>();
    for (int rate : RATES) {
      SIZES.forEach(n -> run.put(new Scenario(model, rate, n), population.estimate(n, rate)));
    }
    return run;
  }

  /** Returns every cell of the paper's tables, in their order. */
  List<Figure> figures() {
    Table paper = Csv.read(Path.of("test-fixtures/mrpmm-tables.csv"));
    List<Figure> figures = new ArrayList<>();
    for (int row = 0; row < paper.rows(); row++) {
      Scenario scenario =
          new Scenario(
              paper.text("true_model")[row],
              (int) paper.numbers("response_rate")[row],
              (int) paper.numbers("n")[row]);
      for (String estimator : ESTIMATORS) {
        figures.add(
            figure(scenario, paper.text("measure")[row], estimator, paper.numbers(estimator)[row]));
      }
    }
    return figures;
  }

  private Figure figure(Scenario scenario, String measure, String estimator, double paper) {
    int e = ESTIMATORS.indexOf(estimator);
    double[] errors =
        outcomes.get(scenario).stream()
            .mapToDouble(o -> 100 * (o.means()[e] / o.truth() - 1))
            .toArray();
    double both = Math.sqrt(1.0 / errors.length + 1.0 / IN_PAPER);
    if (measure.equals("relative_bias")) {
      return new Figure(
          scenario, measure, estimator, mean(errors), paper, deviation(errors) * both);
    }
    double centre = measure.equals("relative_se") ? mean(errors) : 0;
    double[] squares = Arrays.stream(errors).map(v -> (v - centre) * (v - centre)).toArray();
    double root = Math.sqrt(mean(squares));
    return new Figure(
        scenario, measure, estimator, root, paper, deviation(squares) * both / (2 * root));
  }

  private static double mean(double[] values) {
    return Vectors.sum(values) / values.length;
  }

  private static double deviation(double[] values) {
    double mean = mean(values);
    return Math.sqrt(mean(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).toArray()));
  }

  /** Returns the coverage in percent of an estimator's default 95% interval. */
  double coverage(Scenario scenario, String estimator) {
    int e = ESTIMATORS.indexOf(estimator);
    return 100
        * mean(outcomes.get(scenario).stream().mapToDouble(o -> o.covered()[e] ? 1 : 0).toArray());
  }

  /** Returns the coverages at n = 1,000 of the estimators that have the true model among theirs. */
  DoubleStream coveragesWithATrueModel() {
    return outcomes.keySet().stream()
        .filter(s -> s.n() == 1000)
        .flatMapToDouble(
            s ->
                ESTIMATORS.stream()
                    .skip(s.model().equals("M1") ? 2 : 3)
                    .mapToDouble(e -> coverage(s, e)));
  }

  /** Prints the tables, and exits with 1 if a cell or a coverage misses. */
  public static void main(String[] arguments) {
    int populations = arguments.length > 0 ? Integer.parseInt(arguments[0]) : IN_PAPER;
    MrpmmStudy study = new MrpmmStudy(populations);
    List<Figure> figures = study.figures();
    print(
        "%d populations. Percent, ours (the paper's); * is past %.0f Monte Carlo SEs.%n%26s",
        populations, STANDARD_ERRORS, "");
    ESTIMATORS.forEach(estimator -> print("%14s ", estimator));
    for (Figure figure : figures) {
      if (figure.estimator().equals(ESTIMATORS.get(0))) {
        print("%n%s %-14s", figure.scenario(), figure.measure());
      }
      print("%6.1f (%5.1f)%s", figure.ours(), figure.paper(), figure.agrees() ? " " : "*");
    }
    print("%n%nCoverage of the default 95%% interval%n%11s%7s%7s%7s%n", "", "PMM1", "New1", "New2");
    for (Scenario s : study.outcomes.keySet()) {
      print(
          "%s%7.1f%7.1f%7.1f%n",
          s, study.coverage(s, "PMM1"), study.coverage(s, "New1"), study.coverage(s, "New2"));
    }
    long agreeing = figures.stream().filter(Figure::agrees).count();
    double[] coverages = study.coveragesWithATrueModel().sorted().toArray();
    double least = coverages[0];
    double most = coverages[coverages.length - 1];
    print("%n%d of %d cells are within Monte Carlo error.%n", agreeing, figures.size());
    print(
        "With a true model at n = 1000, coverage is %.1f%% to %.1f%% (target 93%% to 97%%).%n",
        least, most);
    if (agreeing < figures.size() || least < 93 || most > 97) {
      System.exit(1);
    }
  }

  private static void print(String format, Object... values) {
    System.out.printf(Locale.ROOT, format, values);
  }
}
