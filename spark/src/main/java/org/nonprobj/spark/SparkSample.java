package org.nonprobj.spark;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.input.SampleCoding;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.numeric.Run;

/** The sample as coded blocks, which are cached on the executors until it is closed. */
final class SparkSample implements Sample, AutoCloseable {
  private final Pieces<Block> blocks;
  private final long rows;

  /** The value of some rows; null for none, which no kernel is shown. */
  private record Part<T>(long rows, @Nullable T value) implements Serializable {
    Part<T> plus(Part<T> later, Merge<T> merge) {
      return value == null || later.value == null
          ? value == null ? later : this
          : new Part<>(rows + later.rows, merge.apply(value, later.value));
    }
  }

  /** Plans the coding of chunks that have so many rows in use. The first pass carries it out. */
  SparkSample(Pieces<Chunk> chunks, SampleCoding coding, long rows) {
    this.rows = rows;
    blocks = chunks.map(chunk -> coding.block(coding.filter().apply(chunk.frame()).rows())).cache();
  }

  @Override
  public <T> T reduce(Kernel<T> kernel, Merge<T> merge, Run run) {
    run.checkCancelled();
    Pieces.Step<Block, Part<T>> step =
        block ->
            new Part<>(block.size(), block.size() == 0 ? null : kernel.on(block, Run.serial(0)));
    Part<T> all =
        blocks.reduce(step, (first, later) -> first.plus(later, merge)).orElse(new Part<>(0, null));
    // Blocks that a lost executor held are made again from the dataset.
    if (all.value == null || all.rows != rows) {
      throw badInput(
          "The sample had %s rows in use, and now has %s. Keep the data fixed during a fit.",
          rows, all.rows);
    }
    return all.value;
  }

  @Override
  public void close() {
    blocks.release();
  }
}
