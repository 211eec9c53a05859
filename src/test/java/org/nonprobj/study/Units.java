package org.nonprobj.study;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.internal.numeric.Vectors;

/** A simulated population, built column by column. */
final class Units {
  final SplittableRandom random;
  final int size;
  private final Map<String, double[]> columns = new LinkedHashMap<>();

  Units(int size, long seed) {
    this.size = size;
    random = new SplittableRandom(seed);
  }

  double[] add(String name, IntToDoubleFunction value) {
    columns.put(name, IntStream.range(0, size).mapToDouble(value).toArray());
    return column(name);
  }

  double[] column(String name) {
    return columns.get(name);
  }

  double mean(String name, IntPredicate rows) {
    double[] values = column(name);
    return IntStream.range(0, size)
        .filter(rows)
        .mapToDouble(i -> values[i])
        .average()
        .orElseThrow();
  }

  double mean(String name) {
    return mean(name, i -> true);
  }

  double coin(double logOdds) {
    return random.nextDouble() < 1 / (1 + Math.exp(-logOdds)) ? 1 : 0;
  }

  /** Returns the units that join, independently, with these log odds. */
  Table sample(IntToDoubleFunction logOdds) {
    return rows(
        IntStream.range(0, size).filter(i -> coin(logOdds.applyAsDouble(i)) == 1).toArray());
  }

  /** Returns a simple random sample. */
  SurveyDesign survey(int n) {
    return SurveyDesign.of(
            rows(random.ints(0, size).distinct().limit(n).toArray())
                .withColumn("units", Vectors.filled(n, size)))
        .fpc("units");
  }

  Table rows(int[] rows) {
    Table.Builder table = Table.builder();
    columns.forEach((name, values) -> table.numeric(name, Vectors.gather(values, rows)));
    return table.build();
  }
}
