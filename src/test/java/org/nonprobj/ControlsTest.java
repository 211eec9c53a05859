package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlsTest {
  @Test
  void textAndTypesAgreeAndCopiesLeaveTheOriginal() {
    ControlInf changed =
        ControlInf.defaults()
            .with("rep_type", "JKn")
            .with("num_boot", "1e3")
            .with("keep_boot", "FALSE");
    assertThat(changed)
        .isEqualTo(
            ControlInf.defaults().withRepType(RepType.JKN).withNumBoot(1000).withKeepBoot(false));
    assertThat(ControlInf.defaults().numBoot()).isEqualTo(500);
    assertThat(ControlSel.defaults().with("lambda", "0.1, 0.2").lambda()).containsExactly(0.1, 0.2);
  }

  @Test
  void everyOptionReadsBackWhatItWrites() {
    ControlSel.defaults()
        .asMap()
        .forEach(
            (name, text) ->
                assertThat(ControlSel.defaults().with(name, text))
                    .isEqualTo(ControlSel.defaults()));
    ControlOut.defaults()
        .asMap()
        .forEach(
            (name, text) ->
                assertThat(ControlOut.defaults().with(name, text))
                    .isEqualTo(ControlOut.defaults()));
    ControlInf.defaults()
        .asMap()
        .forEach(
            (name, text) ->
                assertThat(ControlInf.defaults().with(name, text))
                    .isEqualTo(ControlInf.defaults()));
  }

  @ParameterizedTest
  @CsvSource({
    "maxit,2.5,whole number",
    "epsilon,NaN,above 0",
    "a_SCAD,2,above 2",
    "optimizer,nlm,maxLik",
    "dependence,TRUE,unsupported",
    "lambda,-2,zero or more",
    "nfold,5,Did you mean 'nfolds'"
  })
  void badValuesGiveTheRule(String name, String value, String words) {
    assertThatThrownBy(() -> ControlSel.defaults().with(name, value))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }

  @Test
  void alphaSetsTheIntervalAndSeCanBeLeftOut() {
    Estimate estimate =
        Fixtures.first(Fixtures.dr().controlInference(ControlInf.defaults().withAlpha(0.1)));
    // qnorm(0.95)
    assertThat((estimate.upperBound() - estimate.mean()) / estimate.se())
        .isCloseTo(1.644853626951472, within(1e-12));
    Estimate bare = Fixtures.first(Fixtures.dr().se(false));
    assertThat(bare.mean()).isEqualTo(estimate.mean());
    assertThat(bare.se()).isNaN();
  }

  @Test
  void tracingReportsEachIteration() {
    List<String> lines = new ArrayList<>();
    Progress listener =
        new Progress() {
          @Override
          public void advance(String stage, int done, int total) {}

          @Override
          public void trace(String line) {
            lines.add(line);
          }
        };
    NonprobResult result =
        Fixtures.ipw()
            .progress(listener)
            .controlSelection(ControlSel.defaults().withTrace(true))
            .fit();
    assertThat(lines).hasSize(result.selection().orElseThrow().iterations());
  }
}
