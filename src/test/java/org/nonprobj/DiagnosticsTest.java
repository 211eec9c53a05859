package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.nonprobj.internal.numeric.Vectors;

class DiagnosticsTest {
  @Test
  void figuresFollowTheirDefinitions() {
    NonprobResult result = Fixtures.ipw().fit();
    double[] weights = result.ipwWeights();
    Diagnostics diagnostics = result.diagnostics();
    assertThat(diagnostics.effectiveSize())
        .isCloseTo(Math.pow(Vectors.sum(weights), 2) / Vectors.dot(weights, weights), within(1e-8));
    assertThat(diagnostics.largestWeightShare())
        .isCloseTo(
            Arrays.stream(weights).max().orElseThrow() / Vectors.sum(weights), within(1e-12));
    Diagnostics.Balance x1 = diagnostics.balance().get(0);
    assertThat(x1.weightedMean())
        .isCloseTo(
            Vectors.dot(weights, Fixtures.SAMPLE.numbers("x1")) / Vectors.sum(weights),
            within(1e-12));
    assertThat(x1.before()).isGreaterThan(0.4);
    assertThat(diagnostics.warnings()).isEmpty();
  }

  @Test
  void calibrationLeavesNoDifference() {
    Diagnostics diagnostics =
        Fixtures.ipw()
            .controlSelection(ControlSel.defaults().withEstMethod(EstMethod.GEE))
            .fit()
            .diagnostics();
    assertThat(diagnostics.balance())
        .hasSize(6)
        .allMatch(column -> Math.abs(column.after()) < 1e-9);
  }

  @Test
  void badFiguresAreWarnedOf() {
    assertThat(Fixtures.codes(Fixtures.ipw().subset("x1 > 0").fit()))
        .contains("poor_overlap", "poor_balance");
    assertThat(Fixtures.codes(Fixtures.mi().subset("x1 > 0").fit()))
        .containsExactly("poor_overlap");
    assertThat(
            Fixtures.codes(
                Nonprob.data(Fixtures.SAMPLE)
                    .selection("~ x1")
                    .target("~ y_num")
                    .popMeans(Map.of("x1", -1.8))
                    .popSize(20000)
                    .fit()))
        .contains("low_effective_size", "extreme_weights");
  }

  @Test
  void aDomainThatImputationMisfitsIsWarnedOf() {
    assertThat(Fixtures.codes(Fixtures.mi().strata("~ size").fit())).isEmpty();
    Nonprob request = Fixtures.mi().outcome("y_num ~ x1").strata("~ size");
    assertThat(Fixtures.codes(request.fit())).containsExactly("domain_misfit");
    assertThat(Fixtures.codes(request.selection("~ x1").fit())).isEmpty();
  }

  @Test
  void imputationFromOneUnitForManyIsWarnedOf() {
    assertThat(Fixtures.codes(Fixtures.mi().subset("size != 'L' | id == 68").fit()))
        .containsExactly("low_effective_size");
  }

  @Test
  void propensityErrorsMatchAClosedForm() {
    // With an intercept alone and N known, n is binomial, and the log odds has variance 1/(n(1 -
    // n/N)).
    ModelFit fit =
        Nonprob.data(Fixtures.SAMPLE)
            .selection("~ 1")
            .target("~ y_num")
            .popTotals(Map.of("(Intercept)", 2000))
            .fit()
            .selection()
            .orElseThrow();
    assertThat(fit.coefficient("(Intercept)").se())
        .isCloseTo(1 / Math.sqrt(728 * (1 - 728 / 2000.0)), within(1e-9));
  }
}
