package org.nonprobj.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

class FormatsTest {
  private static final double NA = Double.NaN;
  private static final String ESSAY = "é".repeat(150) + "ab ".repeat(200) + "end";

  private static void assertIsThePoll(Frame frame) {
    Frame expected = Fixtures.read("poll.csv");
    assertThat(frame.names()).isEqualTo(expected.names());
    for (String name : expected.names()) {
      assertThat(frame.column(name)).as(name).hasSameClassAs(expected.column(name));
      assertThat(frame.categories(name).levels()).isEqualTo(expected.categories(name).levels());
      assertThat(Fixtures.text(frame, name)).isEqualTo(Fixtures.text(expected, name));
      assertThat(frame.notes(name).warnings()).isEmpty();
    }
  }

  private static List<String> warnings(Frame frame, String column) {
    return frame.notes(column).warnings().stream().map(Notice::code).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "poll.csv",
        "poll.xlsx",
        "poll.sav",
        "poll-plain.sav",
        "poll.zsav",
        "poll-114.dta",
        "poll-117.dta",
        "poll-118.dta",
        "poll-119.dta",
        "poll.sas7bdat",
        "poll.parquet",
        "poll-gzip.parquet",
        "poll-zstd.parquet",
        "poll-uncompressed.parquet"
      })
  void everyFormatGivesTheSameTableHoweverItComes(String name) throws IOException {
    assertIsThePoll(Fixtures.read(name));
    byte[] bytes = Fixtures.bytes(name);
    for (byte[] packed :
        List.of(bytes, Fixtures.gzip(bytes), Fixtures.zip(bytes, "a/x", "__MACOSX/a/._x"))) {
      assertIsThePoll(Fixtures.piped(packed).read(Fixtures.PLAIN));
    }
    Frame part =
        Fixtures.piped(bytes)
            .read(new Dialect(ReadOptions.DEFAULTS.withWanted("weight"::equals), null));
    assertThat(part.numbers("weight")).startsWith(10, 20.5).hasSize(60);
    assertThatThrownBy(() -> part.column("age")).hasMessageContaining("was not read");
  }

  @ParameterizedTest
  @ValueSource(strings = {"coded.sav", "coded-117.dta", "coded-118.dta", "coded-119.dta"})
  void labelsMakeCategoriesOnlyOfCodes(String name) {
    Frame frame = Fixtures.read(name);
    assertThat(frame.categories("party").levels()).containsExactly("Right", "Centre", "Left");
    assertThat(Fixtures.text(frame, "party")).startsWith("Left", "Right", "Centre");
    assertThat(frame.notes("party").title()).isEqualTo("Party, if any");
    assertThat(frame.numbers("age")).containsExactly(31, 99, 45, 52, 28, 67);
    assertThat(warnings(frame, "age")).containsExactly("partly_labelled");
    assertThat(frame.numbers("scale")).containsExactly(0, 3, 5, 7, 10, 2);
    assertThat(frame.categories("twice").levels()).containsExactly("Yes", "Other (2)", "Other (3)");
    assertThat(frame.categories("stray").levels()).containsExactly("North", "South", "West", "7");
    assertThat(warnings(frame, "stray")).containsExactly("unlabelled_codes");
    assertThat(Fixtures.text(frame, "trust"))
        .containsExactly("Low", "High", null, null, null, "Low");
    assertThat(Fixtures.text(frame, "hours")).containsExactly("40", null, "12", null, "0", "8");
    assertThat(Fixtures.text(frame, "a_name_longer_than_eight"))
        .containsExactly(ESSAY, null, "=1+1", "NA", "x", "x");
    assertThat(Fixtures.text(frame, "moment")).startsWith("2024-03-01 12:30:15");
    for (String quiet : List.of("party", "scale", "twice", "trust", "hours")) {
      assertThat(warnings(frame, quiet)).isEmpty();
    }
  }

  @Test
  void spssLabelsTextToo() {
    Frame frame = Fixtures.read("coded.sav");
    assertThat(Fixtures.text(frame, "sex")).startsWith("Man", "Woman", null);
    assertThat(frame.categories("sex").levels()).containsExactly("Woman", "Man");
    assertThat(frame.categories("area").levels()).containsExactly("Upper", "Lower");
  }

  @ParameterizedTest
  @ValueSource(strings = {"99", "Refused"})
  void aCodeIsMadeMissingByValueOrByLabel(String spelling) {
    ReadOptions settings =
        ReadOptions.DEFAULTS.withMissing(List.of(spelling)).withCategorical("scale"::equals);
    Frame frame =
        Fixtures.open(Fixtures.FOLDER.resolve("coded.sav")).read(new Dialect(settings, null));
    assertThat(frame.numbers("age")).isEqualTo(new double[] {31, NA, 45, 52, 28, 67});
    assertThat(warnings(frame, "age")).isEmpty();
    assertThat(frame.categories("scale").levels())
        .containsExactly("Never", "2", "3", "5", "7", "Always");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 5, Always, 4, 0",
    "1, 9, Weiß nicht, 5, 1",
    "1, 6, Don't know, 5, 1",
    "18, 99, Verweigert, 98, 1",
    "0, 100, Warm, 55, 0"
  })
  void onlyAScalesEndsPassInSilence(
      double low, double high, String label, double other, int doubts) {
    StoredVariable variable = new StoredVariable("q", "", Map.of(low, "Low", high, label));
    ValueLabels.Labelled read =
        new ValueLabels(variable, Set.of(), "q").applyTo(new double[] {low, other, high}, false);
    assertThat(read.column()).isInstanceOf(Column.Numeric.class);
    assertThat(read.notes().warnings()).hasSize(doubts);
  }

  @Test
  void labelsThatAreKeptElsewhereAreMentioned() {
    assertThat(warnings(Fixtures.read("catalog.sas7bdat"), "party"))
        .containsExactly("labels_absent");
    assertThat(Fixtures.read("catalog.sas7bdat").notes("party").title()).isEqualTo("Party");
  }

  @Test
  void spssTextFollowsTheFilesEncodingUnlessTold() throws IOException {
    byte[] bytes = Fixtures.bytes("poll.sav");
    Dialect latin =
        new Dialect(ReadOptions.DEFAULTS.withEncoding(StandardCharsets.ISO_8859_1), null);
    assertThat(Fixtures.piped(bytes).read(latin).categories("city").levels())
        .contains(new String("Łódź".getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1));
    Dialect ascii = new Dialect(ReadOptions.DEFAULTS.withEncoding(StandardCharsets.US_ASCII), null);
    assertThatThrownBy(() -> Fixtures.piped(bytes).read(ascii).column("city"))
        .hasMessageContaining("`encoding`");
  }

  @Test
  void parquetKeepsItsTypes() {
    Frame frame = Fixtures.read("kinds.parquet");
    assertThat(frame.column("flag")).isInstanceOf(Column.Logical.class);
    assertThat(frame.numbers("flag")).isEqualTo(new double[] {1, NA, 0});
    assertThat(frame.numbers("price")).isEqualTo(new double[] {1.25, NA, -3.5});
    assertThat(frame.numbers("big")).isEqualTo(frame.numbers("price"));
    assertThat(Fixtures.text(frame, "text")).containsExactly("NA", null, "12");
    assertThat(Fixtures.text(frame, "moment"))
        .containsExactly("2024-03-01 12:30:15", null, "2024-03-02 12:30:15");
  }

  @Test
  void aSheetReadsAsItsCsvWould() {
    InputFile book = Fixtures.open(Fixtures.FOLDER.resolve("book.xlsx"));
    Frame frame = book.read(new Dialect(ReadOptions.DEFAULTS, "wave 1"));
    assertThat(frame.numbers("share")).containsExactly(0.25, 0.5, 0.125);
    assertThat(Fixtures.text(frame, "zip")).containsExactly("02", "14", "07");
    assertThat(Fixtures.text(frame, "flag")).containsExactly("TRUE", "FALSE", null);
    assertThat(frame.numbers("gaps")).isEqualTo(new double[] {1.5, NA, 3});
    assertThat(Fixtures.text(frame, "note")).containsExactly("=1+1", "two\nlines", "x");
    assertThat(Fixtures.text(frame, "moment")).startsWith("2024-03-01 12:30:15", null);
    assertThatThrownBy(() -> frame.column("unsaved")).hasMessageContaining("no saved value");
    assertThat(
            book.read(new Dialect(ReadOptions.DEFAULTS.withSkip(2).withDecimal(','), "1"))
                .numbers("share"))
        .isEqualTo(frame.numbers("share"));
    assertThatThrownBy(() -> book.read(Fixtures.PLAIN))
        .hasMessageContaining("'Wave 1', 'Totals'. Choose one");
    assertThatThrownBy(() -> book.read(new Dialect(ReadOptions.DEFAULTS, "4")))
        .hasMessageContaining("no sheet '4'");
  }

  @Test
  void formulasGiveTheirSavedValues() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipInputStream in =
            new ZipInputStream(new ByteArrayInputStream(Fixtures.bytes("poll.xlsx")));
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        String xml = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        if (entry.getName().endsWith("sheet1.xml")) {
          String rows =
              "<row r='1'><c r='A1' t='inlineStr'><is><t>n</t></is></c><c r='B1'"
                  + " t='str'><f>A9</f><v>b</v></c><c r='C1'"
                  + " t='str'><f>A9</f><v>s</v></c></row><row r='2'><c"
                  + " r='A2'><f>1+1</f><v>2</v></c><c r='B2' t='b'><f>1=1</f><v>1</v></c><c r='C2'"
                  + " t='str'><f>A9</f><v>x</v></c></row><row r='3'><c r='A3'"
                  + " t='e'><f>NA()</f><v>#N/A</v></c><c r='B3' t='b'><f>1=2</f><v>0</v></c><c"
                  + " r='C3' t='str'><f>A9</f><v></v></c></row>";
          xml =
              xml.replaceFirst(
                  "(?s)<sheetData>.*</sheetData>", "<sheetData>" + rows + "</sheetData>");
        }
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(xml.getBytes(StandardCharsets.ISO_8859_1));
      }
    }
    Frame frame = Fixtures.piped(bytes.toByteArray()).read(Fixtures.PLAIN);
    assertThat(frame.numbers("n")).isEqualTo(new double[] {2, NA});
    assertThat(Fixtures.text(frame, "b")).containsExactly("TRUE", "FALSE");
    assertThat(Fixtures.text(frame, "s")).containsExactly("x", null);
  }

  @Test
  void aCopyHasLabelsAndRunsNoFormula() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Fixtures.open(Fixtures.FOLDER.resolve("coded.sav"))
        .copy(Fixtures.PLAIN, doubt -> {})
        .write(6, List.of("age", "rep1"), row -> new double[] {row / 4.0, NA}, bytes);
    Frame copy = Fixtures.piped(bytes.toByteArray()).read(Fixtures.PLAIN);
    assertThat(copy.names()).endsWith("area", "age_2", "rep1");
    assertThat(copy.numbers("age_2")).containsExactly(0, 0.25, 0.5, 0.75, 1, 1.25);
    assertThat(Fixtures.text(copy, "age")).startsWith("31", "99");
    assertThat(Fixtures.text(copy, "a_name_longer_than_eight"))
        .startsWith(ESSAY, null, "=1+1", "NA");
    assertThat(bytes.toString(StandardCharsets.UTF_8)).contains("\"'=1+1\"").doesNotContain("\"=");
    for (String name :
        List.of("party", "scale", "twice", "stray", "trust", "hours", "sex", "moment")) {
      assertThat(Fixtures.text(copy, name))
          .isEqualTo(Fixtures.text(Fixtures.read("coded.sav"), name));
    }
  }

  @Test
  void aCopyKeepsARowOfGaps() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Fixtures.open(Fixtures.FOLDER.resolve("kinds.parquet"))
        .copy(Fixtures.PLAIN, doubt -> {})
        .write(3, List.of("w"), row -> new double[] {row}, bytes);
    assertThat(bytes.toString(StandardCharsets.UTF_8)).contains("\nNA,,,,,1\n");
  }
}
