package org.nonprobj.bench;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nonprobj.ControlOut;
import org.nonprobj.Progress;
import org.nonprobj.internal.matching.Donors;
import org.nonprobj.internal.matching.MatchRule;
import org.nonprobj.internal.matching.Matches;
import org.nonprobj.internal.matching.NearestMatches;
import org.nonprobj.internal.matching.Points;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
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

/** The search of a million donors for 10,000 recipients, index included, with k = 5. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2)
@Measurement(iterations = 5)
@Fork(value = 1, jvmArgs = "-Xmx3g")
public class SearchBenchmark {
  private static final int DONORS = 1_000_000;
  private static final int RECIPIENTS = 10_000;
  private static final int LEVELS = 5;
  private static final MatchRule RULE = MatchRule.of(ControlOut.defaults());

  /** One numeric column is the search of predictive mean matching. Factors have five levels. */
  @Param({"numeric 1", "numeric 2", "numeric 5", "factors 5", "factors 10"})
  public String columns;

  private ModelMatrix donors;
  private ModelMatrix recipients;
  private double[] y;

  @Setup
  public void draw() {
    SplittableRandom random = new SplittableRandom(1);
    donors = matrix(DONORS, random);
    recipients = matrix(RECIPIENTS, random);
    y = random.doubles(DONORS).toArray();
  }

  private ModelMatrix matrix(int rows, SplittableRandom random) {
    MatrixBuilder builder = new MatrixBuilder(rows).intercept();
    for (int j = 0; j < Integer.parseInt(columns.substring(columns.indexOf(' ') + 1)); j++) {
      String name = "x" + j;
      if (columns.startsWith("numeric")) {
        builder.numeric(name, DoubleStream.generate(random::nextGaussian).limit(rows).toArray());
      } else {
        List<String> levels = IntStream.range(0, LEVELS).mapToObj(l -> name + l).toList();
        int[] codes = random.ints(rows, 0, LEVELS).toArray();
        int[] columnOfCode = IntStream.range(-1, LEVELS - 1).toArray();
        builder.coded(name, levels, codes, columnOfCode, levels.subList(1, LEVELS), null);
      }
    }
    return builder.build();
  }

  @Benchmark
  public List<Matches.Imputed> search() {
    Run run = new Run(Runtime.getRuntime().availableProcessors(), 1, Progress.NONE);
    return new NearestMatches(Donors.ofRows(donors, run), Points.ofRows(recipients, run), RULE, run)
        .impute(List.of(y));
  }
}
