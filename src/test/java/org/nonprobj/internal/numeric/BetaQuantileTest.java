package org.nonprobj.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.junit.jupiter.api.Test;

class BetaQuantileTest {
  @Test
  void equalsTheLibrarysSearch() {
    Random random = new Random(1);
    for (int k = 0; k < 5000; k++) {
      double a = Math.exp(20 * random.nextDouble() * random.nextDouble() - 1);
      double b = Math.exp(20 * random.nextDouble() * random.nextDouble() - 1);
      double tail = 0.499 * Math.exp(-20 * Math.pow(random.nextDouble(), 2));
      BetaDistribution law = BetaDistribution.of(a, b);
      double lower = law.inverseCumulativeProbability(tail);
      double upper = law.inverseSurvivalProbability(tail);
      assertThat(BetaQuantile.lower(a, b, tail)).isCloseTo(lower, within(1e-10 * lower));
      assertThat(BetaQuantile.upper(a, b, tail)).isCloseTo(upper, within(1e-10 * upper));
    }
  }
}
