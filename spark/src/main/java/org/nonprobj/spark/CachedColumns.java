package org.nonprobj.spark;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.nonprobj.internal.csv.CellCounts;
import org.nonprobj.internal.csv.ChunkTyping;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.table.Column;
import scala.jdk.javaapi.CollectionConverters;

/** The columns of a dataset that a fit reads. They are read once, and cached until it is closed. */
final class CachedColumns implements AutoCloseable {
  /** The rows of a chunk: few enough that a kernel's arrays stay in the processor's cache. */
  static final int CHUNK_ROWS = 1 << 14;

  /** Row numbers in messages are ints, and start again from here. */
  private static final long MOST_NUMBERED = 2_000_000_000;

  private final List<String> names;
  private final Set<String> wanted;
  private final ChunkTyping typing;
  private final RowReader reader;
  private final Pieces<Batch> batches;

  /** The rows of a partition from {@code offset} on, before their text is typed. */
  private record Batch(int partition, long offset, int rows, Map<String, Column> columns)
      implements Serializable {}

  /** The rows of each partition, and the cells of each text column. */
  private record Census(Map<Integer, Long> rows, Map<String, CellCounts> cells)
      implements Serializable {
    static Census of(Batch batch, Set<String> categories) {
      Map<String, CellCounts> cells = new LinkedHashMap<>();
      batch.columns.forEach(
          (name, column) -> {
            if (column instanceof Column.Categorical text) {
              cells.put(name, new CellCounts(text, categories.contains(name)));
            }
          });
      return new Census(new HashMap<>(Map.of(batch.partition, (long) batch.rows)), cells);
    }

    Census add(Census later) {
      later.rows.forEach((partition, count) -> rows.merge(partition, count, Long::sum));
      cells.forEach((name, counts) -> counts.add(Objects.requireNonNull(later.cells.get(name))));
      return this;
    }
  }

  /** Turns any rows of the dataset into a chunk. */
  record Types(List<String> names, RowReader reader, Map<String, ChunkTyping.Typed> text)
      implements Serializable {
    Chunk chunk(Map<String, Column> read, long first, int rows) {
      Map<String, Column> columns = new LinkedHashMap<>(read);
      text.forEach(
          (name, type) ->
              columns.computeIfPresent(
                  name, (n, cells) -> type.apply(cells.asCategorical(), first)));
      int number = (int) (first % MOST_NUMBERED);
      return new Chunk(names, IntStream.range(number, number + rows).toArray(), columns);
    }
  }

  /** The dataset in chunks, lazily. */
  record Typed(Types types, Pieces<Chunk> chunks, long rows) {}

  CachedColumns(Dataset<Row> data, Set<String> wanted, ChunkTyping typing) {
    this.wanted = wanted;
    this.typing = typing;
    names = List.of(data.columns());
    reader = new RowReader(data, wanted, typing);
    batches = read(data, reader).cache();
  }

  private static Pieces<Batch> read(Dataset<Row> data, RowReader reader) {
    return new Pieces<>(
        reader
            .select(data, false)
            .javaRDD()
            .mapPartitionsWithIndex((partition, rows) -> packed(partition, rows, reader), false));
  }

  private static Iterator<byte[]> packed(int partition, Iterator<Row> rows, RowReader reader) {
    long[] offset = {0};
    return CollectionConverters.asJava(
        RowReader.batches(rows, CHUNK_ROWS)
            .map(
                batch -> {
                  long first = offset[0];
                  offset[0] += batch.size();
                  return Pieces.attempt(
                      () -> new Batch(partition, first, batch.size(), reader.read(batch)));
                }));
  }

  /** Makes the pass that counts the rows and finds the levels of text. */
  Typed type(Run run) {
    Set<String> categories =
        wanted.stream().filter(typing::isCategories).collect(Collectors.toSet());
    Census census =
        batches
            .reduce(batch -> Census.of(batch, categories), Census::add)
            .orElseThrow(
                () ->
                    badInput("The non-probability sample is empty: it has no rows. Check `data`."));
    Map<String, ChunkTyping.Typed> text = new LinkedHashMap<>();
    census.cells.forEach((name, counts) -> text.put(name, typing.type(name, counts, run::warn)));
    Types types = new Types(names, reader, text);
    int partitions = batches.partitions();
    long[] starts = new long[partitions + 1];
    for (int p = 0; p < partitions; p++) {
      starts[p + 1] = starts[p] + census.rows.getOrDefault(p, 0L);
    }
    return new Typed(
        types,
        batches
            .joined(AdjacentPartitions.of(partitions, p -> starts[p + 1] - starts[p], CHUNK_ROWS))
            .map(b -> types.chunk(b.columns, starts[b.partition] + b.offset, b.rows)),
        starts[partitions]);
  }

  @Override
  public void close() {
    batches.release();
  }
}
