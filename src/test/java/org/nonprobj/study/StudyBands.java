package org.nonprobj.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.VarMethod;

/**
 * Small seeded runs of both studies, for {@code ./bench bands}: the name keeps them out of {@code
 * mvn test}. The bounds are about three Monte Carlo errors wide.
 */
class StudyBands {
  private static Scenario scenario(String id) {
    return Scenario.all().stream()
        .filter(scenario -> scenario.id().equals(id))
        .findFirst()
        .orElseThrow();
  }

  static Experiment<?> analytic(String id) {
    Scenario all = scenario(id);
    List<Trial> analytic =
        all.trials().stream()
            .filter(
                trial ->
                    trial.control().varMethod() == VarMethod.ANALYTIC
                        && !(trial.estimator().equals("MI-GLM") && "x3".equals(trial.domain())))
            .toList();
    return new Scenario(id, all.plan(), analytic).experiment();
  }

  static Experiment<?> selection() {
    return scenario("selection").experiment().only("DR");
  }

  @ParameterizedTest
  @ValueSource(strings = {"base", "domains", "clustered"})
  void analyticIntervalsCover(String id) {
    for (Experiment.Summary cell : analytic(id).run(300)) {
      assertThat(cell.failed()).isZero();
      assertThat(cell.percent(Outcome::covered)).as(cell.cell().toString()).isBetween(90.0, 99.0);
    }
  }

  @Test
  void intervalsCoverWithBaseWeights() {
    for (Experiment.Summary cell : Oversample.experiment().only("raking|IPW|DR").run(300)) {
      assertThat(cell.percent(Outcome::covered)).as(cell.cell().toString()).isBetween(91.0, 99.0);
    }
  }

  @Test
  void selectionKeepsTheActiveCovariates() {
    assertThat(selection().run(20).get(0).keptActive()).isGreaterThanOrEqualTo(95);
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

  @Test
  void multiplyRobustMatchingAgreesWithThePaperAndCovers() {
    MrpmmStudy study = new MrpmmStudy(400);
    assertThat(study.figures()).hasSize(180).allMatch(MrpmmStudy.Figure::agrees);
    assertThat(study.coveragesWithATrueModel().average().orElseThrow()).isBetween(92.0, 98.0);
  }
}
