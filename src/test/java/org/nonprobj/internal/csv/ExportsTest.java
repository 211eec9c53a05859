package org.nonprobj.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Frame;

/** Survey tools' header rows, and users' own spellings of a missing value. */
class ExportsTest {
  private static final String IDS =
      "{'ImportId': 'a'},\"{\"\"ImportId\"\":\"\"b\"\",\"\"zone\"\":\"\"Z\"\"}\",{'ImportId':"
          + " 'c'}/";
  private static final String QUESTIONS = "Response ID,\"Your age,\nin years\",Do you cycle?/";
  private static final String ROWS = "R1,30,Yes/R2,,No/R3,50,Yes/";

  private static ByteArrayInputStream bytes(String text) {
    return new ByteArrayInputStream(text.replace('/', '\n').getBytes(UTF_8));
  }

  private static Frame read(String text, ReadOptions settings) {
    return CsvReader.read(bytes(text), "f", settings);
  }

  private static Frame read(String text) {
    return read(text, ReadOptions.DEFAULTS);
  }

  private static ReadOptions missing(String... spellings) {
    return ReadOptions.DEFAULTS.withMissing(List.of(spellings));
  }

  private static List<String> warnings(Frame frame, String column) {
    return frame.notes(column).warnings().stream().map(w -> w.code() + ": " + w.message()).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ResponseId,age,Q1/" + QUESTIONS + IDS,
        "Export,,//ResponseId,age,Q1/" + QUESTIONS + IDS,
        ",age,Q1/" + QUESTIONS + IDS,
        "ResponseId,age,Q1/" + QUESTIONS,
        "V1,age,Q1/" + QUESTIONS,
        "ResponseId,age,Q1/" + IDS,
        "id,age,Q1/,Open-Ended Response,Response/"
      })
  void anExportReadsAsTheCleanFile(String heading) {
    Frame frame = read(heading + ROWS);
    assertThat(frame.numbers("age")).containsExactly(30, Double.NaN, 50);
    assertThat(frame.numbers("Q1")).containsExactly(1, 0, 1);
    assertThat(warnings(frame, "Q1")).isEmpty();
    assertThat(frame.notes("age").title())
        .isEqualTo(heading.contains(QUESTIONS) ? "Your age, in years" : "");
  }

  @Test
  void optionsNameTheirColumns() {
    String text =
        "Respondent ID,Pets,,,Gender,Cars,,/,Cat,Dog,Other,Response,1,2,Other/"
            + "11,Cat,,,Male,1,,/12,,Dog,eel,Female,,2,van/";
    for (ReadOptions settings : List.of(ReadOptions.DEFAULTS, ReadOptions.DEFAULTS.withSkip(0))) {
      Frame frame = read(text, settings);
      assertThat(frame.names())
          .containsExactly(
              "Respondent ID",
              "Cat",
              "Dog",
              "Pets_Other",
              "Gender",
              "Cars_1",
              "Cars_2",
              "Cars_Other");
      assertThat(frame.numbers("Respondent ID")).containsExactly(11, 12);
      assertThat(frame.notes("Dog").title()).isEqualTo("Pets: Dog");
    }
    assertThat(read("id,Pets,/,Cat,Dog/1,Cat,/2,,Dog").names()).containsExactly("id", "Cat", "Dog");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,arm/1,Response/2,Relapse/3,Relapse",
        "id,arm/,Response/2,Relapse/3,Response",
        "id,arm,age/,Response,30/2,Relapse,40/3,Relapse,50",
        "Respondent ID,arm/,Yes/2,No/3,No",
        "age,arm/NA,Yes/40,No/50,No",
        "Trial,/arm,Response/a,Yes/b,No/c,No",
        "Cat,arm/Cat,Yes/,No/Cat,No"
      })
  void aRespondentIsKeptQuietly(String text) {
    Frame frame = read(text);
    assertThat(frame.rows()).isEqualTo(3);
    assertThat(warnings(frame, "arm")).isEmpty();
  }

  @Test
  void aSuspectRowIsKeptAndNamed() {
    Frame frame = read("id,age,Q1/Who,Your age,Cycling/" + ROWS);
    assertThat(frame.rows()).isEqualTo(4);
    assertThat(warnings(frame, "Q1"))
        .singleElement()
        .asString()
        .contains("second_header", "Line 2", "'Your age'", "`skip = 1`");
    assertThatThrownBy(() -> frame.numbers("age")).hasMessageContaining("second header");
    assertThat(read("id,Q1/Who,Do you cycle?/a,Yes/b,No").notes("Q1").warnings())
        .extracting(Notice::code)
        .containsExactly("second_header");
  }

  @Test
  void anUnknownColumnShowsWhichLineIsTheHeader() {
    String text = "Place,,Values/region,town,wage/1,a,2";
    assertThatThrownBy(() -> read(text).column("Values")).hasMessageContaining("header on line 2");
    Frame asked = read(text, ReadOptions.DEFAULTS.withWanted("Values"::equals));
    assertThatThrownBy(() -> asked.describedAs("the sample").column("Values"))
        .hasMessageContainingAll("line 2 was taken as the header", "`skip = 0`");
  }

  @Test
  void aCopyKeepsTheHeaderRowsAndCountsFromTheData() throws IOException {
    String text = "ResponseId,age,Q1/" + QUESTIONS + IDS + ROWS;
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    DonorCopy.write(
        new RowCopy(() -> bytes(text), "f", ReadOptions.DEFAULTS),
        "age",
        new int[] {-1, 2, -1},
        null,
        copy);
    assertThat(copy.toString(UTF_8))
        .startsWith("ResponseId,age,Q1,donor_row\nResponse ID,")
        .contains("ImportId");
    Frame frame = read(copy.toString(UTF_8));
    assertThat(frame.numbers("age")).containsExactly(30, 50, 50);
    assertThat(frame.numbers("donor_row")).containsExactly(Double.NaN, 3, Double.NaN);
  }

  @Test
  void aUsualSpellingThatIsKeptGetsAWarning() {
    String text = "q,n,k,ok/Yes,1,1,a/NA,NA,-,none/NA,2,-,b/Refused,3,2,a";
    Frame frame = read(text, missing("Refused"));
    assertThat(frame.categories("q").levels()).containsExactly("NA", "Yes");
    assertThat(warnings(frame, "q"))
        .singleElement()
        .asString()
        .contains("missing_as_category", "'q'", "'NA'", "2 rows", "`missing`");
    assertThat(warnings(frame, "k")).singleElement().asString().contains("'-'");
    assertThat(warnings(frame, "ok")).isEmpty();
    assertThatThrownBy(() -> frame.numbers("n")).hasMessageContaining("replaces the usual");
    assertThat(warnings(read(text, missing("Refused", "NA")), "q")).isEmpty();
    assertThat(warnings(read(text), "q")).isEmpty();
  }

  @Test
  void aMissingCodeMatchesByValue() {
    String many = IntStream.range(0, 3000).mapToObj(i -> i + ";a/").collect(Collectors.joining());
    for (String before : List.of("", many)) {
      assertThat(
              read("x;y/0.5;a/" + before + "-99.0;a/-99.000;a/-99,0;a/-9.9e1;a", missing("-99"))
                  .numbers("x"))
          .endsWith(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
      assertThat(read("x;y/0,5;a/" + before + "-99,0;a/-99.000;a", missing("-99")).numbers("x"))
          .endsWith(Double.NaN, -99_000);
    }
    assertThat(read("x/a/b/-99.0/c", missing("-99")).categories("x").levels())
        .containsExactly("a", "b", "c");
    assertThat(read("x/09/10", missing("9")).categories("x").levels()).containsExactly("09", "10");
  }
}
