package org.nonprobj.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.RepeatedTest;
import org.nonprobj.Progress;

class RunTest {
  @RepeatedTest(50)
  void theLowestFailureIsThrownOnceAllEarlierTasksAreDone() {
    int[] calls = new int[200];
    IntConsumer task =
        index -> {
          calls[index]++;
          if (index >= 100) {
            throw new IllegalStateException("task " + index);
          }
        };
    assertThatThrownBy(() -> new Run(4, 1, Progress.NONE).forEach(calls.length, task))
        .hasMessage("task 100");
    assertThat(Arrays.copyOf(calls, 101)).containsOnly(1);
    assertThat(calls[199]).isZero();
  }
}
