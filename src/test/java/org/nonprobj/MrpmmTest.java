package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Multiply robust imputation through the public API. */
class MrpmmTest {
  private static final double NA = Double.NaN;
  private static final Table SMALL =
      Table.builder()
          .numeric("x", 1, 2, 4, 8, 9, 2.4, 7, NA)
          .numeric("y", 10, 21, 39, 82, 90, NA, NA, NA)
          .text("answer", "no", "no", "yes", "no", "yes", null, null, null)
          .text("g", "a", "a", "b", "b", "b", "a", "c", "a")
          .numeric("none", NA, NA, NA, NA, NA, NA, NA, NA)
          .numeric("d", 1, 1, 1, 1, 1, 2, 3, 0)
          .build();
  private static final Mrpmm BASE = Mrpmm.svydesign(SurveyDesign.of(SMALL).weights("d")).seed(1);
  private static final Mrpmm EXAMPLE =
      Mrpmm.svydesign(
              SurveyDesign.of(Csv.read(Path.of("docs/examples/nonresponse.csv"))).weights("weight"))
          .outcome("wage ~ region + size")
          .outcome("wage ~ size + age", Family.POISSON)
          .seed(3);

  @Test
  void fillsEachGapFromTheNearestRespondent() {
    MrpmmResult fit = BASE.outcome("y ~ x").fit();
    assertThat(fit.donors()).containsExactly(-1, -1, -1, -1, -1, 1, 3, -1);
    assertThat(fit.data().numbers("y")).isEqualTo(new double[] {10, 21, 39, 82, 90, 21, 82, NA});
    assertThat(fit.data().text("g")).isEqualTo(SMALL.text("g"));
    assertThat(fit.mean()).isCloseTo((242 + 2 * 21 + 3 * 82) / 10.0, within(1e-12));
    assertThat(fit.naiveMean()).isCloseTo(242 / 5.0, within(1e-12));
    assertThat(fit.upperBound() - fit.mean()).isCloseTo(1.959964 * fit.se(), within(1e-4));
    assertThat(List.of(fit.respondents(), fit.imputed())).containsExactly(5, 2);
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void aCopiedValueKeepsItsTypeAndAMeanOfSeveralIsFlagged() {
    assertThat(BASE.outcome("answer ~ x", Family.BINOMIAL).fit().data().text("answer"))
        .containsSequence("yes", "no", "no", null);
    MrpmmResult two = BASE.outcome("y ~ x").controlOutcome(ControlOut.defaults().withK(2)).fit();
    assertThat(two.data().numbers("y")).containsSequence(15.5, 86);
    assertThat(two.warnings()).extracting(Warning::code).containsExactly("several_donors");
  }

  @Test
  void aCompleteColumnGivesThePlainMean() {
    Mrpmm complete =
        Mrpmm.svydesign(SurveyDesign.of(SMALL).weights("d").subset("x != 2.4 & x != 7"));
    MrpmmResult fit = complete.outcome("y ~ x").fit();
    assertThat(fit.mean()).isCloseTo(48.4, within(1e-12));
    assertThat(fit.warnings()).extracting(Warning::code).containsExactly("nothing_to_impute");
  }

  @Test
  void replicationAgreesWithLinearisationOnAnyThreads() {
    ControlInf bootstrap =
        ControlInf.defaults().withVarMethod(VarMethod.BOOTSTRAP).withNumBoot(300);
    MrpmmResult one = EXAMPLE.controlInference(bootstrap.withCores(1)).fit();
    MrpmmResult four = EXAMPLE.controlInference(bootstrap.withCores(4)).fit();
    assertThat(four.bootSample()).hasSize(300).isEqualTo(one.bootSample());
    assertThat(four.donors()).isEqualTo(one.donors());
    assertThat(one.se()).isCloseTo(EXAMPLE.fit().se(), withinPercentage(25));
  }

  @Test
  void badInputSaysWhatToDo() {
    refused(BASE, "at least one model");
    refused(BASE.outcome("none ~ x"), "no respondents");
    refused(BASE.outcome("y ~ x").outcome("answer ~ x"), "same single column");
    refused(BASE.outcome("log(y) ~ x"), "same single column");
    refused(BASE.outcome("x ~ y"), "missing in row 6");
    refused(BASE.outcome("y ~ g"), "'c' in the survey but not in the respondents");
    refused(BASE.outcome("y ~ x", Family.BINOMIAL), "is 10 in row 1");
    refused(BASE.outcome("y ~ x").controlOutcome(ControlOut.defaults().withK(6)), "only 5 donors");
    refused(
        BASE.outcome("y ~ x").controlOutcome(ControlOut.defaults().withPmmMatchType(2)),
        "`pmm_match_type = 2`");
    refused(BASE.outcome("y ~ x").loess("y ~ I(x > 3)"), "Outcome model 2 cannot be fitted");
    assertThatThrownBy(BASE.outcome("answer ~ I(x %in% c(4, 9))", Family.BINOMIAL)::fit)
        .isInstanceOf(EstimationException.class)
        .hasMessageContainingAll("Outcome model 1", "separation");
  }

  private static void refused(Mrpmm fit, String words) {
    assertThatThrownBy(fit::fit).isInstanceOf(BadInputException.class).hasMessageContaining(words);
  }
}
