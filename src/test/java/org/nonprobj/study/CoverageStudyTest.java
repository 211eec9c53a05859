package org.nonprobj.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.VarMethod;

/** Small seeded runs of the study. The bounds are about three Monte Carlo errors wide. */
class CoverageStudyTest {
  private static Scenario scenario(String id) {
    return Scenario.all().stream()
        .filter(scenario -> scenario.id().equals(id))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"base", "domains", "clustered"})
  void analyticIntervalsCover(String id) {
    Scenario all = scenario(id);
    List<Trial> analytic =
        all.trials().stream()
            .filter(
                trial ->
                    trial.control().varMethod() == VarMethod.ANALYTIC
                        && !(trial.estimator().equals("MI-GLM") && "x3".equals(trial.domain())))
            .toList();
    for (CoverageStudy.Summary cell :
        CoverageStudy.run(new Scenario(id, all.title(), all.plan(), analytic), 300)) {
      assertThat(cell.percent(CoverageStudy.Outcome::covered))
          .as(cell.trial().toString())
          .isBetween(90.0, 99.0);
    }
  }

  @Test
  void selectionKeepsTheActiveCovariates() {
    Scenario all = scenario("selection");
    assertThat(
            CoverageStudy.run(
                    new Scenario(all.id(), all.title(), all.plan(), all.trials().subList(2, 3)), 20)
                .get(0)
                .keptActive())
        .isGreaterThanOrEqualTo(95);
  }
}
