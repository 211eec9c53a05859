package org.nonprobj.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.nonprobj.internal.files.Workbooks.row;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.SavFile;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.csv.WholeFile;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

class WeightedFileTest {
  @TempDir Path folder;

  private final List<Notice> warnings = new ArrayList<>();

  private static double[] weights(int rows) {
    return IntStream.range(0, rows).mapToDouble(i -> i == 1 ? Double.NaN : 1 + i / 3.0).toArray();
  }

  private static Frame read(Path file) {
    return Fixtures.open(file).read(Fixtures.PLAIN);
  }

  private Path copy(Path from, String name) {
    return copy(Fixtures.open(from), Fixtures.PLAIN, name);
  }

  private Path copy(InputFile input, Dialect dialect, String name) {
    Frame table = input.read(dialect);
    WeightedFile copy = new WeightedFile(input, dialect, table, name, 2, warnings::add);
    List<double[]> added = List.of(weights(table.rows()), new double[table.rows()]);
    WholeFile.write(folder.resolve(name), bytes -> copy.write(added, bytes, warnings::add));
    return folder.resolve(name);
  }

  private Path csv(String text) throws IOException {
    return Files.writeString(folder.resolve("in.csv"), text);
  }

  private static String part(Path book, String name) throws IOException {
    try (ZipFile zip = new ZipFile(book.toFile())) {
      return new String(
          zip.getInputStream(zip.getEntry(name)).readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static void assertKept(Frame source, Frame copy) {
    int size = source.names().size();
    assertThat(copy.names()).startsWith(source.names().toArray(String[]::new)).hasSize(size + 2);
    for (String name : source.names()) {
      assertThat(Fixtures.text(copy, name)).as(name).isEqualTo(Fixtures.text(source, name));
      assertThat(copy.notes(name).title()).isEqualTo(source.notes(name).title());
      if (source.stored(name) instanceof Column.Numeric numbers) {
        assertThat(copy.numbers(name)).as(name).containsExactly(numbers.values());
      }
      if (!(source.stored(name) instanceof Column.Logical)) {
        assertThat(copy.stored(name)).as(name).hasSameClassAs(source.stored(name));
        assertThat(copy.notes(name).valueLabels()).isEqualTo(source.notes(name).valueLabels());
      }
    }
    assertThat(copy.numbers(copy.names().get(size))).containsExactly(weights(source.rows()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "poll.csv", "poll.xlsx", "poll.sav", "poll-plain.sav", "poll.zsav", "poll-118.dta",
        "poll.sas7bdat", "poll.parquet", "coded.sav", "coded-117.dta", "sets.sav", "kinds.parquet",
        "catalog.sas7bdat", "foreign-110.dta"
      })
  void everyFormatReadsBackAsItCame(String name) {
    Frame source = Fixtures.read(name);
    assertKept(source, read(copy(Fixtures.FOLDER.resolve(name), "a.sav")));
    Path book = copy(Fixtures.FOLDER.resolve(name), "b.xlsx");
    assertKept(source, read(book));
    assertKept(read(book), read(copy(book, "c.sav.gz")));
    assertKept(read(book), read(copy(book, "d.XLSX")));
  }

  @Test
  void anSpssFileKeepsEveryRecordAndItsWeightByMoves() throws IOException {
    Path from = Fixtures.FOLDER.resolve("sets.sav");
    Path file = copy(from, "w.sav");
    String copied = Files.readString(file, StandardCharsets.ISO_8859_1);
    String source = Files.readString(from, StandardCharsets.ISO_8859_1);
    try (Binary in = new Binary(from)) {
      List<Long> ends =
          new SpssDictionary(
                  new Source("f", () -> Files.newInputStream(from), from, false), in, null)
              .ends;
      List<Integer> changed = new ArrayList<>();
      for (int k = 1; k < ends.size(); k++) {
        String record = source.substring(ends.get(k - 1).intValue(), ends.get(k).intValue());
        if (!copied.contains(record)) {
          changed.add((int) record.charAt(4));
        }
      }
      assertThat(changed).containsExactly(SpssDictionary.DISPLAY, SpssDictionary.LONG_NAMES);
    }
    assertThat(read(file).notes("news_on_paper").sets()).hasSize(2);
    ByteBuffer header = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(header.getInt(76)).isEqualTo(header.getInt(68) - 1);
    assertThat(warnings).extracting(Notice::code).containsExactly("copy_differs");
    Path plain = copy(Fixtures.FOLDER.resolve("coded.sav"), "plain.sav");
    assertThat(ByteBuffer.wrap(Files.readAllBytes(plain)).getInt(76)).isZero();
    assertThat(warnings).hasSize(1);
  }

  @Test
  void numbersKeepTheirBitsThroughTheByteCodes() {
    double[] values = {-100, -99, -0.5, 1e-300, 151, 152, 153, 1e300, 0x1p53, Double.NaN, 1e-17};
    Path from =
        new SavFile(values.length).numbers("V1_", i -> values[i]).write(folder.resolve("in.sav"));
    assertKept(read(from), read(copy(from, "w.sav")));
  }

  @Test
  void textThatLooksLikeAnotherTypeKeepsItsLevelsInTheirOrder() {
    SavFile file = new SavFile(6);
    List<String> pairs = List.of("nein ja", "yes no", "T F", "10 2", "NA x", "1,5 2", "#N/A -");
    pairs.forEach(pair -> file.text("q" + pairs.indexOf(pair), i -> pair.split(" ", -1)[i % 2]));
    Path from = file.write(folder.resolve("in.sav"));
    Path book = copy(from, "w.xlsx");
    for (Frame copy : List.of(read(book), read(copy(book, "w.sav")))) {
      for (String name : read(from).names()) {
        assertThat(copy.stored(name)).usingRecursiveComparison().isEqualTo(read(from).stored(name));
      }
    }
  }

  @Test
  void anyTextReadsBack() throws IOException {
    Random random = new Random(7);
    List<String> pieces =
        List.of("ż", "=", "a b", "_x0041_", "\"\"", "\n", "<&", "😀", "\u0001", "x");
    for (int length :
        new int[] {1, 7, 8, 9, 251, 252, 254, 255, 256, 503, 504, 505, 510, 511, 757, 3000}) {
      StringBuilder text = new StringBuilder("id,exact,text\n");
      for (int i = 0; i < 5; i++) {
        String cell =
            random
                .ints(length / 3, 0, pieces.size())
                .mapToObj(pieces::get)
                .collect(Collectors.joining());
        text.append("00" + i + "," + "abcdefg".repeat(length).substring(i, i + length));
        text.append(",\"=" + cell + i + "\"\n");
      }
      Path from = csv(text.toString());
      assertKept(read(from), read(copy(from, "w.sav")));
      assertKept(read(from), read(copy(from, "w.xlsx")));
      assertThat(part(folder.resolve("w.xlsx"), "xl/worksheets/sheet1.xml")).doesNotContain("<f>");
    }
  }

  @Test
  void namesBecomeLegalWithoutCollidingAndNoColumnIsLost() throws IOException {
    String wide = "ż".repeat(40);
    Frame copy =
        read(
            copy(
                csv(
                    ",a b,a_b,Age,age,by,2nd,x,x,end.,%1$s1,%1$s2,weight?\n".formatted(wide)
                        + "1,2,3,4,5,6,7,8,9,10,11,12,13\n".repeat(3)),
                "w.sav"));
    String names = "v a_b_2 a_b Age age_2 vby v2nd x x_2 end_ %s %s_2 weight_ weight rep1";
    assertThat(String.join(" ", copy.names()))
        .isEqualTo(names.formatted("ż".repeat(32), "ż".repeat(31)));
    assertThat(copy.names().stream().limit(13).mapToDouble(name -> copy.numbers(name)[0]))
        .isEqualTo(IntStream.rangeClosed(1, 13).mapToObj(k -> (double) k).toList());
    assertThat(copy.notes("a_b_2").title()).isEqualTo("a b");
    assertThat(warnings).extracting(Notice::code).containsExactly("renamed_column");
  }

  @Test
  void numbersAmongWordsStayNumbersInASheetAndAreNamedForSpss() throws IOException {
    String rows =
        IntStream.range(20, 60).mapToObj(i -> i + ";" + i + ",5\n").collect(Collectors.joining());
    Path from = csv("id;age\n1;refused\n" + rows);
    assertThat(part(copy(from, "w.xlsx"), "xl/worksheets/sheet1.xml")).contains("<v>20.5</v>");
    assertThat(warnings).isEmpty();
    assertThat(Fixtures.text(read(copy(from, "w.sav")), "age")).startsWith("refused", "20,5");
    assertThat(warnings.get(0).message().toString()).contains("'age' as text");
    Dialect declared = new Dialect(ReadOptions.DEFAULTS.withMissing(List.of("refused")), null);
    assertThat(read(copy(Fixtures.open(from), declared, "w.sav")).numbers("age")[1])
        .isEqualTo(20.5);
  }

  @Test
  void longLabelsAreShortenedWithAWarning() {
    Path from =
        new SavFile(3).numbers("q", i -> 1, "1=" + "ż".repeat(99)).write(folder.resolve("in.sav"));
    assertThat(read(copy(copy(from, "w.xlsx"), "w.sav")).notes("q").valueLabels())
        .containsExactly(Map.entry("1", "ż".repeat(60)));
    assertThat(warnings).extracting(Notice::code).contains("copy_differs");
  }

  @Test
  void aWorkbookKeepsItsPartsAndEachWeightFindsItsRow() throws IOException {
    String rows =
        row("Wave 12")
            + "<row/>"
            + row("id", "note", "<c r='E3' s='0'/>")
            + row(1, "two&#13;\nlines")
            + "<row r='6' spans='1:2'><c><v>2</v></c></row><row><c r='A9'><v>3</v></c><c"
            + " t='str'><f>\"a\"&amp;A9</f><v>a3</v></c><extLst/></row>"
            + row(4, "b")
            + row("<c><f>SUM(A4:A10)</f><v>10</v></c>")
            + row(5, "c")
            + "<row r='14'><c t='str'><v>Source: our panel</v></c></row>";
    Map<String, String> parts = Workbooks.parts(rows);
    parts.put(
        "xl/sheet.xml",
        Workbooks.sheet(rows)
            .replace("</sheetData>", "</sheetData><autoFilter ref='A3:B12' x='a&#10;b'/>")
            .replace("<sheetData>", "<dimension ref='A1:B14'/><sheetData>")
            .replaceAll("<(/?)(?=\\w)", "<$1m:")
            .replace("xmlns=", "xmlns:m="));
    parts.put("xl/_rels/sheet.xml.rels", Workbooks.links("table", "table.xml"));
    parts.put(
        "xl/table.xml",
        "<table ref='A3:B12'><autoFilter ref='A3:B12'/><tableColumns count='2'><tableColumn id='1'"
            + " name='id'/><tableColumn id='7' name='note'/></tableColumns></table>");
    parts.put("xl/media/logo.png", "picture");
    Path file = copy(Workbooks.open(parts), Fixtures.PLAIN, "w.xlsx");
    assertKept(Workbooks.open(parts).read(Fixtures.PLAIN), read(file));
    assertThat(read(file).numbers("id")).containsExactly(1, 2, 3, 4, 5);
    assertThat(part(file, "xl/media/logo.png")).isEqualTo("picture");
    assertThat(part(file, "xl/sheet.xml"))
        .contains(
            "SUM(A4:A10)", "Source: our panel", "ref=\"A1:D14\"", "ref=\"A3:D12\" x=\"a&#10;b\"")
        .contains("<m:c r=\"C12\">", "<m:c r=\"D9\"><m:v>0</m:v></m:c><m:extLst>")
        .doesNotContain("r=\"C6\"", "r=\"C11\"", "r=\"C14\"", "spans");
    assertThat(part(file, "xl/table.xml"))
        .contains("<table ref=\"A3:D12\"><autoFilter ref=\"A3:D12\">", "count=\"4\"")
        .contains("<tableColumn id=\"8\" name=\"weight\"/><tableColumn id=\"9\" name=\"rep1\"/>");
  }

  @Test
  void theSheetOfLabelsServesTheOptionsOfReading() {
    Path book = copy(Fixtures.FOLDER.resolve("coded.sav"), "w.xlsx");
    ReadOptions options =
        ReadOptions.DEFAULTS
            .withCategorical("scale"::equals)
            .withMissing(List.of("party"), List.of("Left"));
    Frame frame = Fixtures.open(book).read(new Dialect(options, "1"));
    assertThat(frame.categories("scale").levels())
        .containsExactly("Never", "2", "3", "5", "7", "Always");
    assertThat(frame.categories("party").levels()).containsExactly("Right", "Centre");
    assertThat(Fixtures.open(book).read(new Dialect(ReadOptions.DEFAULTS, "Labels")).names())
        .containsExactly("variable", "title", "type", "code", "label");
    assertThat(warnings).isEmpty();
    copy(Fixtures.open(book), new Dialect(options, null), "again.xlsx");
    copy(book, "w.csv");
    assertThat(warnings)
        .extracting(Notice::code)
        .containsExactly(
            "missing_in_copy", "renamed_column", "renamed_column", "categories_in_copy");
  }

  @Test
  void whatAFormatCannotHoldIsRefusedBeforeAnyWeightIsKnown() throws IOException {
    assertRefused(csv("a\n" + "1\n".repeat(1 << 20)), "w.xlsx", 1, "1048576 rows");
    assertRefused(csv("a,b\n1,2\n"), "w.xlsx", 16_383, "16385 columns");
    assertRefused(Fixtures.FOLDER.resolve("poll.xlsx"), "w.xlsx", 16_380, "16386 columns");
    assertRefused(csv("a\n" + "x".repeat(32_768) + "\n"), "w.xlsx", 1, "column 'a' past Excel's");
    assertRefused(csv("a\n" + "ż".repeat(16_384) + "\n"), "w.sav", 1, "32768 bytes in column 'a'");
    Map<String, String> parts = Workbooks.parts(row("a") + row(1));
    parts.put(
        "[Content_Types].xml",
        "<Types><Override"
            + " ContentType='application/vnd.ms-excel.sheet.macroEnabled.main+xml'/></Types>");
    assertRefused(
        Files.write(folder.resolve("m.xlsm"), Workbooks.zip(parts)), "w.xlsx", 1, "macros");
  }

  private void assertRefused(Path from, String name, int added, String message) {
    Frame table = read(from);
    assertThatThrownBy(
            () ->
                new WeightedFile(
                    Fixtures.open(from), Fixtures.PLAIN, table, name, added, warnings::add))
        .hasMessageContaining(message);
  }

  @Test
  void aSourceThatChangedLeavesNoFile() {
    Path from = new SavFile(3).numbers("q", i -> i).write(folder.resolve("in.sav"));
    WeightedFile copy =
        new WeightedFile(
            Fixtures.open(from), Fixtures.PLAIN, read(from), "w.sav", 1, warnings::add);
    for (int rows : new int[] {2, 4}) {
      new SavFile(rows).numbers("q", i -> i).write(from);
      assertThatThrownBy(
              () ->
                  WholeFile.write(
                      folder.resolve("w.sav"),
                      bytes -> copy.write(List.of(weights(3)), bytes, warnings::add)))
          .hasMessageContaining("changed while it was in use");
      assertThat(Arrays.asList(folder.toFile().list())).containsExactly("in.sav");
    }
  }
}
