package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which t an interval takes. */
class DegreesOfFreedomTest {
  /** qnorm(0.975). */
  private static final double Z = 1.959963984540054;

  // The second value is qt(0.975, K), for K benchmarks.
  @ParameterizedTest
  @CsvSource({"~ x1 + x2 + age, 3.182446305283708", "~ x1 + x2 + x3 + age, 2.776445105197793"})
  void aMeasuredBiasTakesTOnTheNumberOfVariables(String benchmarks, double t) {
    TotalError error =
        Fixtures.ipw()
            .selection("~ size + urban")
            .controlInference(ControlInf.defaults().withTotalError(true).withBenchmarks(benchmarks))
            .fit()
            .totalErrors()
            .get(0);
    assertThat(error.biasSd()).isGreaterThan(error.se());
    double reach = Math.hypot(Z * error.se(), t * error.biasSd());
    assertThat(error.lowerBound()).isCloseTo(error.mean() - reach, within(1e-9));
    assertThat(error.upperBound()).isCloseTo(error.mean() + reach, within(1e-9));
  }

  private static SurveyDesign survey(String variable, int clusters, Random random) {
    return SurveyDesign.of(
            Table.builder()
                .numeric(variable, random.doubles(60).toArray())
                .numeric("psu", IntStream.range(0, 60).mapToDouble(i -> i % clusters).toArray())
                .numeric("w", IntStream.range(0, 60).mapToDouble(i -> 100).toArray())
                .build())
        .weights("w")
        .ids("psu");
  }

  // survey::degf(svydesign(~psu, weights = ~w)) is the number of clusters less one.
  @ParameterizedTest
  @CsvSource({"3, 30, 2", "30, 3, 2", "12, 6, 5"})
  void severalSurveysHaveTheDegreesOfFreedomOfThePoorest(int first, int second, int freedom) {
    Random random = new Random(1);
    Table sample =
        Table.builder()
            .numeric("a", random.doubles(300).toArray())
            .numeric("b", random.doubles(300).toArray())
            .numeric("noise", random.doubles(300).toArray())
            .build()
            .withColumn("y", "a + b + noise");
    Estimate estimate =
        Nonprob.data(sample)
            .svydesign(survey("a", first, random), survey("b", second, random))
            .selection("~ a + b")
            .target("~ y")
            .controlSelection(ControlSel.defaults().withEstMethod(EstMethod.RAKING))
            .controlInference(ControlInf.defaults().withInterval(Interval.ADJUSTED))
            .fit()
            .estimate("y");
    double satterthwaite = freedom * Math.pow(estimate.se() / estimate.seProb(), 4);
    double reach =
        TDistribution.of(satterthwaite).inverseCumulativeProbability(0.975) * estimate.se();
    assertThat(estimate.lowerBound()).isCloseTo(estimate.mean() - reach, within(1e-9));
    assertThat(estimate.upperBound()).isCloseTo(estimate.mean() + reach, within(1e-9));
  }
}
