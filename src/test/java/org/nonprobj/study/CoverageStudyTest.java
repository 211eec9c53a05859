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
    for (Experiment.Summary cell : new Scenario(id, all.plan(), analytic).experiment().run(300)) {
      assertThat(cell.failed()).isZero();
      assertThat(cell.percent(Outcome::covered)).as(cell.cell().toString()).isBetween(90.0, 99.0);
    }
  }

  @Test
  void selectionKeepsTheActiveCovariates() {
    Scenario all = scenario("selection");
    assertThat(
            new Scenario(all.id(), all.plan(), all.trials().subList(2, 3))
                .experiment()
                .run(20)
                .get(0)
                .keptActive())
        .isGreaterThanOrEqualTo(95);
  }

  @Test
  void areaIntervalsCover() {
    for (Experiment.Summary cell : Models.areas().run(40)) {
      assertThat(cell.percent(Outcome::covered)).as(cell.cell().toString()).isBetween(89.0, 99.5);
    }
  }

  @Test
  void totalErrorCoversWhereSamplingErrorDoesNot() {
    List<Experiment.Summary> cells = HiddenCause.experiment(true).run(60);
    assertThat(cells.get(0).percent(Outcome::covered)).isLessThan(50);
    assertThat(cells.subList(1, 3)).allMatch(cell -> cell.percent(Outcome::covered) > 85);
  }
}
