package org.nonprobj.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** One draw of each model. Pin new values only once {@code ./bench mrpmm} passes. */
class MrpmmStudyTest {
  @Test
  void aLinearPopulationKeepsItsEstimates() {
    MrpmmPopulation.Outcome found = new MrpmmPopulation(true, 2021).estimate(1000, 70);
    assertThat(found.means())
        .containsExactly(
            new double[] {1.59116714, 0.99676123, 1.03589596, 1.05834016, 1.04653547},
            within(1e-6));
    assertThat(found.covered()).endsWith(true, true, true);
  }

  @Test
  void aCurvedPopulationKeepsItsEstimates() {
    MrpmmPopulation.Outcome found = new MrpmmPopulation(false, 2021).estimate(1000, 50);
    assertThat(found.means())
        .containsExactly(
            new double[] {3.20685822, 2.48588853, 2.70882877, 2.7899981, 2.7697019}, within(1e-6));
    assertThat(found.covered()).endsWith(true, true, false);
  }
}
