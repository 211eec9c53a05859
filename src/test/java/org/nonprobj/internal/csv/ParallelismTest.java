package org.nonprobj.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** However reading is shared out, it gives the same table or the same error. */
class ParallelismTest {
  private static final Parallelism WHOLE = new Parallelism(1, 1 << 18, 1);
  private static final List<String> TEXTS =
      List.of(
          "a",
          " Łódź\u00a0",
          "\"b,c\"",
          "\"d\n1,e,2\r\nf\"",
          "\"\n\"",
          "\"g\"\"\n\"\"\"",
          "5\"",
          "NA",
          "",
          "a longer answer");
  private static final List<String> FAULTS =
      List.of("1,a", "1,a,2,3", "1,\"a,2", "oops,a,2", "1,A,2", "1,\"a\"b,2", "Total,a,2");

  private static Frame read(byte[] bytes, Parallelism parallelism) {
    return CsvReader.read(
        new ByteArrayInputStream(bytes), "f", ReadOptions.DEFAULTS, "", parallelism, List.of());
  }

  private static Object outcome(String text, Parallelism parallelism) {
    try {
      Frame frame = read(text.getBytes(UTF_8), parallelism);
      return frame.names().stream().map(name -> contents(frame.stored(name))).toList();
    } catch (BadInputException e) {
      return String.valueOf(e.getMessage());
    }
  }

  private static String contents(Column column) {
    if (column instanceof Column.Numeric numeric) {
      return Arrays.toString(numeric.values());
    }
    return column instanceof Column.Unclear unclear
        ? unclear.problem().toString()
        : column.asCategorical().levels() + Arrays.toString(column.asCategorical().codes());
  }

  @Test
  void tablesAndErrorsDoNotDependOnThePace() {
    Random random = new Random(3);
    int errors = 0;
    for (int trial = 0; trial < 150; trial++) {
      String end = List.of("\n", "\r\n", "\r").get(trial % 3);
      int rows = trial % 25 == 0 ? 2500 : 1 + random.nextInt(30);
      StringBuilder text = new StringBuilder("x,t,y");
      for (int row = 0; row < rows; row++) {
        text.append(end.repeat(random.nextInt(9) == 0 ? 2 : 1));
        text.append(
            random.nextInt(2 * rows) == 0
                ? FAULTS.get(random.nextInt(FAULTS.size()))
                : random.nextGaussian()
                    + ","
                    + TEXTS.get(random.nextInt(TEXTS.size()))
                    + ","
                    + row % 3);
      }
      text.append(random.nextBoolean() ? end : "");
      Object expected = outcome(text.toString(), WHOLE);
      errors += expected instanceof String ? 1 : 0;
      Parallelism parallelism =
          new Parallelism(1 + random.nextInt(3), 1 + random.nextInt(50), 1 + random.nextInt(6));
      assertThat(outcome(text.toString(), parallelism))
          .as("%s %s", parallelism, text)
          .isEqualTo(expected);
    }
    assertThat(errors).isBetween(15, 75);
  }

  @Test
  void aLongFileKeepsEveryValueInAnyWrapping() throws IOException {
    double[] values = new Random(4).doubles(50_000, -1e-3, 1e-3).toArray();
    StringBuilder text = new StringBuilder("x,t\n");
    IntStream.range(0, values.length)
        .forEach(i -> text.append(values[i] + ",\"😀\n" + i % 7 + "\"\n"));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(text.toString().getBytes(UTF_8));
    }
    Parallelism parallelism = new Parallelism(2, 4096, 8);
    for (byte[] bytes : List.of(packed.toByteArray(), text.toString().getBytes(UTF_16))) {
      Frame frame = read(bytes, parallelism);
      assertThat(frame.numbers("x")).isEqualTo(values);
      assertThat(frame.categories("t").levels()).hasSize(7).startsWith("😀\n0");
      assertThat(frame.categories("t").codes())
          .isEqualTo(IntStream.range(0, values.length).map(i -> i % 7).toArray());
    }
    assertThatThrownBy(
            () -> read(Arrays.copyOf(packed.toByteArray(), packed.size() - 99), parallelism))
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> read((text + "1\n").getBytes(UTF_8), parallelism))
        .hasMessageStartingWith("Line 100002 ");
  }

  @Test
  void theStreamStaysOpen() {
    boolean[] closed = {false};
    InputStream bytes =
        new ByteArrayInputStream(("x\n" + "1234567\n".repeat(140_000)).getBytes(UTF_8)) {
          @Override
          public void close() {
            closed[0] = true;
          }
        };
    assertThat(CsvReader.read(bytes, "f", ReadOptions.DEFAULTS).rows()).isEqualTo(140_000);
    assertThat(closed[0]).isFalse();
  }
}
