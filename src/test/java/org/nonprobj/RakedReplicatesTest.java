package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is made of raking's replicates: exported weights, variances and quantiles' intervals. */
class RakedReplicatesTest {
  private static final int ROWS = 400;
  private static final ControlSel RAKING = ControlSel.defaults().withEstMethod(EstMethod.RAKING);
  private static final ControlInf BOOTSTRAP =
      ControlInf.defaults().withVarMethod(VarMethod.BOOTSTRAP).withNumBoot(60);

  /** qnorm(0.975). */
  private static final double Z = 1.959963984540054;

  /** The survey's mean of x under each of its two replicates. In full it is 0.5. */
  private static final double[] REPLICATE_MEANS = {0.4, 0.65};

  private static double[] column(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  private static double sum(double[] weights, IntPredicate row) {
    return IntStream.range(0, weights.length).filter(row).mapToDouble(i -> weights[i]).sum();
  }

  /** Rakes y = 0 to 399, whose even rows are women, to these amounts. */
  private static Nonprob bySex(double women, double men) {
    Table sample =
        Table.builder()
            .numeric("y", column(ROWS, i -> i))
            .text(
                "sex",
                IntStream.range(0, ROWS)
                    .mapToObj(i -> i % 2 == 0 ? "F" : "M")
                    .toArray(String[]::new))
            .build();
    return Nonprob.data(sample)
        .selection("~ sex")
        .target("~ y")
        .popMargins(Map.of("sex", Map.of("F", women, "M", men)))
        .controlSelection(RAKING)
        .seed(1);
  }

  // Shares and percentages give weights of mean 1, and counts give the population.
  @ParameterizedTest
  @CsvSource({"60, 40, 240, 160", "0.6, 0.4, 240, 160", "6000, 4000, 6000, 4000"})
  void replicateWeightsHaveTheScaleOfTheWeights(
      double women, double men, double womenWeigh, double menWeigh) {
    NonprobResult fit = bySex(women, men).replicates(21).fit();
    assertThat(fit.replicateScales()).containsExactly(column(21, r -> 1 / 20.0), within(1e-15));
    assertThat(sum(fit.ipwWeights(), i -> i % 2 == 0)).isCloseTo(womenWeigh, within(1e-6));
    for (int r = 0; r < 21; r++) {
      double[] weights = fit.replicateWeights(r);
      assertThat(sum(weights, i -> i % 2 == 0)).isCloseTo(womenWeigh, within(1e-6));
      assertThat(sum(weights, i -> i % 2 == 1)).isCloseTo(menWeigh, within(1e-6));
    }
  }

  @Test
  void aQuantileInvertsTheBootstrapIntervalOfTheShareBelowIt() {
    // Most of the population is sampled. Only the analytic variance has the factor 1 - π for that.
    Nonprob request = bySex(230, 210);
    NonprobResult fit = request.controlInference(BOOTSTRAP.withQuantiles(0.3)).fit();
    double quantile = inverse(0.3);

    // A replicate depends on the seed and its number alone, so these are the same ones.
    NonprobResult below =
        request.target("~ I(y <= " + quantile + ")").controlInference(BOOTSTRAP).fit();
    Estimate share = below.estimates().get(0);
    double squares =
        Arrays.stream(below.bootSample(share.target()))
            .map(replicate -> Math.pow(replicate - share.mean(), 2))
            .sum();
    double reach = Z * Math.sqrt(squares / (BOOTSTRAP.numBoot() - 1));
    assertThat(fit.quantiles())
        .containsExactly(
            new Quantile("y", null, 0.3, quantile, inverse(0.3 - reach), inverse(0.3 + reach)));

    Quantile analytic =
        request.controlInference(ControlInf.defaults().withQuantiles(0.3)).fit().quantiles().get(0);
    assertThat(analytic.lowerBound()).isGreaterThan(inverse(0.3 - reach));
    assertThat(analytic.upperBound()).isLessThan(inverse(0.3 + reach));
  }

  /** Returns the least y whose share reaches p, when women weigh 230 in all and men 210. */
  private static double inverse(double p) {
    double[] shares = column(ROWS, i -> (i % 2 == 0 ? 230 : 210) / 440.0 / (ROWS / 2));
    return IntStream.range(0, ROWS)
        .filter(y -> sum(shares, i -> i <= y) >= p)
        .findFirst()
        .orElseThrow();
  }

  /**
   * The quarter of the sample that came by post lacks x. Post is a quarter of the survey under all
   * its weights too, so the gaps hold the same share of every set of raked weights.
   */
  private static Nonprob withGaps() {
    return withGaps(100);
  }

  private static Nonprob withGaps(int byPost) {
    Table sample =
        Table.builder()
            .numeric("post", column(ROWS, i -> i < byPost ? 1 : 0))
            .numeric("x", column(ROWS, i -> i < byPost ? Double.NaN : i < byPost + 100 ? 1 : 0))
            .build();
    Table survey =
        Table.builder()
            .numeric("post", column(80, i -> i < 20 ? 1 : 0))
            .numeric("x", column(80, i -> i % 2))
            .numeric("w", surveyWeights(0.5))
            .numeric("r1", surveyWeights(REPLICATE_MEANS[0]))
            .numeric("r2", surveyWeights(REPLICATE_MEANS[1]))
            .build();
    ReplicateWeights replicates =
        ReplicateWeights.of(ReplicateWeights.Type.OTHER, List.of("r1", "r2"))
            .withScale(0.5)
            .withRscales(1)
            .withMse(true);
    return Nonprob.data(sample)
        .svydesign(SurveyDesign.of(survey).weights("w").replicates(replicates))
        .selection("~ post + x")
        .target("~ x")
        .naAction(NaAction.PASS)
        .controlSelection(RAKING)
        .seed(1);
  }

  private static double[] surveyWeights(double meanOfX) {
    return column(80, i -> 200 * (i % 2 == 1 ? meanOfX : 1 - meanOfX));
  }

  @Test
  void eachReplicateMeetsItsMarginAmongThoseWhoAnswered() {
    NonprobResult fit = withGaps().replicates(10).fit();
    double[] met =
        column(
            fit.replicateScales().length,
            r ->
                sum(fit.replicateWeights(r), i -> i >= 100 && i < 200)
                    / sum(fit.replicateWeights(r), i -> i >= 100));
    // Ten resample the sample, with the survey fixed. The other two are the survey's own.
    Arrays.sort(met);
    assertThat(met)
        .containsExactly(
            column(12, r -> r == 0 ? REPLICATE_MEANS[0] : r == 11 ? REPLICATE_MEANS[1] : 0.5),
            within(1e-8));
  }

  @Test
  void aReplicateAllowsForTheGapsShareAfterWeighting() {
    // Post is a quarter of the survey, and here five eighths of the sample.
    NonprobResult fit = withGaps(250).controlInference(BOOTSTRAP).fit();
    assertThat(fit.estimate("x").se())
        .isCloseTo(Math.sqrt(0.5 * (0.1 * 0.1 + 0.15 * 0.15)), within(1e-8));
  }

  @Test
  void aRakedVariableWithGapsHasTheSurveysOwnError() {
    // svymean(~x, svrepdesign(type = "other", scale = 0.5, rscales = 1, mse = TRUE, ...))
    double se = Math.sqrt(0.5 * (0.1 * 0.1 + 0.15 * 0.15));
    Estimate estimate = withGaps().controlInference(BOOTSTRAP).fit().estimate("x");
    assertThat(estimate.mean()).isCloseTo(0.5, within(1e-8));
    assertThat(estimate.se()).isCloseTo(se, within(1e-8));
  }
}
