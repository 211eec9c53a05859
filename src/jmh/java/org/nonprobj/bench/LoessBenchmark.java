package org.nonprobj.bench;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import org.nonprobj.Progress;
import org.nonprobj.internal.loess.Loess;
import org.nonprobj.internal.loess.Predictors;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Loess of 5,000 rows, fitted at each of them. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2)
@Measurement(iterations = 5)
@Fork(value = 1, jvmArgs = "-Xmx3g")
public class LoessBenchmark {
  private static final int ROWS = 5000;

  @Param({"1", "2", "4"})
  public int predictors;

  private Predictors x;
  private double[] y;

  @Setup
  public void draw() {
    SplittableRandom random = new SplittableRandom(1);
    MatrixBuilder builder = new MatrixBuilder(ROWS);
    for (int j = 0; j < predictors; j++) {
      builder.numeric("x" + j, DoubleStream.generate(random::nextGaussian).limit(ROWS).toArray());
    }
    x = Predictors.of(builder.build());
    y = random.doubles(ROWS).toArray();
  }

  @Benchmark
  public double[] fit() {
    Run run = new Run(Runtime.getRuntime().availableProcessors(), 1, Progress.NONE);
    return new Loess(x, Vectors.filled(ROWS, 1), null).at(x, y, run).values();
  }
}
