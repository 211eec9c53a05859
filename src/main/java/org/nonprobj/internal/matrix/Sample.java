package org.nonprobj.internal.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The rows of the non-probability sample, wherever they are. The estimators see them only as sums
 * of a kernel over blocks. In memory the sample is one block, which kernels split among threads.
 */
public interface Sample {
  /** Joins the values of two runs of blocks, the earlier first. */
  @FunctionalInterface
  interface Merge<T> extends BinaryOperator<T>, Serializable {}

  /** Adds a slice's terms to the sums. */
  @FunctionalInterface
  interface Terms extends Serializable {
    void add(Slice slice, double[] sums);
  }

  /**
   * Makes one pass, and merges the blocks' values in a fixed order. There is at least one block.
   */
  <T> T reduce(Kernel<T> kernel, Merge<T> merge, Run run);

  /** Returns the sample of one block in memory. */
  static Sample of(Block rows) {
    return new InMemory(rows);
  }

  /** Says whether {@link #rows} can be had. */
  default boolean inMemory() {
    return false;
  }

  /** Returns every row, for the work that is no sum, such as resampling and sorting. */
  default Block rows() {
    throw new IllegalStateException("The sample's rows are not in memory.");
  }

  /** Returns a sample in memory under other weights. */
  default Sample reweighted(double[] weights) {
    return of(rows().withWeights(weights));
  }

  /** Returns the sample with each block changed. */
  default Sample map(Kernel<Block> change, Run run) {
    Sample source = this;
    return new Sample() {
      @Override
      public <T> T reduce(Kernel<T> kernel, Merge<T> merge, Run pass) {
        return source.reduce(after(change, kernel), merge, pass);
      }
    };
  }

  private static <T> Kernel<T> after(Kernel<Block> change, Kernel<T> kernel) {
    return (block, run) -> kernel.on(change.on(block, run), run);
  }

  /** Sums vectors over the blocks. */
  default double[] sum(Kernel<double[]> kernel, Run run) {
    return reduce(kernel, (a, b) -> Vectors.plus(a, 1, b), run);
  }

  /** Returns the mean of each column under some weights. */
  default double[] means(Kernel<ModelMatrix> columns, Kernel<double[]> weights, Run run) {
    Kernel<double[]> totals =
        (block, own) -> {
          double[] w = weights.on(block, own);
          double[] size = {Vectors.sum(w)};
          return Vectors.concat(
              List.of(Passes.transposeTimes(columns.on(block, own), w, own), size));
        };
    double[] sums = sum(totals, run);
    return Vectors.scaled(Arrays.copyOf(sums, sums.length - 1), 1 / sums[sums.length - 1]);
  }

  /** Sums a number over the blocks. */
  default double total(Kernel<Double> kernel, Run run) {
    return reduce(kernel, Double::sum, run);
  }

  /** Sums a score and its curvature over the blocks. */
  default Passes.Sums sums(Kernel<Passes.Sums> kernel, Run run) {
    return reduce(kernel, Passes.Sums::plus, run);
  }

  /** Returns {@code width} sums, taken over slices that fit in the cache. */
  default double[] sum(int width, Terms terms, Run run) {
    return sum((block, own) -> Slice.sum(block, width, terms, own), run);
  }

  /** Returns a value for each row, or none when the rows are elsewhere. */
  default double[] collect(Kernel<double[]> values, Run run) {
    return inMemory() ? values.on(rows(), run) : new double[0];
  }
}
