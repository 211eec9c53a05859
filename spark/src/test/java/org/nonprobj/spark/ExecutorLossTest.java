package org.nonprobj.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Progress;
import org.nonprobj.SurveyDesign;

@Tag("full")
class ExecutorLossTest {
  private static final int ROWS = 4 * CachedColumns.CHUNK_ROWS;

  @Test
  void losingAnExecutorMidFitChangesNoBit() {
    Nonprob request =
        SparkFit.request()
            .selection("~ x + size")
            .outcome("y ~ x + size")
            .svydesign(SurveyDesign.of(Sparks.survey(20.0 * ROWS)).weights("weight"));
    NonprobResult calm = SparkFit.of(Sparks.generated(Sparks.local(), ROWS, 4), request).result();
    Sparks.local().stop();
    SparkSession cluster = Sparks.cluster(2, 1, 512, "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    try {
      Dataset<Row> data = Sparks.generated(cluster, ROWS, 4);
      AtomicInteger iterations = new AtomicInteger();
      Progress killing =
          new Progress() {
            @Override
            public void advance(String stage, int done, int total) {}

            @Override
            public void trace(String line) {
              if (iterations.incrementAndGet() == 2) {
                killHolderOfBlocks(cluster);
              }
            }
          };
      NonprobResult shaken = SparkFit.of(data, request.verbose(true).progress(killing)).result();
      assertThat(iterations.get()).isGreaterThan(2);
      assertThat(shaken.estimates()).isEqualTo(calm.estimates());
      assertThat(shaken.diagnostics()).isEqualTo(calm.diagnostics());
    } finally {
      cluster.stop();
    }
  }

  private static void killHolderOfBlocks(SparkSession cluster) {
    // A task on a cached partition goes to the executor that holds it.
    List<Long> holders =
        JavaSparkContext.fromSparkContext(cluster.sparkContext())
            .getPersistentRDDs()
            .values()
            .iterator()
            .next()
            .map(block -> ProcessHandle.current().pid())
            .collect();
    ProcessHandle executor =
        ProcessHandle.current()
            .descendants()
            .filter(child -> child.pid() == holders.get(0))
            .findFirst()
            .orElseThrow();
    assertThat(executor.destroyForcibly()).isTrue();
    executor.onExit().join();
  }
}
