package org.nonprobj.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.nonprobj.Table;

/** Sessions on loopback, and datasets in them. */
final class Sparks {
  private Sparks() {}

  /** Returns the session that the tests share. */
  static synchronized SparkSession local() {
    return builder().master("local[2]").getOrCreate();
  }

  /** Starts executors in processes of their own. No other session may be running. */
  static SparkSession cluster(int executors, int cores, int megabytes, String javaOptions) {
    // Workers look for Spark's jars in its home, but get them all from the class path.
    Path home = Path.of(System.getenv("SPARK_HOME"));
    try {
      Files.createDirectories(home.resolve("jars"));
      Files.writeString(home.resolve("RELEASE"), "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return builder()
        .master("local-cluster[%s,%s,%s]".formatted(executors, cores, megabytes))
        .config("spark.executor.memory", megabytes + "m")
        .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
        .config("spark.executor.extraJavaOptions", javaOptions)
        .config("spark.locality.wait", "1s")
        .config("spark.shuffle.io.maxRetries", 0)
        .getOrCreate();
  }

  private static SparkSession.Builder builder() {
    return SparkSession.builder()
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.sql.warehouse.dir", "target/warehouse");
  }

  /** Returns a table's rows, in order, in so many partitions. */
  static Dataset<Row> dataset(Table table, int partitions) {
    StructType schema = new StructType();
    List<IntFunction<Object>> columns = new ArrayList<>();
    for (String name : table.columnNames()) {
      Table.Type type = table.type(name);
      if (type == Table.Type.FACTOR) {
        String[] text = table.text(name);
        schema = schema.add(name, "string");
        columns.add(i -> text[i]);
      } else {
        double[] numbers = table.numbers(name);
        boolean logical = type == Table.Type.LOGICAL;
        schema = schema.add(name, logical ? "boolean" : "double");
        columns.add(
            i ->
                Double.isNaN(numbers[i])
                    ? null
                    : logical ? (Object) (numbers[i] == 1) : numbers[i]);
      }
    }
    List<Row> rows =
        IntStream.range(0, table.rows())
            .mapToObj(i -> RowFactory.create(columns.stream().map(c -> c.apply(i)).toArray()))
            .toList();
    // Without the checkpoint, every task would carry its rows.
    return local()
        .createDataFrame(context().parallelize(rows, partitions), schema)
        .localCheckpoint();
  }

  static JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(local().sparkContext());
  }

  /**
   * Returns rows with a continuous x, a factor and a target, which depend on their number alone.
   */
  static Dataset<Row> generated(SparkSession spark, long rows, int partitions) {
    return spark
        .range(0, rows, 1, partitions)
        .selectExpr(uniform(1) + " as u", uniform(2) + " as v", uniform(3) + " as e")
        .selectExpr("sqrt(u) as x", "if(v < 0.5, 'a', if(v < 0.8, 'b', 'c')) as size", "e")
        .withColumn("y", functions.expr("1 + 2 * x + if(size = 'b', 1, 0) + e - 0.5"))
        .drop("e");
  }

  private static String uniform(int stream) {
    return "(pmod(xxhash64(id, %s), 1000000007) + 0.5D) / 1000000007".formatted(stream);
  }

  /** Returns a survey of the generated rows' population, where the mean of y is 7/3. */
  static Table survey(double population) {
    int rows = 3000;
    return Table.builder()
        .numeric("x", IntStream.range(0, rows).mapToDouble(i -> (i + 0.5) / rows).toArray())
        .text(
            "size",
            IntStream.range(0, rows).mapToObj(i -> "" + "abc".charAt(i % 3)).toArray(String[]::new))
        .numeric("weight", IntStream.range(0, rows).mapToDouble(i -> population / rows).toArray())
        .build();
  }
}
