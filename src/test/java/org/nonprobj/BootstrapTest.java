package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.nonprobj.Fixtures.first;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.internal.numeric.Vectors;

class BootstrapTest {
  private static final ControlInf BOOTSTRAP =
      ControlInf.defaults().withVarMethod(VarMethod.BOOTSTRAP);

  static Stream<Nonprob> requests() {
    Map<String, Double> means = Map.of("x1", 0.0, "x2", 1.0);
    return Stream.of(
        Fixtures.ipw(),
        Fixtures.mi(),
        Fixtures.dr(),
        Fixtures.mi().caseWeights("freq"),
        Fixtures.dr().outcome("y_bin ~ x1 + size").familyOutcome(Family.BINOMIAL),
        Nonprob.data(Fixtures.SAMPLE)
            .selection("~ x1 + x2")
            .target("~ y_num")
            .popMeans(means)
            .popSize(20000)
            .seed(1));
  }

  @ParameterizedTest
  @MethodSource("requests")
  void agreesWithTheAnalyticVariance(Nonprob request) {
    Estimate resampled = first(request.controlInference(BOOTSTRAP));
    assertThat(resampled.mean()).isEqualTo(first(request).mean());
    assertThat(resampled.se()).isCloseTo(first(request).se(), withinPercentage(15));
  }

  @ParameterizedTest
  @EnumSource(value = RepType.class, mode = EnumSource.Mode.EXCLUDE, names = "JK1")
  void everyReplicateTypeAgreesWithTheAnalyticVariance(RepType type) {
    Table survey =
        Fixtures.with(Fixtures.with(Fixtures.SURVEY, "pair", i -> i / 2), "units", i -> 80);
    Nonprob request =
        Fixtures.dr()
            .svydesign(SurveyDesign.of(survey).weights("weight").strata("pair").fpc("units"));
    assertThat(first(request.controlInference(BOOTSTRAP.withRepType(type))).se())
        .isCloseTo(first(request).se(), withinPercentage(15));
  }

  @Test
  void aUsersReplicatesGiveTheSurveyPartOfALinearEstimateExactly() {
    Nonprob request =
        Fixtures.mi()
            .popSize(20000)
            .svydesign(
                Fixtures.DESIGN.replicates(
                    ReplicateWeights.matching(ReplicateWeights.Type.BOOTSTRAP, "rep[0-9]+")
                        .withMse(true)));
    Estimate resampled = first(request.controlInference(BOOTSTRAP));
    assertThat(resampled.seProb()).isCloseTo(first(request).seProb(), withinPercentage(1e-7));
    assertThat(resampled.seNonprob()).isCloseTo(first(request).seNonprob(), withinPercentage(15));
  }

  @Test
  void theSeedAloneFixesTheReplicates() {
    Nonprob request = Fixtures.dr().outcome("y_num + y_bin ~ x1");
    ControlInf control = BOOTSTRAP.withNumBoot(60).withBiasCorrection(true);
    NonprobResult one = request.controlInference(control.withCores(1)).fit();
    double[] sample = one.bootSample("y_bin");
    assertThat(sample)
        .hasSize(60)
        .isEqualTo(request.controlInference(control.withCores(7)).fit().bootSample("y_bin"))
        .isNotEqualTo(request.controlInference(control).seed(2).fit().bootSample("y_bin"));
    Estimate estimate = one.estimate("y_bin");
    assertThat(estimate.se())
        .isCloseTo(
            Math.sqrt(Arrays.stream(sample).map(v -> Math.pow(v - estimate.mean(), 2)).sum() / 59),
            within(1e-12));
    assertThat(estimate.seProb()).isNaN();
    assertThat(request.controlInference(control.withKeepBoot(false)).fit().bootSample("y_bin"))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 3, 1000})
  void wholeWeightsAreUnitsAndOthersAreNot(double weight) {
    Nonprob request =
        Nonprob.data(Fixtures.SAMPLE)
            .outcome("y_num ~ 1")
            .popTotals(Map.of("(Intercept)", 1e8))
            .seed(1);
    double expected = first(request).se() / Math.sqrt(weight == Math.rint(weight) ? weight : 1);
    assertThat(
            first(
                    request
                        .caseWeights(Vectors.filled(Fixtures.SAMPLE.rows(), weight))
                        .controlInference(BOOTSTRAP))
                .se())
        .isCloseTo(expected, withinPercentage(10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"I(rare == 1)", "I(rare == 0)", "rare"})
  void aCategoryThatAReplicateEmptiesIsNoFailure(String term) {
    Table sample = Fixtures.with(Fixtures.SAMPLE, "rare", i -> i < 2 ? 1 : 0);
    SurveyDesign design =
        SurveyDesign.of(Fixtures.with(Fixtures.SURVEY, "rare", i -> i < 2 ? 1 : 0))
            .weights("weight");
    NonprobResult result =
        Nonprob.data(sample)
            .selection("~ x1 + " + term)
            .outcome("y_num ~ x1 + " + term)
            .svydesign(design)
            .controlInference(BOOTSTRAP.withNumBoot(100))
            .seed(1)
            .fit();
    assertThat(result.bootSample("y_num")).hasSize(100);
  }

  @Test
  void failuresAreCountedAndManyAreAnError() {
    IntFunction<Nonprob> withOnes =
        ones ->
            Nonprob.data(Fixtures.with(Fixtures.SAMPLE, "y", i -> i < ones ? 1 : 0))
                .outcome("y ~ 1")
                .familyOutcome(Family.BINOMIAL)
                .svydesign(Fixtures.DESIGN)
                .controlInference(BOOTSTRAP)
                .seed(1);
    NonprobResult some = withOnes.apply(3).fit();
    int failed = 500 - some.bootSample("y").length;
    assertThat(failed).isBetween(10, 45);
    assertThat(some.warnings().get(0).message()).startsWith(failed + " of 500 replicates failed");
    assertThatThrownBy(withOnes.apply(1)::fit)
        .isInstanceOf(EstimationException.class)
        .hasMessageContaining("Over a fifth");
  }

  @Test
  void anInterruptStopsTheReplicates() {
    Thread caller = Thread.currentThread();
    AtomicInteger finished = new AtomicInteger();
    Nonprob request =
        Fixtures.dr()
            .controlInference(BOOTSTRAP.withNumBoot(100_000).withCores(2))
            .progress(
                (stage, done, total) -> {
                  if (finished.incrementAndGet() == 5) {
                    caller.interrupt();
                  }
                });
    assertThatThrownBy(request::fit).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(finished.get()).isLessThan(1000);
  }
}
