package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TableTest {
  @Test
  void arraysAreCopiedInAndOut() {
    double[] values = {1, 2};
    Table table = Table.builder().numeric("x", values).build();
    values[0] = 9;
    table.numbers("x")[1] = 9;
    assertThat(table.numbers("x")).containsExactly(1, 2);
  }

  @Test
  void textIsSortedAsRSortsItInEnglish() {
    String[] sorted = {"_z", "<18", "10", "9", "a", "A", "a b", "ab", "b", "é", "ez", "Z"};
    List<String> shuffled = new ArrayList<>(List.of(sorted));
    Collections.shuffle(shuffled, new Random(1));
    assertThat(Table.builder().text("x", shuffled.toArray(String[]::new)).build().levels("x"))
        .containsExactly(sorted);
  }

  @Test
  void columnsBecomeFactors() {
    Table table =
        Table.builder()
            .numeric("code", 10, 2, Double.NaN)
            .ordered("size", List.of("S", "M", "L"), "L", null, "S")
            .logical("ok", Arrays.asList(true, null, false))
            .build();
    assertThat(table.asFactor("code").levels("code")).containsExactly("2", "10");
    assertThat(table.asFactor("code").rename("code", "c").text("c"))
        .containsExactly("10", "2", null);
    assertThat(table.type("size")).isEqualTo(Table.Type.ORDERED);
    assertThat(table.asFactor("size", List.of("L", "S")).text("size"))
        .containsExactly("L", null, "S");
    assertThat(table.numbers("ok")).containsExactly(1, Double.NaN, 0);
    assertThatThrownBy(() -> table.asOrdered("size", List.of("S", "M")))
        .hasMessageContaining("holds 'L'");
  }

  @Test
  void columnsMustFitTogether() {
    assertThatThrownBy(() -> Table.builder().numeric("x", 1).numeric("y", 1, 2).build())
        .hasMessageContaining("'y' has 2 values");
    assertThatThrownBy(() -> Table.builder().numeric("x", 1).text("x", "a"))
        .hasMessageContaining("already has");
  }
}
