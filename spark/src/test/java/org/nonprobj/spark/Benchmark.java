package org.nonprobj.spark;

import java.util.Arrays;
import java.util.Locale;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.RDDInfo;
import org.nonprobj.Estimate;
import org.nonprobj.Progress;
import org.nonprobj.SurveyDesign;

/** Times a doubly robust fit on generated rows, and on a tenth as many. */
final class Benchmark implements Progress {
  private static final int EXECUTOR_MEGABYTES = 1024;
  private static final long PARTITION_ROWS = 1_250_000;

  private final SparkSession spark;
  private long cached;

  private Benchmark(SparkSession spark) {
    this.spark = spark;
  }

  public static void main(String[] arguments) {
    long rows = (long) Double.parseDouble(arguments[0]);
    int cores = Runtime.getRuntime().availableProcessors();
    SparkSession spark = Sparks.cluster(1, cores, EXECUTOR_MEGABYTES, "-XX:+UseParallelGC");
    System.out.printf(
        Locale.ROOT,
        "Driver heap %d MB; one executor process of %d MB and %d cores.%n",
        Runtime.getRuntime().maxMemory() >> 20,
        EXECUTOR_MEGABYTES,
        cores);
    Benchmark benchmark = new Benchmark(spark);
    benchmark.time(rows / 100, "warm-up");
    double small = benchmark.time(rows / 10, "small");
    double growth = benchmark.time(rows, "large") / small;
    System.out.printf(Locale.ROOT, "Growth: %.1f times.%n", growth);
    spark.stop();
    System.exit(0);
  }

  private double time(long rows, String label) {
    int partitions = (int) Math.max(2, rows / PARTITION_ROWS);
    int before = nextJob();
    long start = System.nanoTime();
    cached = 0;
    Estimate y =
        SparkFit.of(
                Sparks.generated(spark, rows, partitions),
                SparkFit.request()
                    .selection("~ x + size")
                    .outcome("y ~ x + size")
                    .svydesign(SurveyDesign.of(Sparks.survey(20.0 * rows)).weights("weight"))
                    .verbose(true)
                    .progress(this))
            .result()
            .estimate("y");
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.printf(
        Locale.ROOT,
        "%-8s%,13d rows %7.1f s %3d passes %,7d MB cached   mean %.5f (true 2.33333), SE %.5f%n",
        label,
        rows,
        seconds,
        nextJob() - before - 1,
        cached >> 20,
        y.mean(),
        y.se());
    return seconds;
  }

  // Each pass is one job, and jobs are numbered in turn.
  private int nextJob() {
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .emptyRDD()
        .countAsync()
        .jobIds()
        .get(0);
  }

  @Override
  public void advance(String stage, int done, int total) {}

  @Override
  public void trace(String line) {
    RDDInfo[] stored = spark.sparkContext().getRDDStorageInfo();
    cached = Arrays.stream(stored).mapToLong(rdd -> rdd.memSize() + rdd.diskSize()).sum();
  }
}
