package org.nonprobj.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The first draw of each experiment in {@link StudyBands}. Pin new values only once those pass. */
class CoverageStudyTest {
  static Stream<Arguments> draws() {
    return Stream.of(
        pinned(StudyBands.analytic("base"), 1.52292872, 4.21024817),
        pinned(StudyBands.analytic("domains"), 0.30813721, 1.81030136),
        pinned(StudyBands.analytic("clustered"), 0.82065918, 1.14984365),
        pinned(StudyBands.selection(), 0.03954267, 0.12941007),
        pinned(Models.areas(), 0.76012151, 2.02467745),
        pinned(HiddenCause.experiment(true), 0.06496195, 0.36073911));
  }

  private static Arguments pinned(Experiment<?> experiment, double errors, double halfWidths) {
    return Arguments.argumentSet(experiment.id(), experiment, new double[] {errors, halfWidths});
  }

  @ParameterizedTest
  @MethodSource("draws")
  void oneDrawKeepsItsSumsOfErrorsAndHalfWidths(Experiment<?> experiment, double[] expected) {
    List<Experiment.Summary> cells = experiment.run(1);
    assertThat(cells).allMatch(cell -> cell.failed() == 0);
    double[] sums = {
      cells.stream().mapToDouble(cell -> cell.mean(o -> Math.abs(o.error()))).sum(),
      cells.stream().mapToDouble(cell -> cell.mean(Outcome::halfWidth)).sum()
    };
    assertThat(sums).containsExactly(expected, within(1e-6));
  }
}
