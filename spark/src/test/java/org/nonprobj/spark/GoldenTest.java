package org.nonprobj.spark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.nonprobj.Nonprob;

/**
 * The golden calls give the local engine's results. Each runs in 1, 7 or 200 partitions, and with
 * {@code -Dexhaustive=true} in all three.
 */
class GoldenTest {
  private static final List<Integer> PARTITIONS = List.of(1, 7, 200);

  /** One call in so many runs in 200 partitions, which cost most. */
  private static final int TURN = 8;

  @TestFactory
  Stream<DynamicTest> calls() throws IOException {
    Map<String, Nonprob> calls = Golden.cases();
    calls.putAll(Golden.jobs());
    calls.keySet().removeIf(id -> !id.matches(System.getProperty("calls", ".*")));
    List<DynamicTest> tests = new ArrayList<>();
    for (int partitions : PARTITIONS) {
      Dataset<Row> data = Sparks.dataset(Golden.PANEL, partitions);
      int turn = 0;
      for (Map.Entry<String, Nonprob> call : calls.entrySet()) {
        int own = turn % TURN == 0 ? 200 : turn % TURN == 1 ? 1 : 7;
        turn++;
        if (own == partitions || Boolean.getBoolean("exhaustive")) {
          tests.add(
              DynamicTest.dynamicTest(
                  call.getKey() + " in " + partitions,
                  () -> Agreement.check(call.getValue(), data)));
        }
      }
    }
    return tests.stream();
  }
}
