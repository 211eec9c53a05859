package org.nonprobj.jri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class RTest {
  @Test
  void passesValuesBothWaysAndReportsErrors() {
    R.set("x", new double[] {1, 2, 6});
    assertThat(R.number("mean(x)")).isEqualTo(3);
    assertThatThrownBy(() -> R.run("stop('no such thing')")).hasMessageContaining("no such thing");
  }
}
