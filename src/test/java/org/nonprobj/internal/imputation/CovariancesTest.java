package org.nonprobj.internal.imputation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nonprobj.BadInputException;
import org.nonprobj.ControlInf;
import org.nonprobj.Covariance;
import org.nonprobj.Estimate;
import org.nonprobj.Family;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.PmmKChoice;
import org.nonprobj.Table;
import org.nonprobj.Ties;

/** Covariances, totals, categories and gaps under matching and loess. */
class CovariancesTest {
  private static final Table DATA = Draws.table(1, 300, 0.3);
  private static final List<ControlInf> METHODS =
      List.of(Draws.SANDWICH, ControlInf.defaults(), Draws.SANDWICH.withNnExactSe(true));

  @ParameterizedTest
  @EnumSource(names = {"NN", "NN_ADJUSTED", "NPAR"})
  void aSumOfTargetsHasTheVarianceOfItsContrast(Draws method) {
    for (ControlInf control : METHODS) {
      NonprobResult fit =
          method.request(DATA, "y + v + both ~ x + u").controlInference(control).fit();
      assertThat(fit.contrast("sum", "y + v").se())
          .isCloseTo(fit.estimate("both").se(), within(1e-12));
    }
  }

  @ParameterizedTest
  @EnumSource
  void totalsAreMeansTimesNAndAddUpOverDomains(Draws method) {
    for (ControlInf control : METHODS) {
      NonprobResult fit =
          method.request(DATA, "y ~ x + u").popSize(2.6e6).controlInference(control).fit();
      assertThat(fit.totals().get(0).se())
          .isCloseTo(2.6e6 * fit.estimate("y").se(), withinPercentage(1e-9));
    }
    Covariance totals =
        method.request(DATA, "y ~ x + u").strata("~ g", "~ h").fit().totalCovariance();
    for (int q = 0; q < 6; q++) {
      assertThat(totals.get(q, 1) + totals.get(q, 2) + totals.get(q, 3))
          .isCloseTo(totals.get(q, 0), withinPercentage(1e-8));
    }
  }

  @ParameterizedTest
  @EnumSource(names = "PMM_TYPE_2", mode = EnumSource.Mode.EXCLUDE)
  void sharesAddUpToOneWithoutVariance(Draws method) {
    // So many donors that some of the sandwich's variances come out negative.
    Table data = method == Draws.NN ? Draws.table(1, 30_000, 0.3) : DATA;
    for (Family family : List.of(Family.GAUSSIAN, Family.BINOMIAL)) {
      for (ControlInf control : data == DATA ? METHODS : List.of(Draws.SANDWICH)) {
        NonprobResult fit =
            method
                .request(data, "party ~ x + u")
                .familyOutcome(family)
                .controlOutcome(method.control().withTies(Ties.RANDOM))
                .controlInference(control)
                .strata("~ g")
                .fit();
        assertThat(fit.estimates().stream().mapToDouble(Estimate::mean).sum())
            .isCloseTo(1, within(1e-10));
        Covariance v = fit.covariance();
        for (int[] levels : List.of(new int[] {0, 1, 2, 3}, new int[] {4, 7, 10, 13})) {
          for (int a : levels) {
            assertThat(v.get(a, a)).isPositive();
            assertThat(IntStream.of(levels).mapToDouble(b -> v.get(a, b)).sum())
                .isCloseTo(0, within(1e-12));
          }
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void rowsThatDidNotAnswerNeitherFitNorDonate(Draws method) {
    for (ControlInf control : METHODS.subList(0, 2)) {
      NonprobResult kept =
          method.request(DATA, "y + gappy ~ x + age").strata("~ h").controlInference(control).fit();
      NonprobResult dropped =
          method
              .request(DATA.filter("!is.na(gappy)"), "gappy ~ x + age")
              .strata("~ h")
              .controlInference(control)
              .fit();
      same(kept.estimate("gappy"), dropped.estimate("gappy"));
      same(kept.domains().get(3).estimate(), dropped.domains().get(1).estimate());
      assertThat(kept.covariance().get("y", "gappy")).isPositive();
      assertThat(IntStream.range(0, 300).mapToDouble(j -> kept.samplePredictions("gappy")[j]))
          .allMatch(m -> Double.isFinite(m) && m != 0);
    }
    Nonprob request = method.request(DATA, "y + gappy ~ x + age");
    assertThat(
            request
                .controlInference(Draws.SANDWICH.with("var_method", "bootstrap").withNumBoot(60))
                .fit()
                .estimate("gappy")
                .se())
        .isCloseTo(request.fit().estimate("gappy").se(), withinPercentage(40));
  }

  @ParameterizedTest
  @EnumSource
  void variancesAreTheSameWhenCovariancesAreTooManyToKeep(Draws method) {
    for (ControlInf control : METHODS.subList(0, 2)) {
      Nonprob request = method.request(DATA, "y ~ x + age").controlInference(control);
      NonprobResult few = request.strata("~ area").fit();
      NonprobResult many = request.strata("~ area", "~ area + g", "~ area + h").fit();
      assertThat(many.covariance().get(1, 2)).isCloseTo(few.covariance().get(1, 2), within(1e-12));
      for (int g = 0; g < 130; g++) {
        same(many.domains().get(g).estimate(), few.domains().get(g).estimate());
      }
    }
  }

  @Test
  void aDomainWithoutDonorsHasNoAnalyticCovarianceWithTheRest() {
    NonprobResult fit =
        Draws.NN
            .request(DATA.withColumn("y", "ifelse(h == '1', NA, y)"), "y ~ x")
            .strata("~ h")
            .controlInference(ControlInf.defaults())
            .fit();
    assertThat(fit.covariance().get(2, 2)).isPositive();
    assertThat(fit.covariance().get(0, 1)).isPositive();
    assertThat(fit.covariance().get(1, 2)).isNaN();
  }

  @Test
  void aLargeKIsServedInRunsOfRecipients() {
    Table data = Draws.table(1, 5000, 0);
    Estimate all =
        Draws.NN
            .request(data, "y ~ age")
            .controlOutcome(Draws.NN.control().withK(5000))
            .fit()
            .estimate("y");
    // Every recipient takes every donor, so V_NP is s²/n less the recipients' and population's
    // parts.
    double[] y = data.numbers("y");
    double[] d = Draws.table(2, 520, 0).numbers("d");
    double squares =
        IntStream.range(0, 5000).mapToDouble(j -> Math.pow(y[j] - all.mean(), 2)).sum();
    double size = IntStream.range(0, 520).mapToDouble(i -> d[i]).sum();
    double own = IntStream.range(0, 520).mapToDouble(i -> Math.pow(d[i] / size, 2)).sum();
    assertThat(all.seNonprob())
        .isCloseTo(Math.sqrt(squares / 4999 * ((1 - own) / 5000 - 1 / size)), within(1e-12));
  }

  @Test
  void whatHasNoMeaningForLevelsIsRefusedByName() {
    Nonprob levels = Draws.PMM.request(DATA, "party ~ x");
    refused(Draws.PMM_TYPE_2.request(DATA, "party ~ x"), "`pmm_match_type = 2`");
    refused(
        levels.controlOutcome(Draws.PMM.control().withPmmKChoice(PmmKChoice.MIN_VAR)), "min_var");
    refused(levels.outcome("party ~ x", "party ~ u"), "a list of `outcome` formulas");
    refused(
        Draws.NN.request(DATA, "gappy ~ x").controlOutcome(Draws.NN.control().withK(226)),
        "225 donors that answered 'gappy'");
  }

  private static void refused(Nonprob fit, String words) {
    assertThatThrownBy(fit::fit).isInstanceOf(BadInputException.class).hasMessageContaining(words);
  }

  private static void same(Estimate a, Estimate b) {
    assertThat(new double[] {a.mean(), a.seProb(), a.se()})
        .containsExactly(new double[] {b.mean(), b.seProb(), b.se()}, within(1e-9));
  }
}
