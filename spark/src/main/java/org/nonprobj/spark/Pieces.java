package org.nonprobj.spark;

import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;
import org.nonprobj.internal.matrix.Sample.Merge;
import org.nonprobj.internal.numeric.Run;
import scala.Option;
import scala.Tuple2;

/**
 * Values in order, spread over the executors. An error of ours travels in place of a value, so that
 * Spark neither retries nor logs it, and the user gets the earliest as itself.
 */
final class Pieces<T> {
  /** The most values that one task, or the driver, merges. */
  private static final int FAN_IN = 16;

  private final JavaRDD<byte[]> packed;

  /** A function that runs on the executors. */
  @FunctionalInterface
  interface Step<A, B> extends Function<A, B>, Serializable {}

  /** Takes values that {@link #attempt} made. */
  Pieces(JavaRDD<byte[]> packed) {
    this.packed = packed;
  }

  /** Packs a value, or else the error that came instead. */
  static byte[] attempt(Supplier<?> value) {
    try {
      return Packing.pack(value.get());
    } catch (BadInputException | EstimationException e) {
      return Packing.pack(e);
    }
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <V> V open(byte[] bytes) {
    Object value = Packing.unpack(bytes);
    if (value instanceof RuntimeException error) {
      throw error;
    }
    return (V) value;
  }

  /** Changes each value, lazily. */
  <R> Pieces<R> map(Step<T, R> step) {
    return new Pieces<>(packed.map(bytes -> attempt(() -> step.apply(open(bytes)))));
  }

  /** Keeps the values from their first use on, in memory as far as that goes. */
  Pieces<T> cache() {
    packed.persist(StorageLevel.MEMORY_AND_DISK());
    return this;
  }

  void release() {
    // Spark does not take the request from a thread that is interrupted.
    boolean interrupted = Thread.interrupted();
    try {
      if (!packed.context().isStopped()) {
        packed.unpersist(false);
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  int partitions() {
    return packed.getNumPartitions();
  }

  /** Joins neighbouring partitions, where a task for each would cost more than its work. */
  Pieces<T> joined(AdjacentPartitions runs) {
    return runs.numPartitions() == partitions()
        ? this
        : new Pieces<>(
            packed.wrapRDD(
                packed.rdd().coalesce(runs.numPartitions(), false, Option.apply(runs), null)));
  }

  /**
   * Makes one pass. Values are merged along a tree that the partitions alone decide, where Spark's
   * own aggregation goes by which task ends first.
   */
  <R> Optional<R> reduce(Step<T, R> step, Merge<R> merge) {
    JavaRDD<Tuple2<Integer, byte[]>> level = folded(packed, step, merge);
    while (level.getNumPartitions() > FAN_IN) {
      AdjacentPartitions runs =
          AdjacentPartitions.of(level.getNumPartitions(), partition -> 1, FAN_IN);
      JavaRDD<byte[]> sorted =
          JavaPairRDD.fromJavaRDD(level).repartitionAndSortWithinPartitions(runs).values();
      level = folded(sorted, (Step<R, R>) value -> value, merge);
    }
    Iterator<byte[]> last = collect(level).stream().map(Tuple2::_2).iterator();
    return last.hasNext()
        ? Optional.of(fold(last, (Step<R, R>) value -> value, merge))
        : Optional.empty();
  }

  private static <V, R> JavaRDD<Tuple2<Integer, byte[]>> folded(
      JavaRDD<byte[]> values, Step<V, R> step, Merge<R> merge) {
    return values.mapPartitionsWithIndex(
        (partition, each) ->
            each.hasNext()
                ? List.of(new Tuple2<>(partition, attempt(() -> fold(each, step, merge))))
                    .iterator()
                : Collections.<Tuple2<Integer, byte[]>>emptyIterator(),
        false);
  }

  private static <V, R> R fold(Iterator<byte[]> values, Step<V, R> step, Merge<R> merge) {
    R total = step.apply(open(values.next()));
    while (values.hasNext()) {
      total = merge.apply(total, step.apply(open(values.next())));
    }
    return total;
  }

  private static <V> List<V> collect(JavaRDD<V> values) {
    JavaFutureAction<List<V>> job = values.collectAsync();
    try {
      return job.get();
    } catch (InterruptedException e) {
      job.cancel(true);
      throw Run.interrupted();
    } catch (ExecutionException e) {
      throw Failures.explain(e);
    }
  }
}
