package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.nonprobj.Fixtures.codes;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RareWarningsTest {
  @Test
  void aNegativeJointVarianceIsSetToZero() {
    // Nearly everyone is sampled, and the residuals are large where the model says they are small.
    Table sample =
        Table.builder()
            .numeric("y", IntStream.range(0, 100).mapToDouble(i -> i % 2 == 0 ? 0 : 20).toArray())
            .build();
    NonprobResult fit =
        Nonprob.data(sample)
            .selection("~ 1")
            .outcome("y ~ 1")
            .familyOutcome(Family.POISSON)
            .popTotals(Map.of("(Intercept)", 110))
            .controlInference(ControlInf.defaults().withBiasCorrection(true))
            .fit();
    assertThat(codes(fit)).contains("negative_variance");
    assertThat(fit.estimate("y").seNonprob()).isZero();
  }

  @Test
  void aPathThatStopsConvergingIsCutShort() {
    // The second lambda leaves a separated model without a penalty.
    NonprobResult fit =
        Fixtures.mi()
            .outcome("I(x1 > 0.5) ~ x1 + x2")
            .familyOutcome(Family.BINOMIAL)
            .controlOutcome(
                ControlOut.defaults()
                    .withPenalty(Penalty.LASSO)
                    .withLambda(0.2, 0.1, 0)
                    .withMaxit(12))
            .controlInference(ControlInf.defaults().withVarsSelection(true))
            .fit();
    assertThat(codes(fit)).contains("path_cut_short");
  }

  @Test
  void leastSquaresAtTheEdgeOfItsRange() {
    NonprobResult fit =
        Fixtures.mi()
            .outcome("I(x1 > 0.5 | id == 72) ~ x1", "I(x1 > 0.5 | id == 72) ~ x2")
            .methodOutcome(OutcomeMethod.PMM)
            .familyOutcome(Family.BINOMIAL)
            .fit();
    assertThat(codes(fit)).contains("least_squares_boundary");
  }

  @Test
  void loessOnCollinearPredictors() {
    assertThat(
            codes(
                Fixtures.mi()
                    .outcome("y_num ~ x1 + I(2 * x1)")
                    .methodOutcome(OutcomeMethod.NPAR)
                    .se(false)
                    .fit()))
        .contains("loess_singular");
  }
}
