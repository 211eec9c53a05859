package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;

/** Raking to one margin gives each group its count, so every figure follows by hand. */
class FinalWeightsTest {
  private static final double NA = Double.NaN;
  private static final Table SAMPLE =
      Table.builder()
          .text("sex", "F", "M", "F", null, "M", "F", "M")
          .numeric("age", 30, 40, 50, 60, 17, 20, 70)
          .numeric("y", 1, 2, 3, 4, 5, NA, 8)
          .numeric("times", 1, 2, 3, 1, 1, 1, 6)
          .build();

  private static Nonprob raked(double women, double men) {
    return Nonprob.data(SAMPLE)
        .selection("~ sex")
        .target("~ y")
        .subset("age >= 18")
        .popMargins(Map.of("sex", Map.of("F", women, "M", men)))
        .controlSelection(ControlSel.defaults().withEstMethod(EstMethod.RAKING));
  }

  private static void assertWeights(double[] actual, double... expected) {
    assertThat(actual).containsExactly(expected, within(1e-8));
  }

  @Test
  void rowsThatWereLeftOutHaveNone() {
    NonprobResult fit = raked(600, 400).fit();
    assertWeights(
        SAMPLE.withColumn("weight", fit.weights()).numbers("weight"),
        300,
        200,
        300,
        NA,
        NA,
        NA,
        200);
  }

  @Test
  void theyIncludeTheCaseWeightsAndSoMeetTheMargins() {
    NonprobResult fit = raked(600, 400).caseWeights("times").fit();
    assertWeights(fit.weights(), 150, 100, 450, NA, NA, NA, 300);
    assertWeights(fit.ipwWeights(), 150, 50, 150, 50);
    assertThat(fit.estimate("y").mean()).isCloseTo(4.1, within(1e-10));
  }

  @Test
  void underPercentagesTheyAddUpToTheUnits() {
    assertWeights(
        raked(60, 40).caseWeights("times").fit().weights(), 1.8, 1.2, 5.4, NA, NA, NA, 3.6);
  }

  @Test
  void aRowWithoutAnAnswerKeepsItsWeightWhenGapsPass() {
    NonprobResult fit =
        raked(600, 400).subset("age >= 18 & !is.na(sex)").naAction(NaAction.PASS).fit();
    assertWeights(fit.weights(), 200, 200, 200, NA, NA, 200, 200);
  }

  @Test
  void theDesignEffectIsKishs() {
    assertThat(raked(600, 400).fit().designEffect())
        .isCloseTo(4 * (2 * 300.0 * 300 + 2 * 200 * 200) / 1e6, within(1e-10));
    // A case weight stands for so many units: 4 of weight 150, and 8 of weight 50.
    assertThat(raked(600, 400).caseWeights("times").fit().designEffect())
        .isCloseTo(12 * (4 * 150.0 * 150 + 8 * 50 * 50) / 1e6, within(1e-10));
  }

  @Test
  void massImputationHasNeither() {
    NonprobResult fit = Fixtures.mi().fit();
    assertThat(fit.designEffect()).isNaN();
    assertThatThrownBy(fit::weights)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no weights");
  }

  @Test
  void aDomainsEstimateIsFoundByName() {
    NonprobResult one = raked(600, 400).strata("~ sex").fit();
    assertThat(one.estimate("y", "M").mean()).isCloseTo(5, within(1e-10));
    assertThat(one.estimate("y", "F")).isEqualTo(one.domains().get(0).estimate());
    NonprobResult two = raked(600, 400).strata("~ sex", "~ I(age > 45)").fit();
    assertThat(two.estimate("y", "sex=M")).isEqualTo(one.estimate("y", "M"));
    assertThat(two.estimate("y", "I(age > 45)=TRUE").mean()).isCloseTo(5, within(1e-10));
    assertThatThrownBy(() -> two.estimate("y", "sex=m"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("'y:sex=M'");
  }
}
