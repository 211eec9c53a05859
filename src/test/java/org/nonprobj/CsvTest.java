package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CsvTest {
  private static final String CLEAN =
      "region,town,wage,ok\n02,Łódź,1234.5,TRUE\n10,Opole,NA,FALSE\n";
  private static final Csv.Options DEFAULTS = Csv.Options.defaults();

  private static Table read(byte[] bytes, Csv.Options options) {
    return Csv.read(new ByteArrayInputStream(bytes), "f.csv", options);
  }

  private static Table read(String text, Csv.Options options) {
    return read(text.getBytes(StandardCharsets.UTF_8), options);
  }

  private static Table read(String text) {
    return read(text, DEFAULTS);
  }

  private static void assertClean(Table table) {
    assertThat(table.columnNames()).containsExactly("region", "town", "wage", "ok");
    assertThat(table.text("region")).containsExactly("02", "10");
    assertThat(table.levels("town")).containsExactly("Łódź", "Opole");
    assertThat(table.numbers("wage")).containsExactly(1234.5, Double.NaN);
    assertThat(table.type("ok")).isEqualTo(Table.Type.LOGICAL);
    assertThat(table.numbers("ok")).containsExactly(1, 0);
  }

  static Stream<String> savings() {
    String european = CLEAN.replace(',', ';').replace('.', ',');
    return Stream.of(
        CLEAN,
        "\uFEFF" + CLEAN,
        CLEAN.strip(),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace('\n', '\r'),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', '|'),
        european,
        "sep=;\n" + european,
        european.replace("1234", "1.234"),
        european.replace("1234", "1\u00a0234"),
        CLEAN.replace("1234.5", "\"1,234.5\""),
        CLEAN.replace("1234.5", "1.2345E+03"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", "\n  \n,,,\n"),
        "Wages, 2024\n\n" + CLEAN,
        "Report,,,\n,,,\n" + CLEAN,
        "Place,,Values,Answers\n" + CLEAN,
        "# Source: a \"survey\"\n# Year: 2024\n" + european,
        CLEAN.replaceAll("([^,\n]+)", "\"$1\""),
        CLEAN.replace("NA", ""),
        CLEAN.replace("NA", "#N/A"),
        CLEAN.replace("NA", "-"),
        CLEAN.replace("NA", "n/a"),
        CLEAN.replace("ó", "o\u0301"),
        CLEAN.replace("TRUE", "true").replace("FALSE", "False"),
        CLEAN.replace("TRUE", "T").replace("FALSE", "F"),
        CLEAN.replace("TRUE", "PRAWDA").replace("FALSE", "FAŁSZ"),
        "\"\"," + CLEAN.replace("\n02", "\n1,02").replace("\n10", "\n2,10"));
  }

  @ParameterizedTest
  @MethodSource("savings")
  void everyWayOfSavingGivesTheCleanTable(String text) {
    assertClean(read(text));
  }

  @Test
  void encodingsAndGzipGiveTheCleanTable() throws IOException {
    for (String name : List.of("UTF-16LE", "UTF-16BE", "UTF-32LE")) {
      assertClean(read(("\uFEFF" + CLEAN).getBytes(Charset.forName(name)), DEFAULTS));
    }
    assertClean(read(CLEAN.getBytes(StandardCharsets.UTF_16LE), DEFAULTS));
    Charset polish = Charset.forName("windows-1250");
    assertClean(read(CLEAN.getBytes(polish), DEFAULTS.withEncoding(polish)));
    Table undeclared = read(CLEAN.getBytes(polish), DEFAULTS);
    assertThat(undeclared.numbers("ok")).containsExactly(1, 0);
    assertThatThrownBy(() -> undeclared.levels("town"))
        .hasMessageContainingAll("row 1", "`encoding`");

    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(CLEAN.getBytes(StandardCharsets.UTF_8));
    }
    assertClean(read(packed.toByteArray(), DEFAULTS));
    assertThatThrownBy(() -> read(Arrays.copyOf(packed.toByteArray(), 40), DEFAULTS))
        .hasMessageContaining("cut short");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x,y/1,1/abc,2/3,3 | row 2 (line 3) holds 'abc', which is not a number",
        "x,y/1,1/007,2/30,3 | may be a code",
        "x,y/12%,1/13%,2 | has a unit",
        "x;y/1.234;1/2.500;2 | Say which with `decimal`",
        "x,y/\"1,234\",1/2,2 | Say which with `decimal`",
        "x;y/1,5;1/2.5;2 | another decimal mark",
        "x,y/trade,1/Trade,2 | has both 'trade' in row 1",
        "x,x/1,2 | two columns named 'x'",
        "x,y/1,2/3/4,5 | Line 3 of 'f.csv' has 1 cell",
        "x,y/1,2/3,4,5/4,5 | Line 3 of 'f.csv' has 3 cells",
        "x,y/1,\"2/3,4 | starts on line 2",
        "x,y/a,2/b,3/Total,5 | row of totals",
        "1,2/3,4 | Add a header",
        "x,y | no rows",
        "/ | is empty",
        "PK\3\4x | Excel workbook"
      })
  void anAmbiguousFileGetsItsCause(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('/', '\n')).type("x"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void optionsSettleWhatIsAmbiguous() {
    assertThat(read("x;y\n1.234;1", DEFAULTS.withDecimal(',')).numbers("x")).containsExactly(1234);
    assertThat(read("x;y\n1.234;0,5").numbers("x")).containsExactly(1234);
    assertThat(read("x;y\n1.234;0.5").numbers("x")).containsExactly(1.234);
    assertThat(read("x\n-9\n1", DEFAULTS.withMissing(List.of("-9"))).numbers("x"))
        .containsExactly(Double.NaN, 1);
    assertThat(read("x\nNA\nEU", DEFAULTS.withMissing(List.of())).levels("x"))
        .containsExactly("EU", "NA");
    assertThat(read("x\n1.0\n1", DEFAULTS.withCategorical(List.of("x"))).levels("x"))
        .containsExactly("1", "1.0");
    assertThat(read("a,b\n1,2\n3,4", DEFAULTS.withSkip(1)).columnNames()).containsExactly("1", "2");
  }

  @Test
  void categoriesStayCategories() {
    assertThat(read("x\n1\n2\n3+\n3+\n1").levels("x")).containsExactly("1", "2", "3+");
    assertThat(read("x\nF\nF").type("x")).isEqualTo(Table.Type.FACTOR);
    assertThat(read("x\nja\nNein\nJA").levels("x")).containsExactly("Nein", "ja");
    assertThat(read("x\nnone\nprimary").levels("x")).containsExactly("none", "primary");
    assertThat(read("x\n90071992547409931\n90071992547409932").levels("x")).hasSize(2);
  }

  @Test
  void manyNumbersNeverBecomeAFactorUnasked() {
    String ages =
        IntStream.range(18, 80)
            .mapToObj(age -> age + "\n")
            .collect(Collectors.joining("", "x\n", ""));
    assertThatThrownBy(() -> read(ages + "07").type("x")).hasMessageContaining("may be a code");
    assertThatThrownBy(() -> read(ages + "refused\n".repeat(99)).type("x"))
        .hasMessageContaining("'refused'");
    assertThat(read(ages + "07\n08").type("x")).isEqualTo(Table.Type.FACTOR);
    assertThat(read("x\n0012\n0150").numbers("x")).containsExactly(12, 150);
  }

  @Test
  void longColumnsFollowTheSameRules() {
    String rows =
        IntStream.range(0, 9000)
            .mapToObj(i -> i + ",25;1\n")
            .collect(Collectors.joining("", "x;y\n", ""));
    double[] values = read(rows + "NA;1\n1.234,5;1\n-1e3;1").numbers("x");
    assertThat(values).startsWith(0.25, 1.25).endsWith(8999.25, Double.NaN, 1234.5, -1000);
    assertThat(read(rows + "-9;1", DEFAULTS.withMissing(List.of("-9"))).numbers("x"))
        .endsWith(Double.NaN);
    assertThatThrownBy(() -> read(rows + "oops;1").numbers("x"))
        .hasMessageContaining("row 9001 (line 9002)");
    assertThatThrownBy(() -> read(rows.replace("\n7,25", "\noops")).numbers("x"))
        .hasMessageContaining("row 8 ");
  }

  @Test
  void limitsAreRefused() {
    assertThatThrownBy(() -> read("x,".repeat(20_001) + "\n1"))
        .hasMessageContaining("limit is 20000");
    assertThatThrownBy(() -> read("x\n" + "a".repeat(5_000_000)))
        .hasMessageContaining("longer than the limit");
  }

  @Test
  void writingReadsBackAndKeepsTextText(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("out.csv.gz");
    Csv.write(read(CLEAN), file);
    assertClean(Csv.read(file));

    Path plain = folder.resolve("out.csv");
    Csv.write(
        Table.builder().text("=a", "=1+1", "-5", "x;@y").numeric("b", 0.1 + 0.2, -2, 1e300).build(),
        plain);
    assertThat(plain).hasContent("'=a,b\n'=1+1,0.30000000000000004\n-5,-2\n\"x;@y\",1.0E300\n");

    Table unwritable = read("a,a\n1,2");
    assertThatThrownBy(() -> Csv.write(unwritable, file)).hasMessageContaining("two columns");
    assertClean(Csv.read(file));
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("out.csv", "out.csv.gz");
  }
}
