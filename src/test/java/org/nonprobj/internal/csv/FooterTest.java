package org.nonprobj.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Frame;

/** In these files a bar stands for a line end. */
class FooterTest {
  private static final int ROWS = 60;

  private static String table(String header, int rows, IntFunction<String> row) {
    return IntStream.rangeClosed(1, rows)
        .mapToObj(row)
        .collect(Collectors.joining("|", header + "|", "|"));
  }

  /** The first column holds numbers, codes, or words that repeat. */
  private static String poll(String first, int rows) {
    return table(
        "id,sex,y,hours",
        rows,
        i ->
            switch (first) {
                  case "number" -> "" + i;
                  case "code" -> "R_" + i;
                  default -> i % 3 == 0 ? "North" : "South";
                }
                + (i % 2 == 0 ? ",Female," : ",Male,")
                + (i % 7 + "," + (10 + i % 11) + "." + i % 97));
  }

  private static InputStream bytes(String text) {
    return new ByteArrayInputStream(text.replace('|', '\n').getBytes(UTF_8));
  }

  private static Frame read(String text) {
    return CsvReader.read(bytes(text), "'f'", ReadOptions.DEFAULTS);
  }

  private static List<String> warnings(Frame frame) {
    return frame.notes("y").warnings().stream().map(Notice::code).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Source: a panel,,,",
        "Source: a panel, 2024",
        ",,,|Source: a panel,,,|Base: all adults,,,|,,,|,,,",
        "|Note:,\"Weighted,|then rounded\",,",
        "Collected online in March by a panel,,,",
        ",Collected online in March by a panel,,",
        "* Rounded to one decimal,,,",
        "N = 60,,,",
        "Average,,3.05,15.2",
        "Mean,,3,15.2|Median,,3,15|SD,,2,3.1|N,,60,60",
        "Mittelwert:,#DIV/0!,3.05,15.2",
        "Total,,183,912.4",
        ",Average,3.05,15.2",
        "|,,3.05,15.2",
        "|Average,,3,15.2||,Female,30,|,Male,30,",
        "Source: a panel,,,|2024,,,"
      })
  void notesAndSummariesAreLeftOut(String footer) {
    for (String first : List.of("number", "code", "word")) {
      Frame frame = read(poll(first, ROWS) + footer);
      assertThat(frame.rows()).as(first).isEqualTo(ROWS);
      assertThat(frame.numbers("y")).isEqualTo(read(poll(first, ROWS)).numbers("y"));
      assertThat(warnings(frame)).containsExactly("footer_left_out");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",,3.05,15.2",
        ",,,15.2",
        "N,,60,60",
        "Average age,,,15.2",
        "Share who agree,,0.43,",
        "Confidential,,,",
        ",,,|,Female,30,|,Male,30,",
        "Source: a panel,,,|7,Male,1,12.5"
      })
  void noOtherNotePassesInSilence(String footer) {
    for (String first : List.of("number", "code", "word")) {
      assertThat(warnings(read(poll(first, ROWS) + footer)))
          .as(first)
          .singleElement()
          .isIn("footer_left_out", "possible_footer");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "number; 61,,,",
        "number; 61,,3,",
        "number; 61,Prefer not to say,,",
        "number; 61,Average,,",
        "number; ,Male,,",
        "number; NA,NA,NA,NA",
        "number; 61,Male,2.5,400",
        "number; ,,,|61,Male,3,12.5",
        "code; R_61,,,",
        "code; R_61,,3,12.5",
        "word; North,,,",
        "word; East,,3,",
        "word; SD,Male,3,"
      })
  void aRespondentWithFewAnswersIsKeptQuietly(String first, String last) {
    Frame frame = read(poll(first, ROWS) + last);
    assertThat(frame.rows()).isEqualTo(ROWS + 1);
    assertThat(warnings(frame)).isEmpty();
  }

  @Test
  void respondentsWithGapsAreNeverLeftOut() {
    Random random = new Random(1);
    List<String> ratings = List.of("Average", "Good", "Not at all good", "N", "Max");
    for (int trial = 0; trial < 400; trial++) {
      double gaps = Math.pow(random.nextDouble(), 3);
      int rows = 1 + random.nextInt(80);
      IntFunction<String> cell =
          k ->
              random.nextDouble() < gaps
                  ? ""
                  : k == 0 ? ratings.get(random.nextInt(5)) : "" + random.nextInt(5) / (double) k;
      String text =
          table(
              "id,q,y,z",
              rows,
              i -> "R_" + i + "," + cell.apply(0) + "," + cell.apply(1) + "," + cell.apply(2));
      Frame frame = read(text);
      assertThat(frame.rows()).as(text).isEqualTo(rows);
      assertThat(warnings(frame)).as(text).doesNotContain("footer_left_out");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"age,,47.3", "|age,,47.3", "Mean age,,47.3", "Number of children at home,,1.7"})
  void aMeanAmongMarginsIsKept(String last) {
    for (int rows : new int[] {2, 40}) {
      String margins = table("variable,level,y", rows, i -> "q" + (i + 1) / 2 + ",L" + i + ",50");
      assertThat(read(margins + last).rows()).isEqualTo(rows + 1);
    }
  }

  @Test
  void everyNamedNumberCounts() {
    String totals = table("name,total", 30, i -> "x" + i + ",50") + "|N,40000";
    assertThat(NamedNumbers.read(bytes(totals), "'f'", ReadOptions.DEFAULTS))
        .containsEntry("N", 40_000.0);
  }

  @Test
  void aLineThatIsCutShortIsNoNote() {
    assertThatThrownBy(() -> read(poll("word", ROWS) + "Nor")).hasMessageContaining("has 1 cell");
  }

  @ParameterizedTest
  @CsvSource({"5, 0", "400, 2", "400, 300000", "52000, 1", "130000, 1"})
  void everyReaderStopsAtTheSameLine(int rows, int empty) throws IOException {
    String data = poll("number", rows).replace(",Male,0,", ",\"Ma|le\",0,");
    String text = data + ",,,|".repeat(empty) + "Average,,3.05,15.2|" + ",,,|".repeat(empty);
    long line = data.chars().filter(c -> c == '|').count() + empty + 1;
    for (Parallelism parallelism : List.of(Parallelism.usual(), new Parallelism(2, 500, 3))) {
      Frame frame =
          CsvReader.read(bytes(text), "'f'", ReadOptions.DEFAULTS, "", parallelism, List.of());
      assertThat(frame.numbers("id")).hasSize(rows).endsWith(rows);
      assertThat(frame.notes("y").warnings())
          .singleElement()
          .asString()
          .contains("line " + line + ",");
    }
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    new RowCopy(() -> bytes(text), "'f'", ReadOptions.DEFAULTS)
        .write(rows, List.of("w"), row -> new double[] {row + 1}, copy);
    Frame again = read(copy.toString(UTF_8));
    assertThat(again.numbers("w")).hasSize(rows).isEqualTo(again.numbers("id"));
    assertThat(warnings(again)).isEmpty();
  }

  @Test
  void aCopyHasEveryRowThatAFileWithTypesGave() throws IOException {
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    new RowCopy(() -> bytes(poll("code", ROWS) + "Average,,3,|"), "'f'", ReadOptions.DEFAULTS)
        .write(ROWS + 1, List.of("w"), row -> new double[] {row}, copy);
    assertThat(copy.toString(UTF_8)).endsWith("Average,,3,,60\n");
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 5000})
  void errorsInACsvFileAreMissingToo(int rows) {
    Frame frame = read(table("id,y", rows, i -> i + "," + (i == rows - 5 ? "#WERT!" : i + ".5")));
    assertThat(frame.numbers("y")[rows - 6]).isNaN();
    assertThat(frame.notes("y").warnings())
        .singleElement()
        .asString()
        .contains("error_cells", "'#WERT!' on line " + (rows - 4));
  }
}
