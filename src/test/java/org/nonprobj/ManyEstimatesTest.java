package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Covariances that a large fit computes on demand equal those that a small fit has at hand. */
class ManyEstimatesTest {
  private static final ControlInf INFERENCE = ControlInf.defaults();
  private static final ControlInf BOOTSTRAP =
      INFERENCE.withVarMethod(VarMethod.BOOTSTRAP).withNumBoot(10);
  private static final ControlSel RAKING = ControlSel.defaults().withEstMethod(EstMethod.RAKING);

  private static Nonprob request() {
    return Nonprob.data(Election.PANEL)
        .svydesign(SurveyDesign.of(Election.SURVEY).weights("weight"))
        .seed(1);
  }

  private static Nonprob ipw(String target) {
    return request().selection("~ x").target("~ " + target);
  }

  private static Nonprob mi(String target) {
    return request().outcome(target + " ~ x");
  }

  private static Stream<Named<Nonprob>> estimators(String target) {
    return Stream.of(
        Named.of("IPW", ipw(target)),
        Named.of(
            "IPW, adjusted",
            ipw(target).controlInference(INFERENCE.withInterval(Interval.ADJUSTED))),
        Named.of("raking", ipw(target).controlSelection(RAKING)),
        Named.of("GLM", mi(target)),
        Named.of("DR", mi(target).selection("~ x")),
        Named.of("nn", mi(target).methodOutcome(OutcomeMethod.NN)),
        Named.of("pmm", mi(target).methodOutcome(OutcomeMethod.PMM)),
        Named.of("npar", mi(target).methodOutcome(OutcomeMethod.NPAR)),
        Named.of("IPW, bootstrap", ipw(target).controlInference(BOOTSTRAP)),
        Named.of(
            "nn, bootstrap",
            mi(target).methodOutcome(OutcomeMethod.NN).controlInference(BOOTSTRAP)));
  }

  static Stream<Named<Nonprob>> ofNumbers() {
    Nonprob pmm = mi("y").methodOutcome(OutcomeMethod.PMM);
    return Stream.concat(
        estimators("y"),
        Stream.of(
            Named.of(
                "bias-corrected",
                mi("y").selection("~ x").controlInference(INFERENCE.withBiasCorrection(true))),
            Named.of("multilevel", request().outcome("y ~ x + (1 | state)")),
            Named.of(
                "pmm, sandwich", pmm.controlInference(INFERENCE.withVarMethod(VarMethod.SANDWICH))),
            Named.of("pmm, exact", pmm.controlInference(INFERENCE.withNnExactSe(true))),
            Named.of("pmm, two models", pmm.outcome("y ~ x", "y ~ I(x^2)")),
            Named.of(
                "pmm, chosen k",
                pmm.controlOutcome(
                    ControlOut.defaults().withPmmKChoice(PmmKChoice.MIN_VAR).withPmmKMax(4))),
            Named.of("GLM, gaps", mi("ifelse(state == 1, NA, y)").naAction(NaAction.PASS))));
  }

  static Stream<Named<Nonprob>> ofLevels() {
    return Stream.concat(
        estimators("party"),
        Stream.of(Named.of("multinomial", mi("party").familyOutcome(Family.BINOMIAL))));
  }

  private static void assertAgree(Covariance many, Covariance few, List<String> names) {
    assertThat(many.names()).hasSizeGreaterThan(500);
    assertThat(few.names()).hasSizeLessThan(50);
    String gap = "`%s` - `%s`".formatted(names.get(0), names.get(1));
    assertThat(few.contrast("gap", gap).se()).isPositive();
    assertThat(many.contrast("gap", gap))
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) <= 1e-8 * Math.abs(b), Double.class)
        .isEqualTo(few.contrast("gap", gap));
    double[][] matrix = many.matrix(names);
    for (int a = 0; a < names.size(); a++) {
      String name = names.get(a);
      assertThat(matrix[a])
          .containsExactly(
              names.stream().mapToDouble(other -> few.get(name, other)).toArray(),
              within(1e-8 * few.get(name, name)));
    }
  }

  private static void assertAgree(NonprobResult many, NonprobResult few, String... names) {
    assertAgree(many.covariance(), few.covariance(), List.of(names));
    assertAgree(many.totalCovariance(), few.totalCovariance(), List.of(names));
  }

  @ParameterizedTest
  @MethodSource("ofNumbers")
  void twoOf650Seats(Nonprob request) {
    NonprobResult many = request.strata("~ seat").fit();
    String y = many.estimates().get(0).target();
    assertAgree(many, request.strata(Election.FEW_SEATS).fit(), y + ":640", y + ":3", y, y + ":7");
  }

  @ParameterizedTest
  @MethodSource("ofLevels")
  void aLeadInOneOf50States(Nonprob request) {
    assertAgree(
        request.strata("~ state").fit(),
        request.strata(Election.ONE_STATE).fit(),
        "party=C:12",
        "party=A:12",
        "party=C");
  }

  @Test
  void domainsOfTwoBreakdownsAndTwoTargets() {
    Nonprob request = mi("y + I(y > 1)").selection("~ x");
    Covariance many = request.strata("~ seat", "~ state").fit().covariance();
    Covariance few = request.strata(Election.FEW_SEATS, "~ state").fit().covariance();
    String seat = "y:" + Election.FEW_SEATS.substring(2) + "=3";
    assertThat(many.get("y:seat=3", "I(y > 1):state=3"))
        .isCloseTo(few.get(seat, "I(y > 1):state=3"), withinPercentage(1e-6));
  }

  @Test
  void theMatrixOfEveryEstimateHasTheirVariancesOnItsDiagonal() {
    NonprobResult fit = ipw("y").strata("~ seat").fit();
    double[][] matrix = fit.covariance().matrix(fit.covariance().names());
    assertThat(matrix).hasDimensions(651, 651);
    for (int seat = 1; seat <= 650; seat++) {
      assertThat(Math.sqrt(matrix[seat][seat]))
          .isCloseTo(fit.estimate("y", "" + seat).se(), withinPercentage(1e-6));
    }
    assertThat(matrix[3][640])
        .isCloseTo(
            ipw("y").strata(Election.FEW_SEATS).fit().covariance().get("y:3", "y:640"),
            withinPercentage(1e-6));
  }

  @Test
  void theMatrixRefusesAnUnknownNameAndTooMany() {
    Covariance all = ipw("party").strata("~ seat").fit().covariance();
    assertThatThrownBy(() -> all.matrix(List.of("party=A:651")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no estimate 'party=A:651'");
    assertThatThrownBy(() -> all.matrix(all.names()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the limit is");
  }

  @Test
  void aFewEstimatesMayEachHaveATargetAndADomainOfTheirOwn() {
    Covariance all = ipw("party").strata("~ seat").fit().covariance();
    List<String> names =
        Stream.iterate(1, seat -> seat + 1)
            .limit(60)
            .map(seat -> "party=" + (char) ('A' + seat % 10) + ":" + seat)
            .toList();
    assertThat(all.matrix(names)[2][6]).isCloseTo(all.get("party=D:3", "party=H:7"), within(1e-15));
  }

  @Test
  void withoutVariancesTheMatrixIsUnknown() {
    double[][] matrix =
        ipw("y").strata("~ seat").se(false).fit().covariance().matrix(List.of("y", "y:3"));
    assertThat(Arrays.stream(matrix).flatMapToDouble(Arrays::stream))
        .hasSize(4)
        .allMatch(v -> v.isNaN());
  }
}
