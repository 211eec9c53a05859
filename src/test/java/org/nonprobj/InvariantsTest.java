package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** Identities that every estimator on GLMs must keep. */
class InvariantsTest {
  enum Kind {
    IPW,
    CALIBRATED,
    EXPECTED,
    MI,
    DR,
    JOINT;

    Nonprob on(Table sample, Table survey, Link link, Family family) {
      String y =
          Map.of(Family.GAUSSIAN, "y_num", Family.BINOMIAL, "y_bin", Family.POISSON, "y_count")
              .get(family);
      Nonprob base =
          Nonprob.data(sample)
              .svydesign(SurveyDesign.of(survey).weights("adjusted").strata("region").ids("psu"));
      Nonprob weighting = base.selection(Fixtures.TERMS).methodSelection(link);
      ControlSel gee = ControlSel.defaults().withEstMethod(EstMethod.GEE);
      return switch (this) {
        case IPW -> weighting.target("~" + y);
        case CALIBRATED -> weighting.target("~" + y).controlSelection(gee);
        case EXPECTED -> weighting.target("~" + y).controlSelection(gee.withGeeHFun(2));
        case MI -> base.outcome(y + Fixtures.TERMS).familyOutcome(family);
        case DR -> weighting.outcome(y + Fixtures.TERMS).familyOutcome(family);
        case JOINT ->
            DR.on(sample, survey, link, family)
                .controlInference(ControlInf.defaults().withBiasCorrection(true));
      };
    }

    Estimate estimate(Table sample, Table survey, Link link, Family family) {
      return Fixtures.first(on(sample, survey, link, family));
    }
  }

  private static Table shuffled(Table table, long seed) {
    return Fixtures.rows(
        table,
        new PermutationSampler(Run.serial(seed).random("rows", 0), table.rows(), table.rows())
            .sample());
  }

  @Property(seed = "1")
  void rowOrderDoesNotMatter(
      @ForAll Kind kind, @ForAll Link link, @ForAll Family family, @ForAll long seed) {
    Fixtures.assertSame(
        kind.estimate(
            shuffled(Fixtures.SAMPLE, seed), shuffled(Fixtures.SURVEY, seed), link, family),
        kind.estimate(Fixtures.SAMPLE, Fixtures.SURVEY, link, family),
        1e-7);
  }

  @Property(seed = "2")
  void rescaledCovariatesDoNotMatter(
      @ForAll Kind kind,
      @ForAll Link link,
      @ForAll Family family,
      @ForAll @IntRange(min = -9, max = 9) int power,
      @ForAll @DoubleRange(min = -1e7, max = 1e7) double shift) {
    UnaryOperator<Table> rescale =
        table -> {
          double[] x = table.numbers("x1");
          return Fixtures.with(table, "x1", i -> (x[i] + shift) * Math.pow(10, power));
        };
    Fixtures.assertSame(
        kind.estimate(rescale.apply(Fixtures.SAMPLE), rescale.apply(Fixtures.SURVEY), link, family),
        kind.estimate(Fixtures.SAMPLE, Fixtures.SURVEY, link, family),
        1e-5);
  }

  @Property(seed = "3")
  void aRescaledTargetRescalesTheEstimate(
      @ForAll Kind kind,
      @ForAll @IntRange(min = -12, max = 12) int power,
      @ForAll @IntRange(max = 1_000_000) int shift) {
    double[] y = Fixtures.SAMPLE.numbers("y_num");
    double factor = Math.pow(10, power);
    Estimate scaled =
        kind.estimate(
            Fixtures.with(Fixtures.SAMPLE, "y_num", i -> (y[i] + shift) * factor),
            Fixtures.SURVEY,
            Link.LOGIT,
            Family.GAUSSIAN);
    Estimate plain = kind.estimate(Fixtures.SAMPLE, Fixtures.SURVEY, Link.LOGIT, Family.GAUSSIAN);
    assertThat(scaled.mean() / factor - shift).isCloseTo(plain.mean(), within(1e-6));
    assertThat(scaled.se() / factor).isCloseTo(plain.se(), within(1e-6));
  }

  @Property(seed = "4")
  void caseWeightsAreRepeatedRows(
      @ForAll Kind kind, @ForAll Link link, @ForAll Family family, @ForAll long seed) {
    double[] w = new Random(seed).ints(Fixtures.SAMPLE.rows(), 0, 4).asDoubleStream().toArray();
    int[] repeated =
        IntStream.range(0, w.length)
            .flatMap(i -> IntStream.generate(() -> i).limit((long) w[i]))
            .toArray();
    Fixtures.assertSame(
        Fixtures.first(kind.on(Fixtures.SAMPLE, Fixtures.SURVEY, link, family).caseWeights(w)),
        kind.estimate(Fixtures.rows(Fixtures.SAMPLE, repeated), Fixtures.SURVEY, link, family),
        1e-6);
  }

  @Property(seed = "5")
  void calibratedWeightsReproduceTheirTotals(
      @ForAll Link link,
      @ForAll @DoubleRange(min = -0.5, max = 1) double x1,
      @ForAll @DoubleRange(min = 35, max = 60) double age,
      @ForAll @IntRange(min = 3_000, max = 100_000_000) int size) {
    double[] weights =
        Nonprob.data(Fixtures.SAMPLE)
            .selection("~ x1 + age")
            .target("~ y_num")
            .methodSelection(link)
            .popMeans(Map.of("x1", x1, "age", age))
            .popSize(size)
            .fit()
            .ipwWeights();
    assertThat(Vectors.sum(weights) / size).isCloseTo(1, within(1e-8));
    assertThat(Vectors.dot(weights, Fixtures.SAMPLE.numbers("x1")) / size)
        .isCloseTo(x1, within(1e-8));
    assertThat(Vectors.dot(weights, Fixtures.SAMPLE.numbers("age")) / size)
        .isCloseTo(age, within(1e-7));
  }

  @Property(seed = "6")
  void startValuesDoNotMatter(@ForAll Link link, @ForAll long seed) {
    double[] start = new Random(seed).doubles(7, -0.5, 0.5).toArray();
    start[3] /= 50;
    Nonprob request = Kind.DR.on(Fixtures.SAMPLE, Fixtures.SURVEY, link, Family.BINOMIAL);
    Fixtures.assertSame(
        Fixtures.first(request.startSelection(start).startOutcome(Vectors.scaled(start, 5))),
        Fixtures.first(request),
        1e-6);
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void oneDomainIsThePopulation(Kind kind) {
    NonprobResult result =
        kind.on(Fixtures.SAMPLE, Fixtures.SURVEY, Link.LOGIT, Family.GAUSSIAN)
            .strata("~ I(age > 0)")
            .fit();
    Fixtures.assertSame(result.domains().get(0).estimate(), result.estimates().get(0), 1e-9);
  }

  @Test
  void domainMeansOfImputationAverageToTheOverallMean() {
    NonprobResult result = Fixtures.mi().strata("~ region").fit();
    String[] region = Fixtures.SURVEY.text("region");
    double[] d = Fixtures.SURVEY.numbers("weight");
    double total =
        result.domains().stream()
            .mapToDouble(
                domain ->
                    domain.estimate().mean()
                        * IntStream.range(0, d.length)
                            .filter(i -> region[i].equals(domain.domain()))
                            .mapToDouble(i -> d[i])
                            .sum())
            .sum();
    assertThat(result.domains()).hasSize(5);
    assertThat(total / Vectors.sum(d)).isCloseTo(result.estimate("y_num").mean(), within(1e-12));
  }

  @Test
  void aWeightedDomainIsARatioOfTwoTargets() {
    double mean = Fixtures.ipw().strata("~ size").fit().domains().get(0).estimate().mean();
    NonprobResult parts =
        Fixtures.ipw().target("~ I(y_num * (size == 'L')) + I(size == 'L')").fit();
    assertThat(mean)
        .isCloseTo(
            parts.estimates().get(0).mean() / parts.estimates().get(1).mean(), within(1e-12));
  }

  @Test
  void threadsDoNotChangeABitOfALargeFit() {
    Random random = new Random(1);
    Table big =
        Fixtures.with(
            Fixtures.rows(
                Fixtures.SAMPLE, random.ints(30_000, 0, Fixtures.SAMPLE.rows()).toArray()),
            "x1",
            i -> random.nextGaussian());
    Nonprob request =
        Kind.DR.on(
            big,
            Fixtures.with(Fixtures.SURVEY, "adjusted", i -> 1000),
            Link.PROBIT,
            Family.BINOMIAL);
    assertThat(Fixtures.first(request.controlInference(ControlInf.defaults().withCores(5))))
        .isEqualTo(Fixtures.first(request.controlInference(ControlInf.defaults().withCores(1))));
  }
}
