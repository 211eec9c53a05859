package org.nonprobj.internal.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.LonelyPsu;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** The one pass for the covariance of columns, against a pass for each column. */
class ColumnCovarianceTest {
  private static final int ROWS = 200;

  private static ModelMatrix columns(Random random) {
    return ModelMatrix.of(
        IntStream.range(0, 3).mapToObj(j -> Vectors.of(ROWS, i -> random.nextInt(3))).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void equalsTheCovarianceOfEachColumn(int seed) {
    Random random = new Random(seed);
    int[] strata = random.ints(ROWS, 0, seed).toArray();
    int[] drawn = seed % 2 == 0 ? IntStream.of(strata).map(h -> ROWS + h).toArray() : null;
    double[] sizes = seed % 3 == 0 ? Vectors.of(ROWS, i -> 300 + random.nextInt(900)) : null;
    Stage stage = new Stage(strata, row -> "", null, drawn, sizes);
    Design design =
        StagedDesign.of(random.doubles(ROWS, 1, 9).toArray(), List.of(stage), LonelyPsu.FAIL)
            .subset(row -> row % 7 > 0);
    ModelMatrix x = columns(random);
    double[] b = random.doubles(ROWS).toArray();

    DMatrixRMaj found = design.covarianceOfColumns(Patterns.of(x), b, Run.serial(0)).orElseThrow();

    double[][] expected =
        design.covariance(
            IntStream.range(0, 3).mapToObj(j -> Vectors.times(b, x.column(j))).toList());
    assertThat(found.data).containsExactly(Vectors.concat(List.of(expected)), within(1e-8));
  }

  @Test
  void leavesClustersAndLonelyUnitsToTheGeneralFormula() {
    Patterns x = Patterns.of(columns(new Random(1)));
    double[] ones = Vectors.filled(ROWS, 1);
    int[] pairs = IntStream.range(0, ROWS).map(i -> i / 2).toArray();
    int[] firstApart = IntStream.range(0, ROWS).map(i -> Math.min(i, 1)).toArray();
    for (Stage stage :
        List.of(
            new Stage(null, row -> "", pairs, null, null),
            new Stage(firstApart, row -> "", null, null, null))) {
      Design design = StagedDesign.of(ones, List.of(stage), LonelyPsu.ADJUST);
      assertThat(design.covarianceOfColumns(x, ones, Run.serial(0))).isEmpty();
    }
  }
}
