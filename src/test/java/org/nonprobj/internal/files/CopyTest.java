package org.nonprobj.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nonprobj.SavFile;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** The copy of {@code --output} reads back to the same columns. */
class CopyTest {
  private static final List<String> TEXTS =
      List.of(
          "Agree", "agree", "Yes", "No", "NA", "N/A", "NULL", ".", "None", "0", "1", "02", "10",
          "1,5", "=1+1", "-2 Bad", "+1", "@x", "'=x", "'NA", "'tis", "a\"b", "a,b", "a;b", "Łódź");
  private static final int ROWS = 40;

  @TempDir Path folder;
  private final List<Notice> doubts = new ArrayList<>();

  private String copy(byte[] file, ReadOptions settings) throws IOException {
    InputFile input = Fixtures.open(Files.write(folder.resolve("input"), file));
    Dialect dialect = new Dialect(settings, null);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    input
        .copy(dialect, doubts::add)
        .write(
            input.read(dialect).rows(),
            List.of("w"),
            row -> new double[] {row == 1 ? Double.NaN : 0.5},
            bytes);
    return bytes.toString(UTF_8);
  }

  private static Frame read(byte[] file, ReadOptions settings) {
    return Fixtures.piped(file).read(new Dialect(settings, null));
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  // The second row is empty throughout, and has no weight either.
  private byte[] randomSav(Random random) throws IOException {
    SavFile file = new SavFile(ROWS);
    for (String name : List.of("a", "@b", "c")) {
      int codes = 2 + random.nextInt(8);
      String[] labels =
          IntStream.of(9, 1, 2, 3, 4, 5, 6, 7, 8)
              .limit(random.nextInt(10))
              .mapToObj(code -> code + "=" + pick(TEXTS, random))
              .toArray(String[]::new);
      file.numbers(name, i -> i == 1 ? Double.NaN : i % 7 == 0 ? 9 : 1 + i % codes, labels);
    }
    List<String> words = List.of(pick(TEXTS, random), pick(TEXTS, random), "x", "");
    file.text("words", i -> i == 1 ? "" : pick(words, random));
    file.numbers("amount", i -> i == 1 ? Double.NaN : random.nextGaussian() * Math.pow(7, i - 20));
    return Files.readAllBytes(file.write(folder.resolve("random.sav")));
  }

  private static byte[] randomCsv(Random random) {
    String delimiter = pick(List.of(",", ";", "\t", "|"), random);
    String mark = delimiter.equals(";") ? "," : ".";
    List<String> gaps = List.of("", "NA", "N/A", "-", "NULL", ".", "none");
    StringBuilder text = new StringBuilder(pick(List.of("", "A title\n\n"), random));
    text.append(String.join(delimiter, "a", "words", "amount")).append('\n');
    for (int i = 0; i < ROWS; i++) {
      String amount = pick(List.of("1 234", "12", "-7"), random) + mark + "25";
      List<String> cells =
          i == 1
              ? List.of("9", "", "N/A")
              : List.of(
                  pick(List.of("1", "2", "9", "9" + mark + "0", pick(gaps, random)), random),
                  pick(List.of("x", "y", "none", "-", "NULL"), random),
                  random.nextInt(5) == 0 ? pick(gaps, random) : amount);
      text.append(String.join(delimiter, cells)).append(pick(List.of("\n", "\r\n"), random));
      text.append(random.nextInt(20) == 0 ? delimiter.repeat(2) + "\n" : "");
    }
    return text.toString().getBytes(UTF_8);
  }

  @Test
  void randomFilesReadBackWithoutTheirMissingCodes() throws IOException {
    ReadOptions settings = ReadOptions.DEFAULTS.withMissing(List.of("a"), List.of("9"));
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      byte[] file = seed % 4 == 0 ? randomCsv(random) : randomSav(random);
      doubts.clear();
      byte[] copy = copy(file, settings).getBytes(UTF_8);
      String said = doubts.toString();
      Frame original = read(file, settings);
      Frame again =
          read(copy, ReadOptions.DEFAULTS.withCategorical(c -> said.contains("'" + c + "'")));
      assertThat(again.names()).startsWith(original.names().toArray(String[]::new));
      for (String name : original.names()) {
        String where = "column " + name + " under seed " + seed;
        if (original.column(name) instanceof Column.Numeric numbers) {
          assertThat(again.column(name)).as(where).isInstanceOf(Column.Numeric.class);
          assertThat(again.numbers(name)).as(where).isEqualTo(numbers.values());
        } else {
          assertThat(again.column(name)).as(where).isInstanceOf(Column.Categorical.class);
          assertThat(Fixtures.text(again, name)).as(where).isEqualTo(Fixtures.text(original, name));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "a,b|1,none|-,none|N/A,x|NA,NULL|# a,b,w|1,none,0.5|,none,|,x,0.5|NA,,0.5|",
        "a,b|\"1,234.5\",x|9,|,||9.0,y|# a,b,w|1234.5,x,0.5|NA,,|,y,0.5|",
        "Title||a;b|1.234,5;02|3,0;10|;|# Title||a;b;w|1234,5;02;0,5|3,0;10;|"
      })
  void delimitedTextKeepsItsDialectAndLosesItsCodes(String text, String expected)
      throws IOException {
    ReadOptions settings = ReadOptions.DEFAULTS.withMissing(List.of("a"), List.of("9"));
    assertThat(copy(text.replace('|', '\n').getBytes(UTF_8), settings).replace('\n', '|'))
        .isEqualTo(expected);
    assertThat(doubts).isEmpty();
  }

  @Test
  void aSheetBecomesAPlainTable() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Wave");
      sheet.value(0, 1, "A title");
      IntStream.range(0, 3).forEach(k -> sheet.value(2, k + 1, List.of("a", "-b", "c").get(k)));
      for (int row : new int[] {3, 4, 6}) {
        sheet.value(row, 1, row + 0.5);
        sheet.value(row, 2, row == 3 ? "=1+1" : "x");
        sheet.value(row, 3, row == 4 ? 9 : 1);
      }
      sheet.value(6, 1, "n/a");
    }
    ReadOptions settings =
        ReadOptions.DEFAULTS.withDecimal(',').withMissing(List.of("c"), List.of("9"));
    assertThat(copy(bytes.toByteArray(), settings).replace("\"", ""))
        .isEqualTo("a,'-b,c,w\n3.5,'=1+1,1,0.5\n4.5,x,,\n,x,1,0.5\n");
  }

  @Test
  void whatACopyLosesIsReportedForEveryColumn() throws IOException {
    Path file =
        new SavFile(12)
            .numbers("id", i -> i + 1)
            .numbers("kids", i -> i % 3 + 1, "1=0", "2=1", "3=2")
            .text("key", i -> "100" + i)
            .write(folder.resolve("d.sav"));
    ReadOptions settings = ReadOptions.DEFAULTS.withMissing(List.of("9"));
    copy(Files.readAllBytes(file), settings);
    copy("id,q\n8,1\n9,9\n10,2\n".getBytes(UTF_8), settings);
    assertThat(doubts)
        .map(Notice::code)
        .containsExactly("missing_among_answers", "categories_in_copy", "missing_among_answers");
    assertThat(doubts.toString()).contains("'id'", "'kids'").doesNotContain("'key'", "'q'");
  }
}
