package org.nonprobj.bench;

import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.nonprobj.Family;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.outcome.ExponentialFamily;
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

/** One pass over a million rows with six numbers and four factors, on one thread. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class PassBenchmark {
  private static final int ROWS = 1_000_000;

  /** The levels of the last factor. */
  @Param({"12", "500"})
  public int levels;

  private ModelMatrix matrix;
  private double[] weights;
  private double[] beta;

  @Setup
  public void draw() {
    Random random = new Random(1);
    MatrixBuilder builder = new MatrixBuilder(ROWS).intercept();
    for (int j = 0; j < 6; j++) {
      builder.numeric("x" + j, DoubleStream.generate(random::nextGaussian).limit(ROWS).toArray());
    }
    for (int size : new int[] {3, 5, 8, levels}) {
      List<String> names = IntStream.range(0, size).mapToObj(level -> size + "." + level).toList();
      builder.coded(
          "f" + size,
          names,
          random.ints(ROWS, 0, size).toArray(),
          IntStream.range(-1, size - 1).toArray(),
          names.subList(1, size),
          null);
    }
    matrix = builder.build();
    weights = random.doubles(ROWS).toArray();
    beta = random.doubles(matrix.columns(), -0.3, 0.3).toArray();
  }

  @Benchmark
  public DMatrixRMaj weightedCrossProduct() {
    return Passes.gram(matrix, weights, Run.serial(1));
  }

  @Benchmark
  public double[] linearPredictor() {
    return Passes.times(matrix, beta, Run.serial(1));
  }

  @Benchmark
  public double[] logisticPrediction() {
    return Passes.times(matrix, beta, ExponentialFamily.of(Family.BINOMIAL)::mean, Run.serial(1));
  }
}
