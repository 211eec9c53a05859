package org.nonprobj.internal.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.Family;
import org.nonprobj.Fixtures;
import org.nonprobj.ModelFit;
import org.nonprobj.Problems;
import org.nonprobj.VariableSelection;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.penalty.PenalisedPath;
import org.nonprobj.internal.penalty.Threshold;
import org.nonprobj.internal.problem.Problem;

/** The paths and fixed-fold curves of {@code ncvreg::cv.ncvreg} in {@code paths.json}. */
class GoldenPathsTest {
  @TestFactory
  Stream<DynamicTest> paths() {
    return Fixtures.json("paths.json").stream()
        .map(
            path ->
                DynamicTest.dynamicTest(
                    path.get("family").asText() + " " + path.get("penalty").asText(),
                    () -> check(path)));
  }

  private static void check(JsonNode expected) {
    ControlOut control =
        ControlOut.defaults()
            .with("penalty", expected.get("penalty").asText())
            .withNlambda(20)
            .withNfolds(5);
    Problem problem =
        Problems.of(
            Fixtures.mi()
                .outcome(expected.get("outcome").asText())
                .controlOutcome(control)
                .controlInference(ControlInf.defaults().withVarsSelection(true))
                .familyOutcome(
                    Family.valueOf(expected.get("family").asText().toUpperCase(Locale.ROOT))));
    Run run = Run.serial(1);
    Glm model = Glm.of(problem, problem.covariates(problem.outcomes().get(0), run), 0, null);
    int[] folds = IntStream.range(0, problem.rows()).map(i -> i % 5).toArray();
    VariableSelection curve =
        OutcomeSelection.choose(model, problem.caseWeights(), folds, run).selection();
    PenalisedPath path =
        new PenalisedPath(
            model.equations(problem.caseWeights()),
            Threshold.of(control.penalty(), 3.7, 3),
            100,
            run);
    assertThat(curve.lambdas()).hasSize(expected.get("lambda").size());
    for (int k = 0; k < curve.lambdas().size(); k++) {
      assertThat(curve.lambdas().get(k))
          .isCloseTo(expected.get("lambda").get(k).asDouble(), withinPercentage(100 * 1e-4));
      assertThat(curve.errors().get(k))
          .as("error %d", k)
          .isCloseTo(expected.get("cv_error").get(k).asDouble(), within(1e-4));
      assertThat(path.moveTo(curve.lambdas().get(k))).isTrue();
      List<ModelFit.Coefficient> coefficients =
          model.covariates().report(path.coefficients(), c -> 0);
      for (int j = 0; j < coefficients.size(); j++) {
        assertThat(coefficients.get(j).name()).isEqualTo(expected.get("columns").get(j).asText());
        assertThat(coefficients.get(j).estimate())
            .as("lambda %d, column %d", k, j)
            .isCloseTo(expected.get("coefficients").get(k).get(j).asDouble(), within(1e-4));
      }
    }
  }
}
