package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class LearnerSharesTest {
  private static final List<String> LEVELS = List.of("size=L", "size=M", "size=S");

  /** Its predictions of the levels add up to exp(x1), which no weighting on x2 would cancel. */
  private static double[] lopsided(Table x, double[] y, double[] weights, Table newx) {
    double share = Arrays.stream(y).average().orElseThrow();
    return Arrays.stream(newx.numbers("x1")).map(x1 -> share * Math.exp(x1)).toArray();
  }

  private static void assertEachRowAddsUpToOne(Function<String, double[]> predictions, int rows) {
    List<double[]> levels = LEVELS.stream().map(predictions).toList();
    for (int i = 0; i < rows; i++) {
      assertThat(levels.get(0)[i] + levels.get(1)[i] + levels.get(2)[i])
          .isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void theSharesOfSeveralLevelsAddUpToOneWhateverTheLearnerPredicts() {
    NonprobResult fit =
        Fixtures.mi()
            .selection("~ x2")
            .outcome("size ~ x1")
            .methodOutcome(LearnerSharesTest::lopsided)
            .fit();
    assertThat(fit.estimates()).extracting(Estimate::target).isEqualTo(LEVELS);
    assertThat(fit.estimates().stream().mapToDouble(Estimate::mean).sum())
        .isCloseTo(1, within(1e-12));
    assertEachRowAddsUpToOne(fit::samplePredictions, fit.nonprobSize());
    assertEachRowAddsUpToOne(fit::referencePredictions, fit.probSize());
  }
}
