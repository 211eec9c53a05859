package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.Fixtures.codes;
import static org.nonprobj.Fixtures.ipw;
import static org.nonprobj.Fixtures.mi;
import static org.nonprobj.Jobs.raked;
import static org.nonprobj.Jobs.refused;

import org.junit.jupiter.api.Test;
import org.nonprobj.internal.numeric.Replication;
import org.nonprobj.internal.numeric.Run;

class IntervalsTest {
  private static final ControlInf ADJUSTED = ControlInf.defaults().withInterval(Interval.ADJUSTED);
  private static final ControlInf TOTAL = ControlInf.defaults().withTotalError(true);

  @Test
  void aRareShareIsWarnedOfOrKeptInRange() {
    Nonprob rare = ipw().target("~ I(id == 68)").strata("~ urban");
    assertThat(rare.fit().warnings())
        .filteredOn(warning -> warning.code().equals("impossible_interval"))
        .extracting(Warning::message)
        .anyMatch(message -> message.contains("outside 0 to 1"))
        .anyMatch(message -> message.contains("no width"));
    NonprobResult fit = rare.controlInference(ADJUSTED).fit();
    assertThat(codes(fit)).isEmpty();
    assertThat(fit.estimates().get(0).lowerBound()).isPositive();
    // With no events, the upper bound solves (1 - p)^n = 0.025 at Kish's effective size.
    Estimate none = fit.domains().get(1).estimate();
    assertThat(none.lowerBound()).isZero();
    assertThat(Math.pow(1 - none.upperBound(), fit.bases().get(2).effectiveSize()))
        .isCloseTo(0.025, within(1e-8));
  }

  @Test
  void fewClustersAreWarnedOfOrWidenTheInterval() {
    Nonprob request =
        mi().outcome("I(x1 + 0) ~ x1")
            .svydesign(SurveyDesign.of(Fixtures.SURVEY).ids("region").weights("weight"));
    assertThat(codes(request.fit())).contains("few_degrees_of_freedom");
    Estimate wide = Fixtures.first(request.controlInference(ADJUSTED));
    // All the variance is the survey's, so this is qt(0.975, 4).
    assertThat((wide.upperBound() - wide.mean()) / wide.se()).isCloseTo(2.776445, within(1e-6));
  }

  @Test
  void totalErrorDependsOnTheCovariatesAndNotOnTheEstimator() {
    double bias = ipw().controlInference(TOTAL).fit().totalErrors().get(0).biasSd();
    NonprobResult imputed = mi().strata("~ urban").controlInference(TOTAL).fit();
    assertThat(bias).isPositive();
    assertThat(imputed.totalErrors())
        .hasSize(3)
        .allMatch(error -> Math.abs(error.biasSd() - bias) < 1e-9);
    assertThat(imputed.holdouts())
        .extracting(held -> held.variable() + held.level())
        .containsExactly("x1", "x2", "age", "sizeL", "sizeM", "sizeS", "urbanFALSE", "urbanTRUE");
  }

  @Test
  void benchmarksTakeThePlaceOfTheCovariates() {
    Nonprob request = raked("~ x1").svydesign(Jobs.FIRST);
    NonprobResult fit = request.controlInference(TOTAL.withBenchmarks("~ x2 + x3 + age")).fit();
    assertThat(fit.holdouts().get(0).estimate())
        .isCloseTo(Fixtures.first(request.target("~ x2")).mean(), within(1e-9));
    refused(request.controlInference(TOTAL.withBenchmarks("~ x1 + x3 + age")), "'x1'");
    refused(request.controlInference(TOTAL.withBenchmarks("~ x2 + x3 + y_count")), "'y_count'");
  }

  @Test
  void tooFewVariablesAreAnErrorUnlessTotalErrorIsOnlyADefault() {
    Nonprob request = ipw().selection("~ x1 + I(x1^2) + size");
    refused(request.controlInference(TOTAL), "at least 3", "'x1', 'size'");
    NonprobResult fit = request.controlInference(TOTAL.with("total_error", "auto")).fit();
    assertThat(codes(fit)).contains("no_total_error");
    assertThat(fit.totalErrors()).isEmpty();
  }

  @Test
  void aRakingThatFailsIsNamed() {
    assertThatThrownBy(mi().subset("x1 > 0.5").controlInference(TOTAL)::fit)
        .isInstanceOf(EstimationException.class)
        .hasMessageContainingAll("`total_error`", "'x1'");
  }

  @Test
  void replicatesThatAreFewOrFailOrMissADomainAreWarnedOf() {
    ControlInf bootstrap = ControlInf.defaults().withVarMethod(VarMethod.BOOTSTRAP);
    assertThat(
            codes(ipw().strata("~ I(id == 68)").controlInference(bootstrap.withNumBoot(40)).fit()))
        .contains("few_replicates", "domain_without_variance");
    assertThat(
            codes(
                mi().outcome("I(id %in% c(68, 72)) ~ 1")
                    .familyOutcome(Family.BINOMIAL)
                    .controlInference(bootstrap.withNumBoot(200))
                    .fit()))
        .contains("failed_replicates");
    Run run = Run.serial(1);
    int[] tried = {0};
    assertThatThrownBy(
            () ->
                Replication.forEach(
                    "Bootstrap",
                    500,
                    run,
                    (r, own) -> {
                      tried[0]++;
                      throw new EstimationException("No.");
                    }))
        .hasMessageContaining("first 10");
    assertThat(tried[0]).isEqualTo(10);
  }
}
