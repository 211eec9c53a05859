package org.nonprobj.internal.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nonprobj.Family;

/** The functions of each family's entry agree with one another. */
class FamiliesTest {
  private static double derivative(DoubleUnaryOperator f, double at) {
    return (f.applyAsDouble(at + 1e-5) - f.applyAsDouble(at - 1e-5)) / 2e-5;
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void theLinkHasItsDerivativesAndTheDevianceItsVariance(Family choice) {
    ExponentialFamily family = ExponentialFamily.of(choice);
    double m = 0.3;
    double eta = family.link(m);
    assertThat(family.mean(eta)).isCloseTo(m, within(1e-12));
    assertThat(family.slope(m)).isCloseTo(derivative(family::mean, eta), within(1e-8));
    assertThat(family.bend(m))
        .isCloseTo(derivative(at -> family.slope(family.mean(at)), eta), within(1e-8));
    assertThat(-2 * (0.8 - m) / family.variance(m))
        .isCloseTo(derivative(at -> family.deviance(0.8, at), m), within(1e-7));
  }
}
