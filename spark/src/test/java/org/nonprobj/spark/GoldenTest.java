package org.nonprobj.spark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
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
 * The golden calls give the local engine's results. A call takes a second, so each runs in one of
 * 1, 7 and 200 partitions, and those that vary only the driver's work are left out. {@code
 * -Dpartitions=1,7,200} runs every call in each.
 */
class GoldenTest {
  private static final String VARIANTS =
      ".*-design-(?!replicates).*|.*-known-n|.*-means|.*-(probit|cloglog)-(gee.|totals)";
  private static final String IN_MANY =
      "dr-region-codes|gaps-dr|raking-margins|nn-k5|pmm-k1|multilevel-binomial";

  @TestFactory
  @Execution(ExecutionMode.CONCURRENT)
  Stream<DynamicTest> calls() throws IOException {
    Map<String, Nonprob> calls = Golden.cases();
    calls.putAll(Golden.jobs());
    Map<Integer, Dataset<Row>> datasets = new HashMap<>();
    List<DynamicTest> tests = new ArrayList<>();
    calls.forEach(
        (id, request) -> {
          for (int count : partitions(id, tests.size())) {
            Dataset<Row> data =
                datasets.computeIfAbsent(count, n -> Sparks.dataset(Golden.PANEL, n));
            tests.add(
                DynamicTest.dynamicTest(id + " in " + count, () -> Agreement.check(request, data)));
          }
        });
    return tests.stream();
  }

  private static List<Integer> partitions(String id, int turn) {
    String asked = System.getProperty("partitions");
    if (asked != null) {
      return Stream.of(asked.split(",", -1)).map(Integer::valueOf).toList();
    }
    return id.matches(VARIANTS)
        ? List.of()
        : List.of(id.matches(IN_MANY) ? 200 : turn % 3 == 0 ? 1 : 7);
  }
}
