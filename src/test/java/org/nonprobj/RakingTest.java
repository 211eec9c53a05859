package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.Fixtures.codes;
import static org.nonprobj.Fixtures.ipw;
import static org.nonprobj.Jobs.onMargins;
import static org.nonprobj.Jobs.raked;
import static org.nonprobj.Jobs.refused;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class RakingTest {
  @Property(seed = "1", tries = 25)
  void weightsMeetTheMarginsWithinTheirBounds(
      @ForAll @DoubleRange(max = 0.6) double lower,
      @ForAll @DoubleRange(min = 1.5, max = 4) double upper) {
    NonprobResult fit = onMargins().controlSelection(Jobs.RAKING.withBounds(lower, upper)).fit();
    double[] weights = fit.ipwWeights();
    assertThat(Arrays.stream(weights).average().orElseThrow()).isCloseTo(1, within(1e-12));
    assertThat(Arrays.stream(weights).min().orElseThrow()).isGreaterThan(lower - 1e-12);
    assertThat(Arrays.stream(weights).max().orElseThrow()).isLessThan(upper + 1e-12);
    assertThat(fit.distributions())
        .hasSize(10)
        .allMatch(level -> Math.abs(level.weighted() - level.reference()) < 1e-10);
  }

  @Test
  void theBoundsThatAnErrorAdvisesAreTight() {
    String message =
        org.assertj.core.api.Assertions.catchThrowable(
                onMargins().controlSelection(Jobs.RAKING.withBounds(0.3, 1.1))::fit)
            .getMessage();
    assertThat(message).contains("`bounds` 0.3,1.1", "The hardest is '");
    double upper = Double.parseDouble(message.replaceAll(".*about 0.3,([0-9.]+)\\. .*", "$1"));
    assertThat(onMargins().controlSelection(Jobs.RAKING.withBounds(0.3, upper)).fit().estimates())
        .hasSize(2);
    refused(onMargins().controlSelection(Jobs.RAKING.withBounds(0.3, upper - 0.02)), "tightest");
  }

  @Test
  void aMeanBeyondTheSampleIsNamed() {
    refused(
        raked("~ x1 + age").popMeans(Map.of("x1", 0, "age", 200)).popSize(Double.POSITIVE_INFINITY),
        "any weights",
        "'age'");
    assertThatThrownBy(onMargins().controlSelection(Jobs.RAKING.withMaxit(1))::fit)
        .isInstanceOf(EstimationException.class)
        .hasMessageContaining("`maxit`");
  }

  @Test
  void theCodingOfTheTermsDoesNotMatter() {
    double[] weights = raked("~ size * urban").svydesign(Jobs.FIRST).fit().ipwWeights();
    for (String terms : List.of("~ size:urban", "~ 0 + size:urban")) {
      NonprobResult fit = raked(terms).svydesign(Jobs.FIRST).fit();
      assertThat(fit.ipwWeights()).containsExactly(weights, within(1e-7));
      assertThat(codes(fit)).isEmpty();
    }
  }

  @Test
  void marginsThatContradictEachOtherAreNamed() {
    refused(
        raked("~ urban + I(1 - urban)")
            .popMeans(Map.of("urbanTRUE", 0.6, "I(1 - urban)", 0.5))
            .popSize(1e5),
        "'I(1 - urban)'");
  }

  @Test
  void extremeMarginsAreWarnedOf() {
    assertThat(
            codes(
                raked("~ urban")
                    .popMeans(Map.of("urbanTRUE", 1))
                    .popSize(Double.POSITIVE_INFINITY)
                    .fit()))
        .contains("zero_weights");
    assertThat(
            raked("~ size")
                .subset("size != 'L' | x1 > 2.6")
                .popMargins(Jobs.MARGINS)
                .fit()
                .warnings())
        .anyMatch(
            warning ->
                warning.code().equals("scarce_level")
                    && warning.message().contains("'size' = 'L'"));
  }

  @Test
  void theBootstrapAgreesWithTheAnalyticVariance() {
    for (Nonprob request :
        List.of(
            onMargins(),
            raked("~ size + x1 + online")
                .svydesign(Fixtures.DESIGN, Jobs.SECOND)
                .popSize(Double.POSITIVE_INFINITY))) {
      Estimate resampled =
          Fixtures.first(
              request.controlInference(ControlInf.defaults().withVarMethod(VarMethod.BOOTSTRAP)));
      assertThat(resampled.se() / Fixtures.first(request).se()).isBetween(0.9, 1.1);
    }
  }

  @Test
  void whatRakingCannotDoIsRefused() {
    refused(ipw().controlSelection(ControlSel.defaults().withBounds(0.2, 5)), "`bounds`", "raking");
    refused(ipw().svydesign(Jobs.FIRST, Jobs.SECOND), "Several references");
    refused(
        onMargins().controlInference(ControlInf.defaults().withVarsSelection(true)),
        "`vars_selection`");
    assertThatThrownBy(() -> onMargins().fit().totals()).hasMessageContaining("`pop_size`");
  }
}
