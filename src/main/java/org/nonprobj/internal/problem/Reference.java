package org.nonprobj.internal.problem;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.survey.Design;

/**
 * What is known of the population: a probability sample, or totals, which act as a sample of one
 * row of means with weight N.
 *
 * @param design null with known totals
 * @param totals by column name; empty with a design
 * @param popSize N, or NaN when it is unknown
 */
public record Reference(@Nullable Design design, Map<String, Double> totals, double popSize) {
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
    Design design = surveys.isEmpty() ? null : surveys.get(0);
    if ((design == null ? 0 : 1) + (popTotals == null ? 0 : 1) + (popMeans == null ? 0 : 1) != 1) {
      throw new BadInputException(
          "Give exactly one reference: `svydesign`, `pop_totals`, or `pop_means` with `pop_size`.");
    }
    if (popSize != null && !(popSize > 0 && Double.isFinite(popSize))) {
      throw new BadInputException(
          "`pop_size` must be a positive number, not " + Words.number(popSize) + ".");
    }
    if (popTotals != null) {
      return ofTotals(finite(popTotals, "pop_totals"), popSize);
    }
    if (popMeans == null) {
      return new Reference(design, Map.of(), popSize == null ? Double.NaN : popSize);
    }
    if (popSize == null) {
      throw new BadInputException(
          "`pop_means` needs `pop_size`, the number of units in the population.");
    }
    Map<String, Double> totals = finite(popMeans, "pop_means");
    totals.replaceAll((name, mean) -> mean * popSize);
    return ofTotals(totals, popSize);
  }

  private static Reference ofTotals(Map<String, Double> totals, @Nullable Double popSize) {
    Double size = totals.getOrDefault(ModelMatrix.INTERCEPT, popSize);
    if (size == null || size <= 0) {
      throw new BadInputException(
          "`pop_totals` needs the population size as a positive total named '(Intercept)'. It names"
              + " "
              + Words.list(totals.keySet())
              + ".");
    }
    if (popSize != null && Math.abs(popSize - size) > 1e-9 * size) {
      throw new BadInputException(
          "`pop_size` is "
              + Words.number(popSize)
              + ", but the total of '(Intercept)' is "
              + Words.number(size)
              + ". Both are the population size: drop or correct one.");
    }
    totals.put(ModelMatrix.INTERCEPT, size);
    return new Reference(null, Collections.unmodifiableMap(totals), size);
  }

  private static Map<String, Double> finite(Map<String, Double> values, String option) {
    values.forEach(
        (name, value) -> {
          if (!Double.isFinite(value)) {
            throw new BadInputException(
                "`" + option + "` has no finite value for " + Words.quote(name) + ". Give one.");
          }
        });
    return new LinkedHashMap<>(values);
  }

  /**
   * Pairs the sample's columns with the reference's.
   *
   * @param surveys the same columns in each survey; one that a survey lacks is missing in every row
   */
  public Model model(ModelMatrix sample, List<ModelMatrix> surveys) {
    return surveys.isEmpty() ? matchTotals(sample) : new Model(sample, surveys.get(0));
  }

  private Model matchTotals(ModelMatrix sample) {
    MatrixBuilder means = new MatrixBuilder(1);
    for (int j = 0; j < sample.columns(); j++) {
      String name = sample.names().get(j);
      Double total = j == sample.intercept() ? Double.valueOf(popSize) : totals.get(name);
      if (total == null) {
        List<String> missing =
            sample.names().stream().filter(column -> !totals.containsKey(column)).toList();
        throw new BadInputException(
            "`pop_totals` or `pop_means` has no value for "
                + Words.list(missing)
                + ". Values are matched by name to the model's columns, which are "
                + Words.list(sample.names())
                + "; the names given are "
                + Words.list(totals.keySet())
                + ".");
      }
      if (j == sample.intercept()) {
        means.intercept();
      } else {
        means.numeric(name, new double[] {total / popSize});
      }
    }
    return new Model(sample, means.build());
  }

  /** Returns each reference row's weight d. Never write it. */
  public double[] weights() {
    return design == null ? new double[] {popSize} : design.weights();
  }

  /** Returns the design variance of Σ d·t, which is zero with known totals. */
  public double variance(double[] t) {
    return design == null ? 0 : design.variance(t);
  }

  /** Says whether N was given. */
  public boolean sizeKnown() {
    return !Double.isNaN(popSize);
  }

  /** Returns N, or Σ d when it is unknown. */
  public double size() {
    return sizeKnown() ? popSize : Vectors.sum(weights());
  }
}
