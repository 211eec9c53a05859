package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.nonprobj.Jobs.BASE;
import static org.nonprobj.Jobs.PANEL;
import static org.nonprobj.Jobs.RAKING;
import static org.nonprobj.Jobs.TERMS;
import static org.nonprobj.Jobs.onSurvey;
import static org.nonprobj.Jobs.refused;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nonprobj.internal.numeric.Vectors;

/** Base weights enter every equation, and count no units. */
class BaseWeightsTest {
  private static final Nonprob IPW =
      onSurvey().selection(TERMS).target("~ y_num + y_cat").strata("~ urban");
  private static final Nonprob DR = onSurvey().selection(TERMS).outcome("y_num" + TERMS);
  private static final Nonprob ALONE = Nonprob.data(PANEL).target("~ y_num");
  private static final double[] STEEP = Vectors.times(BASE, BASE);

  static Stream<Named<Nonprob>> requests() {
    return Stream.of(
        Named.of("IPW", IPW),
        Named.of("case weights", IPW.caseWeights("freq")),
        Named.of("quantiles", IPW.controlInference(c -> c.withQuantiles(0.3))),
        Named.of("total error", IPW.controlInference(c -> c.withTotalError(true))),
        Named.of("bounds", IPW.controlSelection(RAKING.withBounds(0.3, 3))),
        Named.of("margins", Jobs.onMargins().replicates(5)),
        Named.of("alone", ALONE.strata("~ size")),
        Named.of("MI", onSurvey().outcome("y_cat" + TERMS).familyOutcome(Family.BINOMIAL)),
        Named.of("multilevel", onSurvey().outcome("y_area ~ x1 + (1 | region)").strata("~ region")),
        Named.of("gaps", DR.naAction(NaAction.PASS).outcome("y_gap" + TERMS)),
        Named.of("joint fit", DR.controlInference(c -> c.withBiasCorrection(true))),
        Named.of("selection", DR.controlInference(c -> c.withVarsSelection(true))),
        Named.of(
            "learner",
            DR.methodOutcome(
                (x, y, w, newx) ->
                    Vectors.filled(newx.rows(), Vectors.dot(y, w) / Vectors.sum(w)))),
        Named.of(
            "bootstrap",
            DR.controlInference(c -> c.withVarMethod(VarMethod.BOOTSTRAP).withNumBoot(50))));
  }

  private static void same(NonprobResult found, NonprobResult expected) {
    assertThat(shown(found))
        .usingRecursiveComparison()
        .withEqualsForType(
            (a, b) -> a.equals(b) || Math.abs(a - b) < 1e-6 * (1 + Math.abs(b)), Double.class)
        .isEqualTo(shown(expected));
  }

  private static List<Object> shown(NonprobResult fit) {
    return List.of(
        fit.estimates(),
        fit.domains(),
        fit.bases(),
        fit.quantiles(),
        fit.totalErrors(),
        fit.diagnostics(),
        fit.distributions(),
        fit.warnings(),
        fit.selection().map(ModelFit::coefficients),
        fit.outcome(fit.estimates().get(0).target()).map(ModelFit::coefficients),
        Arrays.stream(fit.ipwWeights()).boxed().toList(),
        Arrays.stream(fit.replicateScales().length == 0 ? new double[0] : fit.replicateWeights(0))
            .boxed()
            .toList());
  }

  @ParameterizedTest
  @MethodSource("requests")
  void theirUnitChangesNothing(Nonprob request) {
    NonprobResult expected = request.baseWeights(BASE).fit();
    for (double factor : new double[] {1e-9, 0.37, 5e8}) {
      same(request.baseWeights(Vectors.scaled(BASE, factor)).fit(), expected);
    }
  }

  @ParameterizedTest
  @MethodSource("requests")
  void equalOnesAreAsNone(Nonprob request) {
    Nonprob none = request.baseWeights(Vectors.filled(BASE.length, 1));
    boolean alone = none.fit().estimatorMethod().startsWith("base weights");
    same(
        request.baseWeights(Vectors.filled(BASE.length, 32)).fit(), (alone ? none : request).fit());
  }

  @Test
  void aCaseWeightStillRepeatsItsRow() {
    double[] freq = PANEL.numbers("freq");
    int[] rows =
        IntStream.range(0, freq.length)
            .flatMap(i -> IntStream.range(0, (int) freq[i]).map(k -> i))
            .toArray();
    Table.Builder repeated = Table.builder();
    Table table = PANEL.withColumn("base", STEEP);
    Stream.of("x1", "age", "y_num", "base")
        .forEach(name -> repeated.numeric(name, Vectors.gather(table.numbers(name), rows)));
    UnaryOperator<Nonprob> raked =
        request ->
            request
                .baseWeights("base")
                .selection("~ x1 + age")
                .target("~ y_num")
                .svydesign(Jobs.FIRST)
                .controlSelection(RAKING.withBounds(0.2, 4));

    NonprobResult counted = raked.apply(Nonprob.data(table).caseWeights("freq")).fit();
    NonprobResult listed = raked.apply(Nonprob.data(repeated.build())).fit();

    assertThat(counted.estimate("y_num").se())
        .isCloseTo(listed.estimate("y_num").se(), within(1e-9));
    assertThat(counted.estimate("y_num").naiveMean())
        .isCloseTo(listed.estimate("y_num").naiveMean(), within(1e-9));
    assertThat(counted.bases().get(0).rows()).isEqualTo(rows.length);
    assertThat(counted.designEffect()).isCloseTo(listed.designEffect(), within(1e-9));
  }

  @Test
  void aloneTheyGiveTheWeightedMeanAndItsLinearisedError() {
    double[] y = PANEL.numbers("y_num");
    double total = Vectors.sum(STEEP);
    double mean = Vectors.dot(STEEP, y) / total;
    double[] u = Vectors.of(y.length, i -> STEEP[i] * (y[i] - mean) / total);

    NonprobResult fit = ALONE.baseWeights(STEEP).fit();

    assertThat(fit.estimate("y_num").mean()).isCloseTo(mean, within(1e-10));
    assertThat(fit.estimate("y_num").se()).isCloseTo(Math.sqrt(Vectors.dot(u, u)), within(1e-7));
    assertThat(fit.estimate("y_num").naiveMean())
        .isCloseTo(Vectors.sum(y) / y.length, within(1e-10));
    assertThat(fit.bases().get(0).rows()).isEqualTo(y.length);
    assertThat(fit.bases().get(0).effectiveSize())
        .isCloseTo(total * total / Vectors.dot(STEEP, STEEP), within(1e-6));
    assertThat(fit.estimatorMethod()).contains("fixed");
    assertThat(fit.warnings()).isEmpty();
    assertThat(ALONE.baseWeights(STEEP).popSize(1e6).fit().totals().get(0).total())
        .isCloseTo(1e6 * mean, within(1e-3));
  }

  @Test
  void boundsHoldForTheFinalWeight() {
    NonprobResult fit =
        Jobs.onMargins().baseWeights(STEEP).controlSelection(RAKING.withBounds(0.5, 1.8)).fit();
    DoubleSummaryStatistics weights = Arrays.stream(fit.weights()).summaryStatistics();
    assertThat(weights.getAverage()).isCloseTo(1, within(1e-9));
    assertThat(weights.getMin()).isCloseTo(0.5, within(1e-9));
    assertThat(weights.getMax()).isCloseTo(1.8, within(1e-9));
    assertThat(fit.diagnostics().largestWeight()).isCloseTo(1.8, within(1e-9));
    assertThat(fit.distributions())
        .allSatisfy(
            level -> assertThat(level.weighted()).isCloseTo(level.reference(), within(1e-8)));
    refused(
        Jobs.onMargins().baseWeights(STEEP).controlSelection(RAKING.withBounds(0.99, 1.01)),
        "tightest bounds");
  }

  static Stream<Nonprob> weightings() {
    Nonprob infinite =
        onSurvey().selection(TERMS).target("~ y_num").popSize(Double.POSITIVE_INFINITY);
    return Stream.of(
        ALONE.seed(1),
        Jobs.onMargins(),
        Jobs.onMargins().controlSelection(RAKING.withBounds(0.4, 2)),
        infinite,
        infinite.controlSelection(RAKING));
  }

  // 1,000 replicates estimate an SE to 2.2%.
  @ParameterizedTest
  @MethodSource("weightings")
  void exportedReplicatesAgreeWithTheAnalyticError(Nonprob request) {
    NonprobResult fit = request.baseWeights(STEEP).replicates(1000).fit();
    double[] y = PANEL.numbers("y_num");
    double[] scales = fit.replicateScales();
    double variance = 0;
    for (int r = 0; r < scales.length; r++) {
      double[] weights = fit.replicateWeights(r);
      variance +=
          scales[r]
              * Math.pow(
                  Vectors.dot(weights, y) / Vectors.sum(weights) - fit.estimate("y_num").mean(), 2);
    }
    assertThat(Math.sqrt(variance)).isCloseTo(fit.estimate("y_num").se(), withinPercentage(7));
  }

  @Test
  void randomInterceptsSeeKishsEffectiveSize() {
    Nonprob model = onSurvey().outcome("y_area ~ x1 + (1 | region)").strata("~ region");
    double[] effective = Vectors.scaled(STEEP, Vectors.sum(STEEP) / Vectors.dot(STEEP, STEEP));
    Estimate found = model.baseWeights(STEEP).fit().estimate("y_area", "02");
    Estimate expected = model.caseWeights(effective).fit().estimate("y_area", "02");
    assertThat(found.mean()).isCloseTo(expected.mean(), within(1e-6));
    assertThat(found.se()).isCloseTo(expected.se(), within(1e-6));
  }

  @Test
  void rowsOfWeightZeroAreDroppedAndCounted() {
    Table table = PANEL.withColumn("base", "ifelse(x3 < 0.1, 0, x3)");
    Nonprob request = Nonprob.data(table).target("~ y_num").baseWeights("base");
    int zeros = table.filter("base == 0").rows();

    NonprobResult fit = request.fit();

    assertThat(fit.rowsWithZeroWeight()).isEqualTo(zeros).isPositive();
    assertThat(fit.nonprobSize()).isEqualTo(table.rows() - zeros);
    assertThat(Arrays.stream(fit.weights()).filter(Double::isNaN).count()).isEqualTo(zeros);
    same(fit, request.subset("base > 0").fit());
  }

  @Test
  void badWeightsAndCombinationsAreRefusedByName() {
    for (double bad : new double[] {-1, Double.NaN, Double.POSITIVE_INFINITY}) {
      refused(
          IPW.baseWeights(Vectors.of(BASE.length, i -> i == 6 ? bad : 1)),
          "`base_weights`",
          "row 7",
          "`subset`");
    }
    refused(IPW.baseWeights(new double[BASE.length]), "`base_weights` is 0 in every row");
    refused(IPW.baseWeights("size"), "'size' must be numeric");
    refused(
        ALONE.baseWeights(BASE).controlSelection(RAKING.withBounds(0.5, 2)),
        "`bounds`",
        "`base_weights` alone");
    refused(ALONE.baseWeights(BASE).svydesign(Jobs.FIRST), "Give `selection`");
    for (OutcomeMethod method : List.of(OutcomeMethod.NN, OutcomeMethod.PMM, OutcomeMethod.NPAR)) {
      refused(
          onSurvey().outcome("y_num ~ x1").methodOutcome(method).baseWeights(BASE),
          "`base_weights`",
          method.toString());
    }
  }
}
