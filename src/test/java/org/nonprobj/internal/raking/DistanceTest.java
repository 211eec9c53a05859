package org.nonprobj.internal.raking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.numeric.Newton;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** The solver knows a distance only by its functions. */
class DistanceTest {
  private static final Run RUN = Run.serial(1);
  private static final double[] X = Vectors.of(101, i -> i / 50.0 - 1);

  static List<Distance> distances() {
    return List.of(
        Distance.RAKING,
        new Distance(eta -> 1 + eta, v -> v - 1, v -> 1, v -> v * v / 2),
        new Distance(eta -> 1 / (1 - eta), v -> 1 - 1 / v, v -> v * v, Math::log));
  }

  private static Calibration to(double mean, Distance distance) {
    ModelMatrix x = new MatrixBuilder(X.length).intercept().numeric("x", X).build();
    Sample sample =
        Sample.of(
            new Block(Vectors.filled(X.length, 1), null, List.of(), List.of(x), List.of(), false));
    Covariates columns = Covariates.of(sample, (block, run) -> x, x, x, RUN);
    return Calibration.of(
        columns, sample, new double[] {1, mean}, BoundedWeights.of(distance, 0.5, 1.5), RUN);
  }

  private static Newton.Outcome solve(Calibration calibration) {
    return calibration.solve(new double[2], new BitSet(), 100, false, RUN);
  }

  @ParameterizedTest
  @MethodSource("distances")
  void meetsTheGoalsWithinTheBounds(Distance distance) {
    Calibration calibration = to(0.22, distance);
    Newton.Outcome end = solve(calibration);
    double[] v =
        calibration.x().reference().predict(end.coefficients(), calibration.weights()::weight, RUN);
    assertThat(end.status()).isEqualTo(Newton.Status.CONVERGED);
    assertThat(Vectors.sum(v) / X.length).isCloseTo(1, within(1e-9));
    assertThat(Vectors.dot(v, X) / X.length).isCloseTo(0.22, within(1e-9));
    assertThat(v[0]).isCloseTo(0.5, within(1e-12));
    assertThat(v[100]).isCloseTo(1.5, within(1e-12));
  }

  @ParameterizedTest
  @MethodSource("distances")
  void neverMeetsGoalsOutOfReach(Distance distance) {
    assertThat(solve(to(0.3, distance)).status()).isNotEqualTo(Newton.Status.CONVERGED);
  }
}
