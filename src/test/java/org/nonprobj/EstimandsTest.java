package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.Fixtures.codes;
import static org.nonprobj.Fixtures.dr;
import static org.nonprobj.Fixtures.mi;
import static org.nonprobj.Jobs.PANEL;
import static org.nonprobj.Jobs.TERMS;
import static org.nonprobj.Jobs.onSurvey;
import static org.nonprobj.Jobs.refused;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nonprobj.internal.numeric.Vectors;

class EstimandsTest {
  private static final ControlInf INFERENCE = ControlInf.defaults();
  private static final Nonprob WEIGHTED = onSurvey().selection(TERMS).target("~ y_cat + y_num");

  @Test
  void sharesAddUpToOneWithoutError() {
    Nonprob imputed = onSurvey().outcome("y_cat " + TERMS);
    for (Nonprob request :
        List.of(
            WEIGHTED,
            imputed,
            imputed.familyOutcome(Family.BINOMIAL),
            imputed.selection(TERMS).familyOutcome(Family.BINOMIAL))) {
      for (VarMethod method : List.of(VarMethod.ANALYTIC, VarMethod.BOOTSTRAP)) {
        NonprobResult fit =
            request
                .strata("~ urban")
                .controlInference(INFERENCE.withVarMethod(method).withNumBoot(20))
                .fit();
        Contrast sum = fit.contrast("all", "`y_cat=a:TRUE` + `y_cat=b:TRUE` + `y_cat=c:TRUE`");
        assertThat(sum.estimate()).isCloseTo(1, within(1e-9));
        assertThat(sum.se()).isLessThan(1e-7);
      }
    }
  }

  @Test
  void aLeadEqualsTheMeanOfItsScore() {
    Contrast lead = WEIGHTED.fit().contrast("lead", "`y_cat=a` - `y_cat=b`");
    Estimate score = Fixtures.first(WEIGHTED.target("~ I((y_cat == 'a') - (y_cat == 'b'))"));
    assertThat(lead.estimate()).isCloseTo(score.mean(), within(1e-12));
    assertThat(lead.se()).isCloseTo(score.se(), within(1e-12));
    assertThat(lead.lowerBound()).isCloseTo(score.lowerBound(), within(1e-12));
  }

  @Test
  void aRatioOfTotalsIsADomainMean() {
    NonprobResult fit =
        WEIGHTED.target("~ y_num + I(y_num * urban) + urban").strata("~ urban").fit();
    Contrast ratio = fit.totalCovariance().contrast("ratio", "`I(y_num * urban)` / urban");
    assertThat(ratio.estimate()).isCloseTo(fit.domains().get(1).estimate().mean(), within(1e-12));
    assertThat(ratio.se()).isCloseTo(fit.domains().get(1).estimate().se(), within(1e-9));
  }

  @Test
  void badContrastsAreNamed() {
    NonprobResult fit = WEIGHTED.fit();
    assertThatThrownBy(() -> fit.contrast("c", "y_nun / 2"))
        .hasMessageContainingAll("'y_nun'", "Did you mean 'y_num'");
    assertThatThrownBy(() -> fit.contrast("c", "y_cat=a - y_cat=b"))
        .hasMessageContaining("backticks");
    assertThatThrownBy(() -> fit.contrast("c", "y_num / 0")).hasMessageContaining("not finite");
    NonprobResult areas =
        onSurvey().outcome("y_num + y_area ~ (1 | region)").strata("~ region").fit();
    assertThat(areas.contrast("gap", "`y_area:01` - `y_area:02`").se()).isPositive();
    assertThat(areas.distributions())
        .extracting(Distribution::level)
        .containsExactly("01", "02", "03", "04", "05");
    assertThatThrownBy(() -> areas.contrast("c", "y_num - y_area"))
        .hasMessageContaining("Multilevel");
  }

  @Test
  void eachBreakdownIsWhatItIsAlone() {
    Nonprob request = dr();
    NonprobResult both = request.strata("~ urban", "~ size").fit();
    assertThat(both.breakdowns()).containsEntry("urban", List.of("urban=FALSE", "urban=TRUE"));
    Fixtures.assertSame(
        both.domains().get(3).estimate(),
        request.strata("~ size").fit().domains().get(1).estimate(),
        1e-7);
    assertThat(both.totals().subList(3, 6).stream().mapToDouble(Total::total).sum())
        .isCloseTo(both.totals().get(0).total(), within(1e-7));
  }

  @Test
  void anyFewOfManyEstimatesCovary() {
    Table table = Fixtures.with(PANEL, "cell", i -> i % 200);
    NonprobResult fit =
        Nonprob.data(table)
            .selection(TERMS)
            .target("~ y_cat + y_num")
            .svydesign(Jobs.FIRST)
            .strata("~ cell")
            .fit();
    Covariance alone =
        Nonprob.data(table)
            .selection(TERMS)
            .target("~ y_num")
            .svydesign(Jobs.FIRST)
            .strata("~ cell")
            .fit()
            .covariance();
    assertThat(fit.covariance().get("y_num:3", "y_num:7"))
        .isCloseTo(alone.get("y_num:3", "y_num:7"), within(1e-12));
    assertThat(fit.covariance().get("y_num", "y_cat=a")).isNegative();
    NonprobResult few =
        Nonprob.data(table)
            .selection(TERMS)
            .target("~ y_cat + y_num")
            .svydesign(Jobs.FIRST)
            .strata("~ I(cell == 3)")
            .fit();
    assertThat(fit.contrast("c", "`y_num:3` - `y_cat=a:3`").se())
        .isCloseTo(few.contrast("c", "`y_num:TRUE` - `y_cat=a:TRUE`").se(), within(1e-12));
  }

  @Test
  void theJointFitsCovarianceIsItsVarianceForEqualTargets() {
    Nonprob joint =
        onSurvey().selection(TERMS).controlInference(INFERENCE.withBiasCorrection(true));
    Covariance covariance =
        joint.outcome("y_num + I(2 * y_num) " + TERMS).strata("~ urban").fit().covariance();
    assertThat(covariance.get(0, 1)).isCloseTo(2 * covariance.get(0, 0), within(1e-9));
    assertThat(covariance.get(2, 4)).isCloseTo(2 * covariance.get(2, 2), within(1e-9));
    refused(joint.outcome("y_cat " + TERMS), "`bias_correction`");
  }

  @Test
  void gapsInOneTargetLeaveTheOthersAlone() {
    NonprobResult fit = WEIGHTED.target("~ y_num + y_gap").naAction(NaAction.PASS).fit();
    Fixtures.assertSame(fit.estimate("y_num"), WEIGHTED.fit().estimate("y_num"), 1e-9);
    assertThat(fit.bases().get(1).rows())
        .isEqualTo(Arrays.stream(PANEL.numbers("y_gap")).filter(Double::isFinite).count());
    assertThat(fit.totals().get(1).total())
        .isCloseTo(fit.estimate("y_gap").mean() * Vectors.sum(fit.ipwWeights()), within(1e-7));
    assertThat(codes(fit)).containsExactly("totals_fill_gaps");
    assertThat(
            codes(
                Nonprob.data(PANEL.withColumn("x1", "ifelse(is.na(y_gap), NA, x1)"))
                    .selection(TERMS)
                    .target("~ y_num")
                    .svydesign(Jobs.FIRST)
                    .naAction(NaAction.PASS)
                    .fit()))
        .contains("many_gaps");
  }

  @Test
  void replicateWeightsGiveTheBootstrapVariance() {
    for (RepType type : List.of(RepType.SUBBOOTSTRAP, RepType.JKN)) {
      NonprobResult fit =
          WEIGHTED
              .replicates(60)
              .controlInference(
                  INFERENCE.withVarMethod(VarMethod.BOOTSTRAP).withNumBoot(60).withRepType(type))
              .fit();
      double[] scales = fit.replicateScales();
      Estimate estimate = fit.estimate("y_num");
      double variance = 0;
      for (int r = 0; r < scales.length; r++) {
        double[] w = fit.replicateWeights(r);
        variance +=
            scales[r]
                * Math.pow(
                    Vectors.dot(w, PANEL.numbers("y_num")) / Vectors.sum(w) - estimate.mean(), 2);
      }
      assertThat(Math.sqrt(variance)).isCloseTo(estimate.se(), within(1e-10));
    }
    refused(mi().replicates(50), "`selection`");
  }

  @Test
  void weightsNeedNoTarget() {
    NonprobResult fit = onSurvey().selection(TERMS).replicates(5).fit();
    assertThat(fit.estimates()).isEmpty();
    assertThat(fit.ipwWeights()).isEqualTo(WEIGHTED.fit().ipwWeights());
  }

  @Test
  void aDomainsQuantileIsThatOfItsRows() {
    NonprobResult fit =
        WEIGHTED.strata("~ urban").controlInference(INFERENCE.withQuantiles(0.25, 0.5)).fit();
    Quantile median = fit.quantiles().get(5);
    double[] y = PANEL.numbers("y_num");
    double[] w = Vectors.times(fit.ipwWeights(), PANEL.numbers("urban"));
    ToDoubleFunction<Double> upTo =
        cut ->
            IntStream.range(0, y.length).filter(i -> y[i] <= cut).mapToDouble(i -> w[i]).sum()
                / Vectors.sum(w);
    assertThat(median.domain()).isEqualTo("TRUE");
    assertThat(upTo.applyAsDouble(median.quantile())).isGreaterThanOrEqualTo(0.5);
    assertThat(upTo.applyAsDouble(Math.nextDown(median.quantile()))).isLessThan(0.5);
    assertThat(median.quantile()).isStrictlyBetween(median.lowerBound(), median.upperBound());
    assertThat(codes(WEIGHTED.controlInference(INFERENCE.withQuantiles(0.0001)).fit()))
        .contains("quantile_at_edge");
    refused(mi().controlInference(INFERENCE.withQuantiles(0.5)), "`quantiles`", "`selection`");
    refused(
        WEIGHTED.target("~ y_cat").controlInference(INFERENCE.withQuantiles(0.5)),
        "numeric target");
  }

  @Test
  void theStartFromPartOfALargeSampleChangesNothing() {
    Random random = new Random(1);
    double[] x = random.doubles(140_000).toArray();
    Nonprob request =
        Nonprob.data(
                Table.builder()
                    .numeric("x3", x)
                    .numeric(
                        "y", Arrays.stream(x).map(p -> random.nextDouble() < p ? 1 : 0).toArray())
                    .build())
            .outcome("y ~ x3")
            .familyOutcome(Family.BINOMIAL)
            .svydesign(Jobs.FIRST)
            .popSize(Double.POSITIVE_INFINITY);
    NonprobResult quick = request.fit();
    NonprobResult plain = request.startOutcome(0, 0).fit();
    Fixtures.assertSame(quick.estimate("y"), plain.estimate("y"), 1e-7);
    assertThat(quick.outcome("y").orElseThrow().iterations())
        .isLessThan(plain.outcome("y").orElseThrow().iterations());
  }

  @Test
  void varsCombineWithoutSelectionFitsTheUnion() {
    Estimate combined =
        Fixtures.first(
            dr().selection("~ x1")
                .outcome("y_num ~ x2")
                .controlInference(INFERENCE.withVarsCombine(true)));
    Fixtures.assertSame(
        combined, Fixtures.first(dr().selection("~ x1 + x2").outcome("y_num ~ x1 + x2")), 1e-9);
  }

  @Test
  void anOutcomeLambdaIsUsedAsGiven() {
    NonprobResult fit =
        mi().controlInference(INFERENCE.withVarsSelection(true))
            .controlOutcome(ControlOut.defaults().withLambda(0.1))
            .fit();
    assertThat(fit.outcome("y_num").orElseThrow().selection().orElseThrow().lambdas())
        .containsExactly(0.1);
  }
}
