package org.nonprobj.spark;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.nonprobj.Nonprob;

/**
 * The golden calls give the local engine's results. A call takes a second, so one stands for each
 * route. {@code -Dpartitions=1,7,200} runs every call in so many partitions.
 */
class GoldenTest {
  private static final Map<Integer, List<String>> BY_PARTITIONS =
      Map.of(
          1,
          List.of("ipw-logit-totals", "mi-design-replicates", "pmm-type2"),
          7,
          List.of(
              "ipw-probit-mle",
              "glm-poisson-totals",
              "dr-transformed",
              "dr-different-models",
              "categories-dr",
              "covariance-domains",
              "raking-gaps",
              "raking-three-sources",
              "pmm-case-weights-sandwich",
              "pmm-dist"),
          200,
          List.of("gaps-dr", "nn-mixed", "multilevel-binomial"));

  @TestFactory
  @Execution(ExecutionMode.CONCURRENT)
  Stream<DynamicTest> calls() throws IOException {
    Map<String, Nonprob> calls = Golden.cases();
    calls.putAll(Golden.jobs());
    String asked = System.getProperty("partitions");
    Stream<Integer> counts =
        asked == null
            ? BY_PARTITIONS.keySet().stream().sorted()
            : Stream.of(asked.split(",", -1)).map(Integer::valueOf);
    return counts.flatMap(
        count -> {
          Dataset<Row> data = Sparks.dataset(Golden.PANEL, count);
          return (asked == null ? BY_PARTITIONS.get(count) : calls.keySet())
              .stream()
                  .map(
                      id ->
                          DynamicTest.dynamicTest(
                              id + " in " + count, () -> Agreement.check(calls.get(id), data)));
        });
  }
}
