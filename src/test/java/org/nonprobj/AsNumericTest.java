package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;

class AsNumericTest {
  private static final Table TABLE =
      Table.builder()
          .text("code", "02", "10", "07", "02")
          .numeric("number", -1.5, 0, 3, 8)
          .logical("flag", true, false, false, true)
          .build();

  private static double[] evaluated(String expression) {
    return TABLE.withColumn("value", expression).numbers("value");
  }

  @Test
  void eachKindOfColumnGivesTheNumbersOfR() {
    // as.numeric(c("02", "10", "07", "02")), and likewise for the others.
    assertThat(evaluated("as.numeric(code)")).containsExactly(2, 10, 7, 2);
    assertThat(evaluated("as.numeric(number)")).containsExactly(-1.5, 0, 3, 8);
    assertThat(evaluated("as.numeric(flag)")).containsExactly(1, 0, 0, 1);
  }

  @Test
  void aTargetInAFormulaHasTheMeanOfThoseNumbers() {
    NonprobResult fit =
        Nonprob.data(TABLE)
            .outcome("as.numeric(code) + as.numeric(number) ~ 1")
            .popTotals(Map.of("(Intercept)", 1000))
            .fit();
    assertThat(fit.estimates().stream().mapToDouble(Estimate::mean).toArray())
        .containsExactly(new double[] {21 / 4.0, 9.5 / 4}, within(1e-12));
  }
}
