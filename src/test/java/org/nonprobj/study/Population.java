package org.nonprobj.study;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.internal.numeric.Vectors;

/**
 * One simulated population of 10,000, with both samples drawn from it.
 *
 * <p>All covariates are standard normal. The targets are {@code y}, linear with a standard normal
 * error; {@code bin}, logistic; and {@code count}, Poisson. Units join the non-probability sample
 * independently, with a logistic propensity.
 */
final class Population {
  static final int SIZE = 10_000;
  private static final int CLUSTER = 20;

  /** How the survey is drawn. */
  enum Survey {
    SIMPLE,
    STRATIFIED,
    CLUSTERED,
    PPS
  }

  /**
   * A way to make populations and samples.
   *
   * @param slopes of y on the first covariates; {@code bin} has 0.8 and {@code count} 0.4 times
   *     them
   * @param joining the slopes of the propensity's log odds
   */
  record Plan(
      int covariates,
      double[] slopes,
      double[] joining,
      int sampleSize,
      Survey survey,
      int surveySize) {}

  private final Plan plan;
  private final SplittableRandom random;
  private final Map<String, double[]> columns = new LinkedHashMap<>();
  private final Table sample;
  private final SurveyDesign survey;

  Population(Plan plan, long seed) {
    this.plan = plan;
    random = new SplittableRandom(seed);
    for (int j = 1; j <= plan.covariates; j++) {
      columns.put("x" + j, each(i -> random.nextGaussian()));
    }
    if (plan.survey == Survey.CLUSTERED) {
      double[] shared = each(i -> random.nextGaussian());
      double[] own = columns.get("x1");
      columns.put("x1", each(i -> Math.sqrt(0.2) * shared[i / CLUSTER] + Math.sqrt(0.8) * own[i]));
    }
    double[] signal = combine(plan.slopes);
    columns.put("y", each(i -> 1 + signal[i] + random.nextGaussian()));
    columns.put("bin", each(i -> random.nextDouble() < expit(-0.3 + 0.8 * signal[i]) ? 1 : 0));
    columns.put("count", each(i -> poisson(Math.exp(0.3 + 0.4 * signal[i]), random)));
    double[] propensities = propensities();
    sample =
        table(IntStream.range(0, SIZE).filter(i -> random.nextDouble() < propensities[i]).toArray())
            .build();
    survey = drawSurvey();
  }

  Table sample() {
    return sample;
  }

  SurveyDesign survey() {
    return survey;
  }

  /** Returns the target's mean where the named covariate is positive, or everywhere for null. */
  double mean(String target, String positive) {
    double[] y = columns.get(target);
    double[] x = positive == null ? null : columns.get(positive);
    return IntStream.range(0, SIZE)
        .filter(i -> x == null || x[i] > 0)
        .mapToDouble(i -> y[i])
        .average()
        .orElseThrow();
  }

  Map<String, Double> totals() {
    return Map.of(
        "(Intercept)",
        (double) SIZE,
        "x1",
        Vectors.sum(columns.get("x1")),
        "x2",
        Vectors.sum(columns.get("x2")));
  }

  // The intercept is solved for, so that the expected size is the planned one.
  private double[] propensities() {
    double[] odds = Arrays.stream(combine(plan.joining)).map(Math::exp).toArray();
    double factor = 0;
    for (int step = 0; step < 12; step++) {
      double expected = 0;
      double slope = 0;
      for (double value : odds) {
        double rest = 1 / (1 + factor * value);
        expected += 1 - rest;
        slope += value * rest * rest;
      }
      factor += (plan.sampleSize - expected) / slope;
    }
    double solved = factor;
    return each(i -> solved * odds[i] / (1 + solved * odds[i]));
  }

  private SurveyDesign drawSurvey() {
    int n = plan.surveySize;
    double[] x2 = columns.get("x2");
    return switch (plan.survey) {
      case SIMPLE -> {
        columns.put("units", each(i -> SIZE));
        yield design(choose(IntStream.range(0, SIZE), n)).fpc("units");
      }
      case STRATIFIED -> {
        double[] stratum = each(i -> x2[i] < 0 ? 0 : x2[i] < 1 ? 1 : 2);
        int[] sizes = new int[3];
        Arrays.stream(stratum).forEach(h -> sizes[(int) h]++);
        columns.put("stratum", stratum);
        columns.put("units", each(i -> sizes[(int) stratum[i]]));
        int[] rows =
            IntStream.range(0, 3)
                .flatMap(
                    h ->
                        Arrays.stream(
                            choose(IntStream.range(0, SIZE).filter(i -> stratum[i] == h), n / 3)))
                .toArray();
        yield design(rows).strata("stratum").fpc("units");
      }
      case CLUSTERED -> {
        columns.put("psu", each(i -> i / CLUSTER));
        columns.put("id", each(i -> i));
        columns.put("psus", each(i -> SIZE / CLUSTER));
        columns.put("units", each(i -> CLUSTER));
        int[] rows =
            Arrays.stream(choose(IntStream.range(0, SIZE / CLUSTER), n / 5))
                .flatMap(
                    c -> Arrays.stream(choose(IntStream.range(c * CLUSTER, (c + 1) * CLUSTER), 5)))
                .toArray();
        yield design(rows).ids("psu", "id").fpc("psus", "units");
      }
      case PPS -> {
        double[] size = each(i -> 0.3 + expit(x2[i]));
        double[] p = Vectors.scaled(size, n / Vectors.sum(size));
        columns.put("p", p);
        yield design(systematic(p)).probs("p");
      }
    };
  }

  private int[] systematic(double[] p) {
    IntStream.Builder rows = IntStream.builder();
    double sum = random.nextDouble();
    for (int i = 0; i < SIZE; i++) {
      sum += p[i];
      if (sum >= 1) {
        rows.add(i);
        sum--;
      }
    }
    return rows.build().toArray();
  }

  private int[] choose(IntStream from, int count) {
    int[] pool = from.toArray();
    return random.ints(0, pool.length).distinct().limit(count).map(k -> pool[k]).toArray();
  }

  private SurveyDesign design(int[] rows) {
    return SurveyDesign.of(table(rows).build());
  }

  private Table.Builder table(int[] rows) {
    Table.Builder table = Table.builder();
    columns.forEach((name, values) -> table.numeric(name, Vectors.gather(values, rows)));
    return table;
  }

  private double[] combine(double[] slopes) {
    double[] sum = new double[SIZE];
    for (int j = 0; j < slopes.length; j++) {
      sum = Vectors.plus(sum, slopes[j], columns.get("x" + (j + 1)));
    }
    return sum;
  }

  static double poisson(double mean, SplittableRandom random) {
    int count = 0;
    for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
      count++;
    }
    return count;
  }

  private static double[] each(IntToDoubleFunction value) {
    double[] values = new double[SIZE];
    Arrays.setAll(values, value);
    return values;
  }

  private static double expit(double eta) {
    return 1 / (1 + Math.exp(-eta));
  }
}
