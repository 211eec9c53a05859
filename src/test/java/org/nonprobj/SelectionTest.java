package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.internal.numeric.Vectors;

class SelectionTest {
  private static final ControlInf SELECT = ControlInf.defaults().withVarsSelection(true);
  private static final String TERMS = "~ x1 + x2 + x3 + age + size + urban + region";

  private static VariableSelection of(Optional<ModelFit> fit) {
    return fit.orElseThrow().selection().orElseThrow();
  }

  @Test
  void theResultShowsTheCurveAndZerosForTheRest() {
    ModelFit fit =
        Fixtures.mi()
            .outcome("y_num " + TERMS)
            .controlInference(SELECT)
            .fit()
            .outcome("y_num")
            .orElseThrow();
    VariableSelection selection = fit.selection().orElseThrow();
    assertThat(selection.kept()).contains("(Intercept)", "x1", "x2").hasSizeLessThan(12);
    assertThat(selection.lambdas()).hasSize(100);
    assertThat(selection.errors().get(selection.lambdas().indexOf(selection.lambda())))
        .isCloseTo(Collections.min(selection.errors()), within(1e-8));
    assertThat(fit.coefficients())
        .hasSize(12)
        .allMatch(c -> (c.estimate() != 0) == selection.kept().contains(c.name()));
  }

  @Property(seed = "1", tries = 12)
  void thePropensityIsRefittedOnItsColumns(
      @ForAll Link link, @ForAll boolean gee, @ForAll Penalty penalty) {
    EstMethod method = gee ? EstMethod.GEE : EstMethod.MLE;
    Nonprob plain =
        Fixtures.ipw()
            .selection("~ x1 + x2 + x3 + age")
            .methodSelection(link)
            .controlSelection(
                ControlSel.defaults().withEstMethod(method).withPenalty(penalty).withNlambda(15));
    NonprobResult selected = plain.controlInference(SELECT).fit();
    List<String> kept = of(selected.selection()).kept();
    assertThat(kept).contains("x1");
    Fixtures.assertSame(
        selected.estimate("y_num"),
        Fixtures.first(plain.selection("~ " + String.join(" + ", kept.subList(1, kept.size())))),
        1e-7);
  }

  /** Three factors with rare baselines, whose dummies are nearly collinear. */
  static Nonprob onFactors(int seed) {
    Random random = new Random(seed);
    Table.Builder sample = Table.builder().numeric("y", random.doubles(3000).toArray());
    Table.Builder survey = Table.builder().numeric("d", Vectors.filled(2000, 8));
    for (int levels : new int[] {3, 12, 16}) {
      double[] effects = random.doubles(levels, 0.3, 1).toArray();
      IntSupplier level = () -> (int) (levels * Math.pow(random.nextDouble(), 0.7));
      sample.text(
          "f" + levels,
          IntStream.generate(level)
              .filter(l -> random.nextDouble() < effects[l])
              .limit(3000)
              .mapToObj(l -> "l" + l)
              .toArray(String[]::new));
      survey.text(
          "f" + levels,
          IntStream.generate(level).limit(2000).mapToObj(l -> "l" + l).toArray(String[]::new));
    }
    return Nonprob.data(sample.build())
        .selection("~ .")
        .target("~ y")
        .svydesign(SurveyDesign.of(survey.build()).weights("d"))
        .methodSelection(Link.CLOGLOG)
        .controlInference(SELECT)
        .seed(seed);
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 51, 71})
  void pathsConvergeWhereScadHasNeighbouringMinima(int seed) {
    assertThat(of(onFactors(seed).fit().selection()).lambdas()).hasSize(50);
  }

  @Test
  void knownTotalsCanBeSelectedAmong() {
    NonprobResult result =
        Nonprob.data(Fixtures.SAMPLE)
            .selection("~ x1 + x3")
            .target("~ y_num")
            .popMeans(Map.of("x1", 0, "x3", 0.5))
            .popSize(20000)
            .controlInference(SELECT)
            .seed(1)
            .fit();
    assertThat(of(result.selection()).kept()).contains("x1");
    assertThat(Vectors.dot(result.ipwWeights(), Fixtures.SAMPLE.numbers("x1")))
        .isCloseTo(0, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void combinedModelsShareTheUnion(boolean joint) {
    ControlInf control = ControlInf.defaults().withBiasCorrection(joint);
    NonprobResult result =
        Fixtures.dr()
            .selection("~ x1")
            .outcome("y_num ~ x2")
            .controlInference(control.withVarsSelection(true).withVarsCombine(!joint))
            .fit();
    Fixtures.assertSame(
        result.estimate("y_num"),
        Fixtures.first(
            Fixtures.dr()
                .selection("~ x1 + x2")
                .outcome("y_num ~ x1 + x2")
                .controlInference(control)),
        1e-7);
  }

  @Test
  void oneLargeLambdaLeavesTheInterceptWithAWarning() {
    NonprobResult result =
        Fixtures.ipw()
            .controlSelection(ControlSel.defaults().withLambda(List.of(100.0)))
            .controlInference(SELECT)
            .fit();
    assertThat(Fixtures.codes(result)).contains("nothing_selected");
    assertThat(of(result.selection()).errors()).containsExactly(Double.NaN);
    assertThat(result.estimate("y_num").mean())
        .isCloseTo(result.estimate("y_num").naiveMean(), within(1e-12));
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void thereMayBeMoreColumnsThanRows(Family family) {
    Random random = new Random(1);
    Table.Builder sample = Table.builder();
    Table.Builder survey = Table.builder().numeric("d", Vectors.filled(200, 50));
    for (int j = 1; j <= 150; j++) {
      double shift = j == 1 ? 0.8 : 0;
      double[] x =
          DoubleStream.generate(random::nextGaussian).limit(100).map(v -> v + shift).toArray();
      sample.numeric("x" + j, x);
      survey.numeric("x" + j, DoubleStream.generate(random::nextGaussian).limit(200).toArray());
      if (j == 1) {
        sample.numeric(
            "y", Arrays.stream(x).map(v -> 2 * v + random.nextGaussian() > 1.6 ? 1 : 0).toArray());
      }
    }
    Nonprob request =
        Nonprob.data(sample.build())
            .selection("~ .")
            .outcome("y ~ .")
            .familyOutcome(family)
            .svydesign(SurveyDesign.of(survey.build()).weights("d"))
            .controlInference(SELECT)
            .seed(1);
    NonprobResult result = request.fit();
    // Ten rows a fold cannot show balance in 150 columns, so x1 is asked of a fixed lambda.
    VariableSelection propensity = of(result.selection());
    assertThat(propensity.kept()).hasSizeLessThan(40);
    ControlSel fixed = ControlSel.defaults().withLambda(List.of(propensity.lambdas().get(0) / 2));
    assertThat(of(request.controlSelection(fixed).fit().selection()).kept())
        .contains("x1")
        .hasSizeLessThan(40);
    assertThat(of(result.outcome("y")).kept()).contains("x1").hasSizeLessThan(40);
    assertThat(result.estimate("y").se()).isBetween(0.01, 0.2);
  }

  @Test
  void theBootstrapKeepsTheSelectionAndThreadsChangeNothing() {
    Nonprob request = Fixtures.dr().outcome("y_num " + TERMS);
    ControlInf control = SELECT.withVarMethod(VarMethod.BOOTSTRAP);
    Estimate estimate = Fixtures.first(request.controlInference(control.withCores(1)));
    assertThat(estimate).isEqualTo(Fixtures.first(request.controlInference(control.withCores(4))));
    assertThat(estimate.se())
        .isCloseTo(Fixtures.first(request.controlInference(SELECT)).se(), withinPercentage(15));
  }

  @Test
  void whatCannotBeSelectedIsRefused() {
    assertThatThrownBy(
            Fixtures.mi().outcome("y_num ~ x1").subset("id < 124").controlInference(SELECT)::fit)
        .hasMessageContainingAll("`nfolds`", "3 rows");
    assertThatThrownBy(Fixtures.mi().outcome("y_num ~ x1 - 1").controlInference(SELECT)::fit)
        .hasMessageContaining("intercept");
  }
}
