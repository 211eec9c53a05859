package org.nonprobj.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.nonprobj.BadInputException;

/** The quick paths against the libraries they stand beside. */
class RecordsTest {
  @Test
  void recordsAgreeWithCommonsCsv() throws IOException {
    Random random = new Random(1);
    List<String> pieces =
        List.of(
            "a",
            "1",
            "é",
            ",",
            ",",
            "\t",
            " ",
            "\"",
            "\"x\"",
            "\"\"",
            "\n",
            "\r\n",
            "\r",
            "§",
            "°",
            "\u2003",
            "b".repeat(61));
    int accepted = 0;
    for (int trial = 0; trial < 4000; trial++) {
      char delimiter = ",\t§".charAt(trial % 3);
      String text =
          random
                  .ints(random.nextInt(14), 0, pieces.size())
                  .mapToObj(pieces::get)
                  .collect(Collectors.joining())
              + "\n";
      List<List<String>> expected;
      try {
        expected =
            Records.format(delimiter).parse(new StringReader(text)).stream()
                .map(RecordsTest::plain)
                .toList();
      } catch (UncheckedIOException e) {
        assertThatThrownBy(() -> read(text, delimiter))
            .as(text)
            .isInstanceOf(BadInputException.class);
        continue;
      }
      assertThat(read(text, delimiter)).as(text).isEqualTo(expected);
      accepted++;
    }
    assertThat(accepted).isBetween(1000, 3900);
  }

  @Test
  void lineEndsSurviveTheBuffersEdge() throws IOException {
    for (int length = 65_530; length < 65_540; length++) {
      String first = "a".repeat(length);
      assertThat(read(first + "\r\n\"b\r\nc\",d", ','))
          .containsExactly(List.of(first), List.of("b\nc", "d"));
    }
  }

  @Test
  void numbersAgreeWithParseDouble() {
    Random random = new Random(2);
    int quick = 0;
    for (int trial = 0; trial < 200_000; trial++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(20) - 6);
      // Every other case lies near the tie between two doubles.
      BigDecimal exact = new BigDecimal(value).add(new BigDecimal(trial % 2 * Math.ulp(value) / 2));
      String text = exact.round(new MathContext(1 + random.nextInt(20))).toPlainString();
      text = trial % 3 == 0 ? new BigDecimal(text).stripTrailingZeros().toString() : text;
      double read = Numbers.readQuickly(Window.of(text).bytes(), 0, text.length(), '.');
      if (!Double.isNaN(read)) {
        quick++;
        assertThat(read).as(text).isEqualTo(Double.parseDouble(text));
      }
    }
    assertThat(quick).isGreaterThan(150_000);
    assertThat(Numbers.read("4503599627370497.5", '.', true)).isEqualTo(4503599627370498.0);
  }

  @Test
  void onlyNumbersAreReadAsNumbers() {
    Random random = new Random(5);
    String signs = "00112789..,-+eE:/é";
    int numbers = 0;
    for (int trial = 0; trial < 100_000; trial++) {
      String text =
          random
              .ints(random.nextInt(11), 0, signs.length())
              .mapToObj(k -> signs.substring(k, k + 1))
              .collect(Collectors.joining());
      double read =
          Numbers.readQuickly(Window.of(text + "1").bytes(), 0, text.getBytes(UTF_8).length, '.');
      if (!Double.isNaN(read)) {
        numbers++;
        assertThat(Double.valueOf(read)).as(text).isEqualTo(Double.valueOf(text));
        assertThat(Numbers.isCode(text)).as(text).isFalse();
      }
    }
    assertThat(numbers).isGreaterThan(5000);
  }

  private static List<String> plain(CSVRecord record) {
    return record.stream()
        .map(cell -> cell.strip().replace("\r\n", "\n").replace('\r', '\n'))
        .toList();
  }

  private static List<List<String>> read(String text, char delimiter) throws IOException {
    InputStream bytes = new ByteArrayInputStream(text.getBytes(UTF_8));
    int size = text.length() > 1 << 15 ? 1 << 16 : 1 + text.length() % 7;
    Window window = Window.first(bytes, size);
    List<List<String>> rows = new ArrayList<>();
    StringBuilder raw = new StringBuilder();
    while (true) {
      Records records = new Records(window, 0, 1, "the text", delimiter);
      while (records.next()) {
        rows.add(records.cells());
        raw.append(records.raw());
      }
      if (window.last()) {
        break;
      }
      window = window.next(records.position(), bytes, size, new byte[0]);
    }
    assertThat(raw).hasToString(text);
    return rows;
  }
}
