package org.nonprobj.internal.problem;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Term;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.survey.ScaledDesign;

/**
 * What is known of the population: a probability sample, known means, or for raking several of
 * these. All but a single survey act as a sample of one row of means with weight N.
 *
 * @param surveys independent designs. Influence values t run over their rows, one after another
 * @param means the known ones, by column name
 * @param popSize N, NaN when it is unknown, or infinite when only proportions count
 * @param size the N in use: {@code popSize}, the first survey's Σ d, or a stand-in for infinity
 */
public record Reference(
    List<Design> surveys, Map<String, Double> means, double popSize, double size) {
  /** How many times the sample's size stands in for an infinite population. */
  private static final double UNBOUNDED = 1e6;

  private static final int VARIANCES_AT_ONCE = 64;
  private static final long MOST_VALUES_AT_ONCE = 1L << 26;

  /** Returns the reference of one survey, with N unknown. */
  public static Reference of(Design survey) {
    return of(List.of(survey), null, null, null);
  }

  /**
   * Checks the arguments that can give a reference.
   *
   * @param popSize null when absent, and infinite when only proportions count
   */
  public static Reference of(
      List<Design> surveys,
      @Nullable Map<String, Double> popTotals,
      @Nullable Map<String, Double> popMeans,
      @Nullable Double popSize) {
    if (popSize != null && !(popSize > 0)) {
      throw badInput("`pop_size` must be a positive number, not %s.", popSize);
    }
    Map<String, Double> means =
        popMeans == null ? new LinkedHashMap<>() : finite(popMeans, "pop_means");
    double given = popSize == null ? Double.NaN : popSize;
    if (popTotals != null) {
      double units = sizeOf(popTotals, popSize);
      finite(popTotals, "pop_totals").forEach((name, total) -> means.put(name, total / units));
      given = Double.isInfinite(given) ? given : units;
    } else if (surveys.isEmpty() && popSize == null) {
      throw badInput(
          "`pop_means` needs `pop_size`, the number of units in the population, or Inf if only"
              + " proportions count.");
    }
    if (Math.abs(means.getOrDefault(ModelMatrix.INTERCEPT, 1.0) - 1) > 1e-9) {
      throw badInput(
          "`pop_means` gives '(Intercept)' a mean other than 1. Leave it out, or use"
              + " `pop_totals`.");
    }
    if (popTotals != null || popMeans != null) {
      means.put(ModelMatrix.INTERCEPT, 1.0);
    }
    double size =
        Double.isFinite(given) || surveys.isEmpty() ? given : Vectors.sum(surveys.get(0).weights());
    return new Reference(List.copyOf(surveys), Collections.unmodifiableMap(means), given, size);
  }

  private static double sizeOf(Map<String, Double> totals, @Nullable Double popSize) {
    Double size = totals.getOrDefault(ModelMatrix.INTERCEPT, popSize);
    if (size == null || size <= 0 || size.isInfinite()) {
      throw badInput(
          "`pop_totals` needs the population size as a positive total named '(Intercept)'. It names"
              + " %s.",
          totals.keySet());
    }
    if (popSize != null && Double.isFinite(popSize) && Math.abs(popSize - size) > 1e-9 * size) {
      throw badInput(
          "`pop_size` is %s, but the total of '(Intercept)' is %s. Both are the population size:"
              + " drop or correct one.",
          popSize, size);
    }
    return size;
  }

  private static Map<String, Double> finite(Map<String, Double> values, String option) {
    values.forEach(
        (name, value) -> {
          if (!Double.isFinite(value)) {
            throw badInput("`%s` has no finite value for '%s'. Give one.", option, name);
          }
        });
    return new LinkedHashMap<>(values);
  }

  /** Returns the reference of a population far larger than a sample of this many units. */
  public Reference unbounded(double units) {
    double large = UNBOUNDED * units;
    List<Design> scaled =
        surveys.stream()
            .<Design>map(survey -> new ScaledDesign(survey, large / Vectors.sum(survey.weights())))
            .toList();
    return new Reference(scaled, means, Double.POSITIVE_INFINITY, large);
  }

  /** Returns the survey whose rows the models have, or null where they have one row of means. */
  public @Nullable Design design() {
    return surveys.size() == 1 && means.isEmpty() ? surveys.get(0) : null;
  }

  /** Says whether the means come from several sources. */
  public boolean pooled() {
    return design() == null && !surveys.isEmpty();
  }

  /**
   * Pairs the sample's columns with the reference's.
   *
   * @param matrices the same columns in each survey; one that it lacks is missing in every row
   */
  public Model model(ModelMatrix sample, List<ModelMatrix> matrices) {
    if (design() != null) {
      return new Model(sample, matrices.get(0));
    }
    double[] found = ColumnMeans.of(sample.names(), knownMeans(sample), matrices, surveys).values();
    List<String> missing = sample.names(Vectors.which(found.length, j -> Double.isNaN(found[j])));
    if (!missing.isEmpty()) {
      throw surveys.isEmpty()
          ? badInput(
              "`pop_totals` or `pop_means` has no value for %s. Values are matched by name to"
                  + " the model's columns, which are %s; the names given are %s.",
              missing, sample.names(), means.keySet())
          : badInput(
              "No reference has all the variables of %s. Add a margin or a survey that does, or"
                  + " drop the term.",
              missing);
    }
    MatrixBuilder row = new MatrixBuilder(1);
    for (int j = 0; j < found.length; j++) {
      if (j == sample.intercept()) {
        row.intercept();
      } else {
        row.numeric(sample.names().get(j), new double[] {found[j]});
      }
    }
    return new Model(sample, row.build(), List.of(), matrices, Term.of(sample));
  }

  /** Returns each column's known mean, or NaN. A factor's first level has what the others leave. */
  double[] knownMeans(ModelMatrix sample) {
    List<String> names = sample.names();
    double[] known = Vectors.of(names.size(), j -> means.getOrDefault(names.get(j), Double.NaN));
    for (Term term : Term.of(sample)) {
      int[] columns = term.columns();
      if (term.factor()
          && columns.length > 1
          && Arrays.stream(columns).allMatch(j -> j >= 0)
          && Double.isNaN(known[columns[0]])) {
        known[columns[0]] = 1 - Arrays.stream(columns).skip(1).mapToDouble(j -> known[j]).sum();
      }
    }
    return known;
  }

  /** Returns the weight d of each row that the models have. Never write it. */
  public double[] weights() {
    Design design = design();
    return design == null ? new double[] {size} : design.weights();
  }

  /** Returns the weights of all the surveys' rows. */
  public double[] surveyWeights() {
    return Vectors.concat(surveys.stream().map(Design::weights).toList());
  }

  /** Returns the number of rows of all the surveys. */
  public int surveyRows() {
    return surveys.stream().mapToInt(survey -> survey.weights().length).sum();
  }

  /** Says whether the reference has a sampling variance. */
  public boolean sampled() {
    return !surveys.stream().allMatch(Design::census);
  }

  /** Returns the design variance of Σ d·t, which is zero with known totals. */
  public double variance(double[] t) {
    double variance = 0;
    for (int s = 0; s < surveys.size(); s++) {
      variance += surveys.get(s).variance(of(s, List.of(t)).get(0));
    }
    return variance;
  }

  /** Returns V_P of this many estimates, from the t of each. */
  public double[] variances(int count, IntFunction<double[]> t, Run run) {
    double[] variances = new double[count];
    int step = atOnce(Math.min(VARIANCES_AT_ONCE, (count + 1) / 2));
    run.forEach(
        sampled() ? (count + step - 1) / step : 0,
        chunk -> {
          List<double[]> values =
              IntStream.range(chunk * step, Math.min(count, (chunk + 1) * step))
                  .mapToObj(t)
                  .toList();
          for (int s = 0; s < surveys.size(); s++) {
            double[] part = surveys.get(s).variances(of(s, values));
            for (int q = 0; q < part.length; q++) {
              variances[chunk * step + q] += part[q];
            }
          }
        });
    return variances;
  }

  private int atOnce(int wanted) {
    return (int) Math.max(1, Math.min(wanted, MOST_VALUES_AT_ONCE / Math.max(1, surveyRows()) / 2));
  }

  /** Returns V_P of a batch from the t of each of its estimates, which may be asked for twice. */
  public double[][] covariance(Batch batch, IntFunction<double[]> t, Run run) {
    if (!batch.full()) {
      return new double[][] {variances(batch.size(), t, run)};
    }
    double[][] matrix = batch.zeros();
    int size = sampled() ? batch.size() : 0;
    int step = atOnce(size);
    for (int first = 0; first < size; first += step) {
      for (int second = step < size ? first + step : 0; second < size; second += step) {
        fill(matrix, first, second, step, t, run);
      }
    }
    return matrix;
  }

  // Two runs of estimates at a time, so that a large survey's t are never all in memory.
  private void fill(
      double[][] matrix, int first, int second, int step, IntFunction<double[]> t, Run run) {
    IntPredicate inRun =
        q -> (q >= first && q < first + step) || (q >= second && q < second + step);
    int[] estimates = Vectors.which(matrix.length, inRun);
    double[][] values = new double[estimates.length][];
    run.forEach(values.length, q -> values[q] = t.apply(estimates[q]));
    for (int s = 0; s < surveys.size(); s++) {
      double[][] part = surveys.get(s).covariance(of(s, Arrays.asList(values)));
      for (int a = 0; a < estimates.length; a++) {
        for (int b = 0; b < estimates.length; b++) {
          matrix[estimates[a]][estimates[b]] =
              (s == 0 ? 0 : matrix[estimates[a]][estimates[b]]) + part[a][b];
        }
      }
    }
  }

  private List<double[]> of(int survey, List<double[]> t) {
    int start = surveys.stream().limit(survey).mapToInt(each -> each.weights().length).sum();
    int end = start + surveys.get(survey).weights().length;
    return surveys.size() == 1
        ? t
        : t.stream().map(all -> Arrays.copyOfRange(all, start, end)).toList();
  }

  /** Returns the degrees of freedom of V_P: the fewest of any survey. */
  public double degreesOfFreedom() {
    return surveys.stream()
        .mapToDouble(Design::degreesOfFreedom)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Says whether a finite N was given. */
  public boolean sizeKnown() {
    return Double.isFinite(popSize);
  }

  /** Says whether only proportions count. */
  public boolean infinite() {
    return Double.isInfinite(popSize);
  }
}
