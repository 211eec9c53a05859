package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.nonprobj.internal.numeric.Vectors;

/** nn, pmm and npar through the public API: invariances, variances, warnings and bad input. */
class MatchingTest {
  private static final ControlOut AVERAGE = ControlOut.defaults().withTies(Ties.AVERAGE);
  private static final ControlInf SANDWICH =
      ControlInf.defaults().withVarMethod(VarMethod.SANDWICH);
  private static final ControlInf BOOTSTRAP =
      ControlInf.defaults().withVarMethod(VarMethod.BOOTSTRAP).withNumBoot(200);
  private static final SurveyDesign SURVEY = SurveyDesign.of(table(2, 400, 0, false)).weights("d");

  private static Table table(long seed, int rows, double shift, boolean sortedByY) {
    Random random = new Random(seed);
    double[][] values = new double[rows][];
    for (int i = 0; i < rows; i++) {
      double x = random.nextGaussian() + shift;
      double age = 20 + random.nextInt(30);
      double g = random.nextInt(3);
      double y = x + 0.03 * age + g + random.nextGaussian();
      values[i] = new double[] {x, random.nextGaussian() + shift, age, g, y};
    }
    if (sortedByY) {
      Arrays.sort(values, Comparator.comparingDouble(row -> row[4]));
    }
    IntFunction<double[]> column = j -> Arrays.stream(values).mapToDouble(row -> row[j]).toArray();
    return Table.builder()
        .numeric("x", column.apply(0))
        .numeric("u", column.apply(1))
        .numeric("age", column.apply(2))
        .numeric("g", column.apply(3))
        .numeric("y", column.apply(4))
        .numeric("twice", Vectors.scaled(column.apply(4), 2))
        .numeric("d", Vectors.filled(rows, 100))
        .build()
        .asFactor("g");
  }

  private static Nonprob fit(OutcomeMethod method, String... outcome) {
    return fit(table(1, 300, 0.2, false), method, outcome);
  }

  private static Nonprob fit(Table data, OutcomeMethod method, String... outcome) {
    return Nonprob.data(data).outcome(outcome).svydesign(SURVEY).methodOutcome(method).seed(7);
  }

  private static List<String> warnings(Nonprob fit) {
    return fit.fit().warnings().stream().map(Warning::code).toList();
  }

  @ParameterizedTest
  @EnumSource(names = {"NN", "PMM"})
  void averagedTiesIgnoreRowOrderAndRandomTiesScatterAroundThem(OutcomeMethod method) {
    Function<Boolean, Nonprob> on =
        sorted -> fit(table(1, 300, 0.2, sorted), method, "y ~ age + g").controlInference(SANDWICH);
    Estimate expected = on.apply(false).controlOutcome(AVERAGE).fit().estimate("y");
    Estimate sorted = on.apply(true).controlOutcome(AVERAGE).fit().estimate("y");
    assertThat(sorted.mean()).isCloseTo(expected.mean(), within(1e-12));
    assertThat(sorted.se()).isCloseTo(expected.se(), within(1e-12));
    Nonprob random = on.apply(true).se(false);
    double[] means =
        IntStream.range(0, 200)
            .mapToDouble(s -> random.seed(s).fit().estimate("y").mean())
            .toArray();
    double sd =
        Math.sqrt(Arrays.stream(means).map(m -> Math.pow(m - expected.mean(), 2)).sum() / 200);
    assertThat(sd).isPositive();
    assertThat(Vectors.sum(means) / 200)
        .isCloseTo(expected.mean(), within(3 * sd / Math.sqrt(200)));
  }

  @ParameterizedTest
  @CsvSource({
    "NN, y ~ age + g + I(x > 0), 9000",
    "PMM, y ~ age + g, 9000",
    "NPAR, y ~ x + age, 600"
  })
  void theNumberOfThreadsChangesNoBit(OutcomeMethod method, String outcome, int rows) {
    Nonprob fit = fit(table(3, rows, 0.2, false), method, outcome);
    for (ControlInf control :
        List.of(SANDWICH, SANDWICH.withNnExactSe(true), BOOTSTRAP.withNumBoot(10))) {
      NonprobResult one = fit.controlInference(control.withCores(1)).fit();
      NonprobResult five = fit.controlInference(control.withCores(5)).fit();
      assertThat(five.estimates()).isEqualTo(one.estimates());
      assertThat(five.samplePredictions("y")).isEqualTo(one.samplePredictions("y"));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NN", "PMM", "NPAR"})
  void resamplingAgreesWithTheSandwich(OutcomeMethod method) {
    Nonprob fit = fit(method, "y ~ x + u");
    Estimate sandwich = fit.controlInference(SANDWICH).fit().estimate("y");
    // The bootstrap is the wider: replicates match afresh, and loess extrapolates past lost rows.
    assertThat(fit.controlInference(BOOTSTRAP).fit().estimate("y").se() / sandwich.se())
        .isBetween(0.9, 1.4);
    Estimate jackknife =
        fit.controlInference(BOOTSTRAP.withRepType(RepType.JK1)).fit().estimate("y");
    assertThat(jackknife.seProb()).isCloseTo(sandwich.seProb(), within(1e-10));
    if (method != OutcomeMethod.NPAR) {
      Estimate exact =
          fit.controlInference(ControlInf.defaults().withNnExactSe(true)).fit().estimate("y");
      assertThat(exact.seNonprob()).isCloseTo(jackknife.seNonprob(), withinPercentage(30));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NN", "PMM", "NPAR"})
  void domainsAverageToTheWholeAndTargetsAreFittedApart(OutcomeMethod method) {
    NonprobResult fit =
        fit(method, "y + twice ~ x + age").strata("~ g").controlInference(SANDWICH).fit();
    List<DomainEstimate> ofY = fit.domains().subList(0, 3);
    assertThat(ofY.stream().mapToDouble(d -> d.probSize() * d.estimate().mean()).sum() / 400)
        .isCloseTo(fit.estimate("y").mean(), within(1e-12));
    assertThat(ofY).allMatch(d -> d.estimate().se() > fit.estimate("y").se());
    assertThat(fit.estimate("twice").se()).isCloseTo(2 * fit.estimate("y").se(), within(1e-9));
  }

  @Test
  void allDonorsGiveTheNaiveMean() {
    Estimate all =
        fit(OutcomeMethod.NN, "y ~ x + u")
            .controlOutcome(ControlOut.defaults().withK(300))
            .fit()
            .estimate("y");
    assertThat(all.mean()).isCloseTo(all.naiveMean(), within(1e-12));
    Estimate none = fit(OutcomeMethod.PMM, "y ~ 1").controlOutcome(AVERAGE).fit().estimate("y");
    assertThat(none.mean()).isCloseTo(none.naiveMean(), within(1e-12));
  }

  @Test
  void aRepeatedFormulaChangesNothingAndSelectionReachesTheModel() {
    NonprobResult twice = fit(OutcomeMethod.PMM, "y ~ x + g", "y ~ g + x").fit();
    assertThat(twice.modelWeights("y")).containsExactly(new double[] {1, 0}, within(1e-9));
    assertThat(twice.estimate("y").mean())
        .isCloseTo(fit(OutcomeMethod.PMM, "y ~ x + g").fit().estimate("y").mean(), within(1e-12));
    NonprobResult selected =
        fit(OutcomeMethod.PMM, "y ~ x + g + u")
            .controlInference(BOOTSTRAP.withVarsSelection(true))
            .fit();
    assertThat(selected.outcome("y").orElseThrow().selection().orElseThrow().kept()).contains("x");
  }

  @Test
  void givenNeighboursReplaceTheSearch() {
    double[][] donors = {{0}, {1}, {3}, {7}};
    SurveyDesign design =
        SurveyDesign.of(Table.builder().numeric("d", 10, 30).build()).weights("d");
    double[] y = {1, 2, 4, 8};
    double[][] recipients = {{0.1}, {6}};
    int[][] own = {{0, 1}, {1, 0}, {2, 1}, {3, 2}};
    NonprobResult searched =
        Methods.nn(y, donors, recipients, design)
            .controlOutcome(ControlOut.defaults().withK(2))
            .fit();
    assertThat(
            Methods.nn(y, donors, recipients, design, new int[][] {{0, 1}, {3, 2}}, own)
                .fit()
                .estimates())
        .isEqualTo(searched.estimates());
    assertThat(
            Methods.nn(y, donors, recipients, design, new int[][] {{3, 2}, {3, 2}}, own)
                .fit()
                .estimates()
                .get(0)
                .mean())
        .isEqualTo(6);
    assertThatThrownBy(
            () ->
                Methods.nn(y, donors, recipients, design, new int[][] {{0, 1}, {4, 2}}, own).fit())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Row 2 of `nn_matches$rand`");
  }

  @Test
  void warningsNameTheBetterOption() {
    assertThat(warnings(fit(OutcomeMethod.PMM, "y ~ x"))).containsExactly("analytic_se_too_small");
    assertThat(warnings(fit(OutcomeMethod.PMM, "y ~ x").controlInference(SANDWICH))).isEmpty();
    Nonprob tied = fit(OutcomeMethod.NN, "y ~ g").controlInference(SANDWICH);
    assertThat(warnings(tied)).containsExactly("tie_noise");
    assertThat(warnings(tied.controlInference(BOOTSTRAP))).containsExactly("tie_noise");
    assertThat(warnings(tied.controlOutcome(AVERAGE))).isEmpty();
    assertThat(
            warnings(
                fit(table(1, 300, 1.5, false), OutcomeMethod.NN, "y ~ x + u + age")
                    .controlInference(SANDWICH)))
        .contains("matching_bias");
    assertThat(warnings(tied.caseWeights(Vectors.filled(300, 2)).controlInference(BOOTSTRAP)))
        .contains("case_weights_in_matching", "case_weights_in_bootstrap");
  }

  @Test
  void theAdjustmentRemovesTheMatchingBiasAndItsWarning() {
    Nonprob plain =
        fit(table(1, 300, 1.5, false), OutcomeMethod.NN, "I(2 * x - u) + y ~ x + u + age")
            .controlInference(SANDWICH);
    assertThat(plain.fit().warnings())
        .anyMatch(w -> w.code().equals("matching_bias") && w.message().contains("`nn_adjust"));
    Nonprob adjusted = plain.controlOutcome(ControlOut.defaults().withNnAdjust(true));
    assertThat(warnings(adjusted)).doesNotContain("matching_bias");
    assertThat(adjusted.fit().estimates().get(0).mean())
        .isCloseTo(
            plain.methodOutcome(OutcomeMethod.GLM).fit().estimates().get(0).mean(), within(1e-12));
    assertThat(adjusted.controlInference(BOOTSTRAP).fit().estimate("y").se())
        .isCloseTo(adjusted.fit().estimate("y").se(), withinPercentage(30));
  }

  @ParameterizedTest
  @EnumSource(names = {"NN", "PMM"})
  void resamplingCountsTieNoiseOnce(OutcomeMethod method) {
    Nonprob tied =
        fit(table(1, 6000, 0, false), method, "y ~ g")
            .controlOutcome(ControlOut.defaults().withK(1));
    double sandwich = tied.controlInference(SANDWICH).fit().estimate("y").se();
    for (ControlInf control : List.of(BOOTSTRAP.withNumBoot(500), SANDWICH.withNnExactSe(true))) {
      assertThat(tied.controlInference(control).fit().estimate("y").se())
          .isCloseTo(sandwich, withinPercentage(10));
    }
  }

  @Test
  void knownTotalsKeepTheNoiseOfTheirOneDraw() {
    Nonprob totals =
        Nonprob.data(table(1, 3000, 0, false))
            .outcome("y ~ g")
            .popTotals(Map.of("(Intercept)", 90000, "g1", 30000, "g2", 30000))
            .methodOutcome(OutcomeMethod.NN)
            .controlInference(BOOTSTRAP)
            .seed(1);
    // Five donors, whose y has a standard deviation of 1.44.
    assertThat(totals.fit().estimate("y").se())
        .isCloseTo(1.44 / Math.sqrt(5), withinPercentage(20));
  }

  @ParameterizedTest
  @EnumSource(names = {"NN", "PMM", "NPAR"})
  void selectionWithoutAGlmIsUnused(OutcomeMethod method) {
    Nonprob plain =
        fit(method, "y ~ x + u")
            .controlOutcome(
                ControlOut.defaults()
                    .withPmmRegEngine(
                        method == OutcomeMethod.PMM ? PmmRegEngine.LOESS : PmmRegEngine.GLM))
            .controlInference(SANDWICH);
    Nonprob selecting = plain.controlInference(SANDWICH.withVarsSelection(true));
    assertThat(warnings(selecting)).contains("unused_options");
    assertThat(selecting.fit().estimates()).isEqualTo(plain.fit().estimates());
  }

  @Test
  void aLargestKCutsTheCurveShort() {
    ControlOut search = ControlOut.defaults().withPmmKChoice(PmmKChoice.MIN_VAR);
    Nonprob fit = fit(OutcomeMethod.PMM, "y ~ x + u");
    double[] whole = fit.controlOutcome(search).fit().kCurve("y");
    NonprobResult cut = fit.controlOutcome(search.withPmmKMax(3)).fit();
    assertThat(cut.kCurve("y")).containsExactly(Arrays.copyOf(whole, 3), within(1e-14));
    assertThat(cut.k("y")).isBetween(1, 3);
    assertThat(fit.controlOutcome(search.withPmmKMax(999)).fit().kCurve("y")).isEqualTo(whole);
  }

  @Test
  void knownTotalsAllowOnlyTheBootstrapOrNoVariance() {
    Nonprob totals =
        Nonprob.data(table(1, 300, 0.2, false))
            .outcome("y ~ x")
            .popTotals(Map.of("(Intercept)", 9000, "x", 0))
            .methodOutcome(OutcomeMethod.PMM)
            .seed(1);
    refused(totals, "`var_method = \"bootstrap\"`");
    refused(totals.methodOutcome(OutcomeMethod.NPAR).se(false), "not known totals");
    assertThat(warnings(totals.se(false))).containsExactly("matching_on_totals");
    assertThat(totals.controlInference(BOOTSTRAP).fit().estimate("y").se()).isBetween(0.2, 1.5);
  }

  @Test
  void badInputSaysWhatToDo() {
    refused(
        fit(OutcomeMethod.NN, "y ~ x").controlOutcome(ControlOut.defaults().withK(301)),
        "only 300 donors");
    refused(fit(OutcomeMethod.NPAR, "y ~ x + g"), "categorical");
    refused(fit(OutcomeMethod.NPAR, "y ~ ordered(age %% 5)"), "categorical");
    refused(fit(OutcomeMethod.NPAR, "y ~ x * u + age + x:age"), "one to four");
    refused(fit(OutcomeMethod.NPAR, "y ~ 1"), "one to four");
    refused(fit(OutcomeMethod.NN, "y ~ I(x * 1e200) + u"), "too large");
    Nonprob large =
        fit(table(1, 150_000, 0, false), OutcomeMethod.PMM, "y ~ x")
            .popSize(1e7)
            .svydesign(
                SurveyDesign.of(Table.builder().numeric("x", 0, 1).numeric("d", 5e6, 5e6).build())
                    .weights("d"));
    refused(large.methodOutcome(OutcomeMethod.NPAR), "at most 100000 distinct rows");
    refused(
        large.controlOutcome(ControlOut.defaults().withPmmKChoice(PmmKChoice.MIN_VAR)), "Set `k`");
    assertThatThrownBy(() -> fit(table(1, 8, 0, false), OutcomeMethod.NPAR, "y ~ x + u").fit())
        .hasMessageContaining("at least 10 rows");
  }

  private static void refused(Nonprob fit, String words) {
    assertThatThrownBy(fit::fit).isInstanceOf(BadInputException.class).hasMessageContaining(words);
  }
}
