package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class MethodsTest {
  private static final double[][] X_NONS = rows(Fixtures.SAMPLE);
  private static final double[][] X_RAND = rows(Fixtures.SURVEY);
  private static final double[] Y = Fixtures.SAMPLE.numbers("y_num");

  private static double[][] rows(Table table) {
    double[] x1 = table.numbers("x1");
    double[] x2 = table.numbers("x2");
    return IntStream.range(0, x1.length)
        .mapToObj(i -> new double[] {1, x1[i], x2[i]})
        .toArray(double[][]::new);
  }

  @Test
  void matricesGiveWhatFormulasGive() {
    Nonprob formula = Fixtures.mi().outcome("y_num ~ x1 + x2");
    Fixtures.assertSame(
        Fixtures.first(Methods.glm(Y, X_NONS, X_RAND, Fixtures.DESIGN)),
        Fixtures.first(formula),
        1e-10);
    Fixtures.assertSame(
        Fixtures.first(Methods.nn(Y, X_NONS, X_RAND, Fixtures.DESIGN)),
        Fixtures.first(formula.methodOutcome(OutcomeMethod.NN)),
        1e-10);
    Fixtures.assertSame(
        Fixtures.first(Methods.pmm(Y, X_NONS, X_RAND, Fixtures.DESIGN)),
        Fixtures.first(formula.methodOutcome(OutcomeMethod.PMM)),
        1e-10);
    Fixtures.assertSame(
        Fixtures.first(Methods.npar(Y, X_NONS, X_RAND, Fixtures.DESIGN)),
        Fixtures.first(formula.methodOutcome(OutcomeMethod.NPAR)),
        1e-10);
    Nonprob means =
        Nonprob.data(Fixtures.SAMPLE)
            .outcome("y_num ~ x1 + x2")
            .popMeans(Map.of("x1", 0, "x2", 1))
            .popSize(20000);
    Fixtures.assertSame(
        Fixtures.first(Methods.glm(Y, X_NONS, new double[] {20000, 0, 20000})),
        Fixtures.first(means),
        1e-10);
  }

  @Test
  void givenDonorsAreUsed() {
    IntFunction<int[][]> firstTwo =
        rows -> Stream.generate(() -> new int[] {0, 1}).limit(rows).toArray(int[][]::new);
    Nonprob request =
        Methods.nn(
            Y,
            X_NONS,
            X_RAND,
            Fixtures.DESIGN,
            firstTwo.apply(X_RAND.length),
            firstTwo.apply(Y.length));
    assertThat(Fixtures.first(request).mean()).isCloseTo((Y[0] + Y[1]) / 2, within(1e-12));
  }

  @Test
  void raggedMatricesAreRefused() {
    double[][] ragged = X_RAND.clone();
    ragged[4] = new double[] {1};
    assertThatThrownBy(() -> Methods.glm(Y, X_NONS, ragged, Fixtures.DESIGN))
        .hasMessageContainingAll("Row 5", "`X_rand`");
  }

  private static void assertDerivative(DoubleUnaryOperator function, double at, double derivative) {
    double step = 1e-5;
    assertThat(derivative)
        .isCloseTo(
            (function.applyAsDouble(at + step) - function.applyAsDouble(at - step)) / (2 * step),
            within(1e-5 * (1 + Math.abs(derivative))));
  }

  @Property(seed = "1")
  void derivativesAreDerivatives(
      @ForAll Link link, @ForAll @DoubleRange(min = -4, max = 1) double eta) {
    PropensityFunctions f = Methods.ps(link);
    assertThat(f.link(f.linkInv(eta))).isCloseTo(eta, within(1e-9));
    assertThat(f.linkDer(f.linkInv(eta)) * f.linkInvDer(eta)).isCloseTo(1, within(1e-9));
    assertDerivative(f::linkInv, eta, f.linkInvDer(eta));
    assertDerivative(e -> 1 / f.linkInv(e), eta, f.linkInvRev(eta));
    assertDerivative(f::linkInvRev, eta, f.linkInvRevDer(eta));
    PropensityFunctions.Likelihood likelihood =
        f.likelihood(
            X_NONS, X_RAND, Fixtures.SAMPLE.numbers("freq"), Fixtures.SURVEY.numbers("weight"));
    assertDerivative(
        b -> likelihood.value(eta, b, -0.1), 0.2, likelihood.gradient(eta, 0.2, -0.1)[1]);
    assertDerivative(
        b -> likelihood.gradient(eta, b, -0.1)[2], 0.2, likelihood.hessian(eta, 0.2, -0.1)[2][1]);
  }
}
