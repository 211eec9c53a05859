package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;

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

  @Test
  void rowsAreFilteredAndColumnsAdded() {
    Table table =
        Table.builder()
            .numeric("age", 17, 30, Double.NaN, 70)
            .text("sex", "F", "M", "F", "M")
            .build();
    Table adults =
        table
            .filter("age >= 18")
            .withColumn("old", "age >= 65")
            .withColumn("age", new double[] {1, 2});
    assertThat(adults.columnNames()).containsExactly("age", "sex", "old");
    assertThat(adults.numbers("old")).containsExactly(0, 1);
    assertThat(adults.numbers("age")).containsExactly(1, 2);
    assertThat(adults.levels("sex")).containsExactly("F", "M");
    assertThat(adults.frame().rowNumber(1)).isEqualTo(2);
    assertThat(adults.withColumn("id", new String[] {"b", null}).text("id"))
        .containsExactly("b", null);
    assertThatThrownBy(() -> table.withColumn("w", new double[3]))
        .hasMessageContaining("'w' has 3 values");
    assertThatThrownBy(() -> table.filter("sex == 'f'")).hasMessageContaining("Did you mean 'F'?");
  }

  @Test
  void aTitleIsTheLabelOrElseTheName() {
    Frame frame = Table.builder().numeric("q1", 1).numeric("q2", 2).build().frame();
    Table table = new Table(frame.withNotes(Map.of("q1", new ColumnNotes("Your age?", List.of()))));
    assertThat(table.filter("q2 > 0").title("q1")).isEqualTo("Your age?");
    assertThat(table.title("q2")).isEqualTo("q2");
  }
}
