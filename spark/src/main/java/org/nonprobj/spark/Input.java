package org.nonprobj.spark;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.nonprobj.internal.csv.ChunkTyping;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.files.Dialect;
import org.nonprobj.internal.files.MissingFlag;
import org.nonprobj.internal.options.Words;

/** What {@code --data} names, and how its text is typed. */
record Input(Dataset<Row> data, ChunkTyping typing) {
  private static final String TABLE = "table:";
  private static final int HEAD_BYTES = 1 << 16;

  /** A flag's value, and the values of a flag that lists them, by its name. */
  record Flags(Function<String, Optional<String>> text, Function<String, List<String>> list) {}

  static Input open(Flags flags, SparkSession spark) throws IOException {
    Input input = unchecked(flags, spark);
    String place = "--data; for a column of the survey alone, use --survey-missing";
    input.typing.settings().checkColumns(List.of(input.data.columns()), place);
    return input;
  }

  private static Input unchecked(Flags flags, SparkSession spark) throws IOException {
    String place = flags.text.apply("data").orElseThrow();
    String name = Words.quote(place);
    ReadOptions settings =
        ReadOptions.DEFAULTS.withCategorical(Set.copyOf(flags.list.apply("categorical"))::contains);
    if (flags.text.apply("missing").isPresent()) {
      settings = MissingFlag.applied(flags.list.apply("missing"), settings);
    }
    refuse(flags, name, "sheet");
    Dataset<Row> typed;
    if (place.startsWith(TABLE)) {
      typed = spark.table(place.substring(TABLE.length()));
    } else {
      byte[] head = head(place, spark);
      if (!new String(head, StandardCharsets.ISO_8859_1).startsWith("PAR1")) {
        return csv(flags, spark, head, settings);
      }
      typed = spark.read().parquet(place);
    }
    refuse(flags, name, "delimiter", "decimal", "encoding", "skip");
    return new Input(typed, ChunkTyping.ofTable(name, settings));
  }

  /** Returns a path of any file system that Spark knows. */
  static Path path(String text) {
    if (text.equals("-")) {
      throw badInput("Spark cannot use the standard streams. Name a file.");
    }
    try {
      return new Path(text);
    } catch (IllegalArgumentException e) {
      throw badInput(e, "'%s' is no path. Name a file or a folder.", text);
    }
  }

  private static byte[] head(String place, SparkSession spark) throws IOException {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    for (String file : spark.read().text(path(place).toString()).inputFiles()) {
      Path path = new Path(URI.create(file));
      CompressionCodec codec = new CompressionCodecFactory(hadoop).getCodec(path);
      try (InputStream stored = path.getFileSystem(hadoop).open(path);
          InputStream bytes = codec == null ? stored : codec.createInputStream(stored)) {
        byte[] head = bytes.readNBytes(HEAD_BYTES);
        if (head.length > 0) {
          return head;
        }
      }
    }
    throw badInput("'%s' is empty. Name the sample's files.", place);
  }

  private static Input csv(Flags flags, SparkSession spark, byte[] bytes, ReadOptions given) {
    String place = flags.text.apply("data").orElseThrow();
    String name = Words.quote(place);
    refuse(flags, name, "skip");
    Charset charset =
        flags.text.apply("encoding").map(Input::charset).orElse(StandardCharsets.UTF_8);
    String head = new String(bytes, charset).replaceFirst("^\uFEFF", "");
    if (new String(bytes, StandardCharsets.ISO_8859_1).contains("\0")) {
      throw badInput(
          "%s is neither Parquet nor CSV that Spark can split. Save it as Parquet or UTF-8.", name);
    }
    ReadOptions settings = character(flags, "delimiter").map(given::withDelimiter).orElse(given);
    settings = character(flags, "decimal").map(settings::withDecimal).orElse(settings);
    // A line that the cut broke would look like a fault.
    String lines = bytes.length < HEAD_BYTES ? head : head.substring(0, head.lastIndexOf('\n') + 1);
    ChunkTyping typing = ChunkTyping.ofCsv(lines.isEmpty() ? head : lines, name, settings);
    // Otherwise a line with too few or too many cells can pass unseen.
    spark.conf().set("spark.sql.csv.parser.columnPruning.enabled", false);
    spark.conf().set("spark.sql.legacy.javaCharsets", true);
    Dataset<Row> cells =
        spark
            .read()
            .option("header", true)
            .option("enforceSchema", false)
            .option("mode", "FAILFAST")
            .option("escape", "\"")
            .option("encoding", charset.name())
            .option("sep", String.valueOf(typing.delimiter()))
            .csv(place);
    return new Input(cells, typing);
  }

  private static Optional<Character> character(Flags flags, String flag) {
    return flags.text.apply(flag).map(text -> Dialect.character(flag, text));
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw badInput(e, "--encoding must be one such as UTF-8 or windows-1252, not '%s'.", name);
    }
  }

  private static void refuse(Flags flags, String name, String... idle) {
    for (String flag : idle) {
      if (flags.text.apply(flag).isPresent()) {
        throw badInput(
            "--%s does not apply to %s on Spark. For the survey alone, use --survey-%s.",
            flag, name, flag);
      }
    }
  }
}
