package org.nonprobj.spark;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.apache.spark.Partition;
import org.apache.spark.Partitioner;
import org.apache.spark.rdd.PartitionCoalescer;
import org.apache.spark.rdd.PartitionGroup;
import org.apache.spark.rdd.RDD;
import scala.Option;

/** Runs of neighbouring partitions. Joining them keeps the order, which Spark's own ways do not. */
final class AdjacentPartitions extends Partitioner implements PartitionCoalescer {
  private static final long serialVersionUID = 1;

  private final int[] runOfPartition;

  private AdjacentPartitions(int[] runOfPartition) {
    this.runOfPartition = runOfPartition;
  }

  /** Ends each run once the sizes of its partitions add up to {@code enough}. */
  static AdjacentPartitions of(int partitions, IntToLongFunction size, long enough) {
    int[] runs = new int[partitions];
    int run = 0;
    long filled = 0;
    for (int partition = 0; partition < partitions; partition++) {
      runs[partition] = run;
      filled += size.applyAsLong(partition);
      if (filled >= enough) {
        run++;
        filled = 0;
      }
    }
    return new AdjacentPartitions(runs);
  }

  @Override
  public int numPartitions() {
    return runOfPartition[runOfPartition.length - 1] + 1;
  }

  @Override
  public int getPartition(Object partition) {
    return runOfPartition[(Integer) partition];
  }

  @Override
  public PartitionGroup[] coalesce(int most, RDD<?> parent) {
    PartitionGroup[] groups = new PartitionGroup[numPartitions()];
    Arrays.setAll(groups, run -> new PartitionGroup(Option.empty()));
    for (Partition partition : parent.partitions()) {
      groups[runOfPartition[partition.index()]].partitions().addOne(partition);
    }
    return groups;
  }
}
