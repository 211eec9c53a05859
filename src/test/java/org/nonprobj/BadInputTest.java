package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.nonprobj.Fixtures.DESIGN;
import static org.nonprobj.Fixtures.SAMPLE;
import static org.nonprobj.Fixtures.SURVEY;
import static org.nonprobj.Fixtures.dr;
import static org.nonprobj.Fixtures.ipw;
import static org.nonprobj.Fixtures.mi;
import static org.nonprobj.Fixtures.with;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.internal.numeric.Vectors;

class BadInputTest {
  private static final Nonprob ON_TOTALS =
      Nonprob.data(SAMPLE).selection("~ size").target("~ y_num");

  private static void refused(Nonprob request, String... words) {
    assertThatThrownBy(request::fit)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  private static void fails(Nonprob request, String... words) {
    assertThatThrownBy(request::fit)
        .isInstanceOf(EstimationException.class)
        .hasMessageContainingAll(words);
  }

  private static Map<String, Integer> totals(int size, int medium, int small) {
    return Map.of("(Intercept)", size, "sizeM", medium, "sizeS", small);
  }

  @Test
  void incompleteRequests() {
    refused(Nonprob.data(SAMPLE).target("~ y_num").svydesign(DESIGN), "`selection`");
    refused(ON_TOTALS, "exactly one reference");
    refused(ON_TOTALS.popMeans(Map.of("sizeM", 0.3)), "`pop_size`");
    refused(dr().methodOutcome(OutcomeMethod.NN), "doubly robust", "glm");
    refused(mi().outcome("y_num ~ x1", "y_bin ~ x2"), "'y_num'", "'y_bin'");
    refused(ipw().selection("~ x1 + agee"), "'agee'", "'age'");
    refused(ipw().startSelection(1, 2), "`start_selection`", "7");
  }

  @Test
  void levelsThatOneSampleLacks() {
    refused(mi().subset("size != 'M'"), "'M'", "nobody can represent");
    refused(ipw().svydesign(DESIGN.subset("size != 'M'")), "'M'", "no finite solution");
  }

  @Test
  void totalsThatDoNotMatch() {
    refused(ON_TOTALS.popTotals(Map.of("(Intercept)", 20000, "sizeM", 6000)), "'sizeS'");
    refused(ON_TOTALS.popTotals(Map.of("sizeS", 9000, "sizeM", 6000)), "(Intercept)");
    refused(
        ON_TOTALS.subset("size != 'S'").popTotals(totals(20000, 6000, 9000)),
        "'sizeS'",
        "level that the sample lacks");
    refused(ON_TOTALS.popTotals(totals(20000, 6000, 9000)).popSize(30000), "30000", "20000");
    refused(
        ON_TOTALS.popMeans(Map.of("sizeM", 30, "sizeS", 50)).popSize(20000),
        "'size' = 'L'",
        "shares");
    refused(
        Nonprob.data(SAMPLE)
            .outcome("y_num ~ size")
            .popTotals(totals(20000, 6000, 9000))
            .strata("~ region"),
        "`strata`");
  }

  @Test
  void populationsBelowTheSample() {
    refused(mi().popSize(500), "500", "728");
    refused(ipw().svydesign(SurveyDesign.of(SURVEY)), "480", "without weights");
    fails(ON_TOTALS.popTotals(totals(20000, 100, 9000)), "'sizeM'", "population only 100");
    fails(ON_TOTALS.popTotals(totals(20000, 10000, 9950)), "'size' = 'L'", "population only 50");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, Double.NaN, Double.POSITIVE_INFINITY})
  void badCaseWeightsNameTheUsersRow(double weight) {
    double[] weights = Vectors.filled(SAMPLE.rows(), 1);
    weights[2] = weight;
    refused(ipw().subset("id != 68").caseWeights(weights), "`case_weights`", "row 3");
  }

  @Test
  void targetsOutOfRange() {
    refused(mi().familyOutcome(Family.BINOMIAL), "'y_num'", "row 1", "0 to 1");
    refused(mi().familyOutcome(Family.POISSON), "'y_num'", "zero or more");
  }

  @Test
  void emptySamples() {
    refused(mi().subset("age > 200"), "empty", "728");
    refused(mi().caseWeights(new double[SAMPLE.rows()]), "empty");
  }

  @Test
  void missingValuesCountOnlyInUsedColumns() {
    double[] x2 = SAMPLE.numbers("x2");
    Table gaps = with(with(SAMPLE, "x3", i -> Double.NaN), "x2", i -> i < 3 ? Double.NaN : x2[i]);
    Nonprob request =
        Nonprob.data(gaps)
            .outcome("y_num ~ x2")
            .svydesign(DESIGN)
            .caseWeights(SAMPLE.numbers("freq"));
    NonprobResult result = request.fit();
    assertThat(result.rowsWithMissing()).isEqualTo(3);
    assertThat(result.rowsUsed()).startsWith(3, 4);
    Fixtures.assertSame(
        result.estimate("y_num"),
        Fixtures.first(mi().outcome("y_num ~ x2").subset("id > 123").caseWeights("freq")),
        1e-10);
    refused(request.naAction(NaAction.FAIL), "row 1", "`na_action`");
  }

  @ParameterizedTest
  @EnumSource(Link.class)
  void separatedSamples(Link link) {
    Nonprob request =
        Nonprob.data(with(SAMPLE, "x1", i -> 10 + i % 7))
            .selection("~ x1")
            .target("~ y_num")
            .svydesign(DESIGN)
            .methodSelection(link);
    ControlSel gee = ControlSel.defaults().withEstMethod(EstMethod.GEE);
    for (ControlSel control : List.of(ControlSel.defaults(), gee, gee.withGeeHFun(2))) {
      fails(request.controlSelection(control), "separation", "'x1'");
    }
  }

  @Test
  void completeSeparationOfTheTargetIsAnError() {
    fails(mi().outcome("I(x1 > 0) ~ x1").familyOutcome(Family.BINOMIAL), "separation");
    fails(
        mi().outcome("I(age > 0) ~ x1").familyOutcome(Family.BINOMIAL),
        "every value of the target is 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"L", "S"})
  void oneSeparatedCategoryIsAWarningAndItsLimit(String level) {
    String formula = "I(y_bin == 1 | size == '" + level + "') ~ size";
    NonprobResult result = mi().outcome(formula).familyOutcome(Family.BINOMIAL).fit();
    assertThat(Fixtures.codes(result)).containsExactly("separation");
    Fixtures.assertSame(result.estimates().get(0), Fixtures.first(mi().outcome(formula)), 1e-4);
  }

  @Test
  void tooFewIterations() {
    fails(
        ipw().controlSelection(ControlSel.defaults().withMaxit(2)), "did not converge", "`maxit`");
    fails(
        mi().outcome("y_bin ~ x1")
            .familyOutcome(Family.BINOMIAL)
            .controlOutcome(ControlOut.defaults().withMaxit(1)),
        "did not converge",
        "`maxit`");
  }

  @Test
  void aLonelyPsu() {
    refused(mi().svydesign(DESIGN.ids("psu").strata("lonely")), "'alone'", "lonely");
  }

  @Test
  void aliasedColumnsAreDroppedWithAWarning() {
    NonprobResult result =
        dr().selection("~ x1 + I(2 * x1 + 1)").outcome("y_num ~ x1 + I(2 * x1 + 1)").fit();
    assertThat(Fixtures.codes(result)).containsExactly("aliased_columns");
    assertThat(result.selection().orElseThrow().coefficients().get(2).estimate()).isNaN();
    Fixtures.assertSame(
        result.estimate("y_num"),
        Fixtures.first(dr().selection("~ x1").outcome("y_num ~ x1")),
        1e-9);
  }

  @Test
  void aCellThatOnlyTheSurveyHasIsNamed() {
    NonprobResult result =
        mi().outcome("y_num ~ size * urban").subset("!(size == 'S' & urban)").fit();
    assertThat(Fixtures.codes(result)).contains("aliased_columns", "unrepresented_units");
  }

  @Test
  void doubtfulRequestsAreWarnedOf() {
    assertThat(
            Fixtures.codes(
                Nonprob.data(SAMPLE)
                    .outcome("y_num ~ size")
                    .popTotals(totals(2000, 600, 900))
                    .fit()))
        .containsExactly("conservative_variance");
    assertThat(Fixtures.codes(dr().fit())).isEmpty();
    assertThat(Fixtures.codes(mi().popSize(40000).fit())).containsExactly("pop_size_mismatch");
    assertThat(
            mi().controlInference(ControlInf.defaults().withBiasCorrection(true))
                .fit()
                .warnings()
                .get(0)
                .message())
        .contains("`bias_correction`");
    assertThat(
            Fixtures.codes(
                Nonprob.data(SAMPLE)
                    .outcome("y_bin ~ size")
                    .familyOutcome(Family.BINOMIAL)
                    .popTotals(totals(20000, 6000, 9000))
                    .fit()))
        .containsExactly("prediction_at_means");
  }

  @Test
  void totalsOfALearnedBasisAreWarnedOf() {
    Function<String, List<String>> codes =
        term ->
            Fixtures.codes(
                Nonprob.data(SAMPLE)
                    .outcome("y_num ~ " + term)
                    .popMeans(Map.of(term, 0))
                    .popSize(20000)
                    .fit());
    assertThat(codes.apply("scale(x1)")).containsExactly("totals_on_learned_basis");
    assertThat(codes.apply("poly(x1, 1, raw = TRUE)")).isEmpty();
  }

  @Test
  void aDomainWithoutRowsHasNoEstimate() {
    NonprobResult result = dr().subset("region != '02'").strata("~ region").fit();
    assertThat(result.domains().stream().filter(d -> Double.isNaN(d.estimate().mean())))
        .extracting(DomainEstimate::domain)
        .containsExactly("02");
    assertThat(Fixtures.codes(result)).contains("empty_domains");
  }
}
