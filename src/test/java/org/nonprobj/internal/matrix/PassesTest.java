package org.nonprobj.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.nonprobj.Progress;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** The coded kernels against dense arithmetic. */
class PassesTest {
  private static ModelMatrix randomMatrix(
      Random random, int rows, int numeric, int factors, int distinct) {
    MatrixBuilder builder = new MatrixBuilder(rows);
    if (random.nextBoolean()) {
      builder.intercept();
    }
    for (int j = 0; j < numeric; j++) {
      builder.numeric(
          "x" + j,
          random.ints(rows, 0, distinct).asDoubleStream().map(v -> v / distinct).toArray());
    }
    for (int f = 0; f < factors; f++) {
      double[] values =
          random.nextBoolean() ? null : random.ints(rows, -1, 2).asDoubleStream().toArray();
      builder.coded(
          "f" + f,
          List.of("a", "b", "c"),
          random.ints(rows, 0, 3).toArray(),
          new int[] {1, -1, 0},
          List.of(f + "c", f + "a"),
          values);
    }
    return builder.build();
  }

  @Property(seed = "1", tries = 100)
  void sumsEqualDenseOnes(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 20_000) int rows,
      @ForAll @IntRange(max = 10) int numeric,
      @ForAll @IntRange(max = 3) int factors,
      @ForAll boolean repeated) {
    Random random = new Random(seed);
    ModelMatrix x = randomMatrix(random, rows, numeric, factors, repeated ? 2 : 1000);
    double[] w = random.doubles(rows).toArray();
    double[] beta = random.doubles(x.columns()).map(b -> b < 0.3 ? 0 : b).toArray();
    Run run = new Run(2, 1, Progress.NONE);
    Patterns patterns = Patterns.of(x);
    DMatrixRMaj gram = patterns.gram(w, run);
    double[] totals = patterns.total(w, run);
    Moments moments = Moments.of(x, w, run);
    DMatrixRMaj diagonal =
        Passes.sums(
                x,
                beta,
                (from, count, linear, score, curvature) ->
                    System.arraycopy(w, from, curvature, 0, count),
                Curvature.DIAGONAL,
                run)
            .curvature();
    double[] eta = new double[rows];
    for (int j = 0; j < x.columns(); j++) {
      double[] weighted = Vectors.times(w, x.column(j));
      eta = Vectors.plus(eta, beta[j], x.column(j));
      assertThat(totals[j]).isCloseTo(Vectors.sum(weighted), within(1e-9));
      assertThat(moments.squares()[j] * Vectors.sum(w)).isCloseTo(gram.get(j, j), within(1e-9));
      assertThat(diagonal.get(j, j)).isCloseTo(gram.get(j, j), within(1e-9));
      if (x.intercept() >= 0) {
        assertThat(diagonal.get(0, j)).isCloseTo(totals[j], within(1e-9));
      }
      for (int k = 0; k < x.columns(); k++) {
        assertThat(gram.get(j, k)).isCloseTo(Vectors.dot(weighted, x.column(k)), within(1e-9));
      }
    }
    assertThat(patterns.predict(beta, run)).containsExactly(eta, within(1e-12));
  }

  @Test
  void categoricalRowsCollapse() {
    assertThat(Patterns.of(randomMatrix(new Random(1), 100_000, 3, 0, 2)).matrix().rows())
        .isEqualTo(8);
  }

  @Test
  void tooManyColumnsAreRefused() {
    assertThatThrownBy(() -> ModelMatrix.checkColumnCount(5001))
        .hasMessageContaining("limit is 5000");
  }
}
