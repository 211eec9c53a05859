package org.nonprobj.spark;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.cli.Backend;
import org.nonprobj.internal.csv.RowCopy;
import org.nonprobj.internal.matrix.Sample;

/** Serves the command line from Spark. The session ends with the process. */
final class SparkBackend implements Backend {
  @Override
  public String program() {
    return "nonprobj-spark";
  }

  @Override
  public Map<String, String> flags() {
    return Map.of(
        "master", "Spark's master, such as 'local[4]' or yarn. Spark's own setting by default.",
        "data", "The sample: a Parquet or CSV file, a folder of them, or table:NAME.",
        "output", "A new folder for the whole sample as Parquet, with its weights.");
  }

  @Override
  public Map<String, String> refusals() {
    return Map.of(
        "weights-out", "Write the weights as Parquet with --output.",
        "replicates", "Replicate weights need the sample's rows in one memory.");
  }

  @Override
  public Sample open(Job job) {
    String master = job.text("master").orElse(null);
    return Failures.calling(() -> new Opened(job, session(master)));
  }

  private static SparkSession session(@Nullable String master) {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "nonprobj");
    String chosen = master != null ? master : conf.get("spark.master", "local[*]");
    if (chosen.matches("local(\\[.*])?")) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
          .setIfMissing("spark.ui.enabled", "false");
    } else if (!conf.contains("spark.master")) {
      throw badInput(
          "--master '%s' is not local, as 'local[4]' is. For a cluster, set SPARK_HOME to its"
              + " Spark.",
          chosen);
    }
    return SparkSession.builder()
        .config(conf.set("spark.ui.showConsoleProgress", "false").setMaster(chosen))
        .config("spark.sql.datetime.java8API.enabled", true)
        .getOrCreate();
  }

  private static final class Opened implements Sample {
    private final Job job;
    private final Input input;
    private final @Nullable Path output;
    private final @Nullable FileSystem files;
    private @Nullable SparkFit fit;

    Opened(Job job, SparkSession spark) throws IOException {
      this.job = job;
      output = job.text("output").map(Input::path).orElse(null);
      files =
          output == null ? null : output.getFileSystem(spark.sparkContext().hadoopConfiguration());
      if (files != null && files.exists(output)) {
        throw badInput("--output '%s' exists. Name a new folder.", String.valueOf(output));
      }
      input = Input.open(new Input.Flags(job::text, job::list), spark);
    }

    @Override
    public Table table() {
      return Table.builder().build();
    }

    @Override
    public NonprobResult fit(Nonprob request) {
      fit = new SparkFit(input.data(), request, input.typing());
      return fit.result();
    }

    @Override
    public void write(NonprobResult result) {
      List<String> taken =
          Arrays.stream(input.data().columns()).map(c -> c.toLowerCase(Locale.ROOT)).toList();
      Dataset<Row> weighted =
          Objects.requireNonNull(fit).weighted(RowCopy.freeName("weight", taken));
      Path folder = Objects.requireNonNull(output);
      FileSystem system = Objects.requireNonNull(files);
      // A draft beside it keeps a failure from leaving half a folder under the user's name.
      Path draft = new Path(folder.getParent(), folder.getName() + ".draft-" + System.nanoTime());
      try {
        try {
          Failures.calling(
              () -> {
                weighted.write().parquet(draft.toString());
                return draft;
              });
          if (system.exists(folder) || !system.rename(draft, folder)) {
            throw new IOException("it cannot be created");
          }
          job.undoOnFailure(() -> remove(system, folder, job));
        } finally {
          system.delete(draft, true);
        }
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot write " + folder + ": " + e.getMessage() + ".", e);
      }
    }

    private static void remove(FileSystem system, Path folder, Job job) {
      try {
        system.delete(folder, true);
      } catch (IOException e) {
        job.progress().trace("Cannot remove " + folder + ", which this run wrote.");
      }
    }
  }
}
