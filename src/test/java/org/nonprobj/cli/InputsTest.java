package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.Csv;
import org.nonprobj.internal.files.Fixtures;

class InputsTest {
  private static final String ESTIMATE = "estimate --selection ~age --target ~income --format json";

  @TempDir Path folder;

  private static Path file(String name) {
    return Fixtures.FOLDER.resolve(name);
  }

  private static Shell estimate(String flags, String data, String totals) {
    return Shell.run(ESTIMATE + flags, "--data", file(data), "--pop-totals", file(totals));
  }

  @Test
  void tablesAndTotalsComeInAnyFormat() throws IOException {
    double mean = estimate("", "poll.csv", "totals.csv").estimate("mean");
    assertThat(estimate("", "poll.parquet", "totals.sav").estimate("mean")).isEqualTo(mean);
    assertThat(estimate(" --sheet Totals", "poll.zsav", "book.xlsx").estimate("mean"))
        .isEqualTo(mean);
    assertThat(estimate(" --sheet 2 --data-sheet 1", "poll.xlsx", "book.xlsx").estimate("mean"))
        .isEqualTo(mean);
    Shell piped =
        Shell.piping(
            Fixtures.bytes("poll-118.dta"),
            ESTIMATE + " --data - --pop-totals",
            file("totals.csv"));
    assertThat(piped.estimate("mean")).isEqualTo(mean);
  }

  @Test
  void aFlagThatAppliesToNoFileIsRefused() {
    estimate(" --sheet 1", "poll.csv", "totals.sav").assertRefused("--sheet does not apply");
    estimate(" --delimiter ;", "poll.xlsx", "totals.sav")
        .assertRefused("'totals.sav' is an SPSS file");
    estimate(" --data-skip 1", "poll.sav", "totals.csv")
        .assertRefused("--data-skip does not apply");
    estimate("", "poll.csv", "book.xlsx").assertRefused("Choose one with --sheet");
    assertThat(estimate(" --delimiter ,", "poll.sav", "totals.csv").status()).isZero();
  }

  @Test
  void eachValueOfARepeatedFlagIsRead() {
    Invocation call =
        new Invocation(
            "estimate", Map.of("survey", List.of("" + file("poll.sav"), "" + file("coded.sav"))));
    OutputStream none = OutputStream.nullOutputStream();
    Inputs inputs =
        new Inputs(
            call,
            new Terminal(InputStream.nullInputStream(), none, none, false),
            List.of("survey"));
    assertThat(inputs.table("survey", 0, Set.of("age")).rows()).isEqualTo(60);
    assertThat(inputs.table("survey", 1, Set.of("age")).rows()).isEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"poll.xlsx", "poll.zsav", "poll-118.dta", "poll.sas7bdat", "poll.parquet"})
  void imputeWritesEveryFormatAsCsv(String name) throws IOException {
    String line = "impute --weights weight --outcome income~age --seed 1 --survey - --output";
    Path expected = folder.resolve("expected.csv");
    Path found = folder.resolve("found.csv.gz");
    assertThat(Shell.piping(Fixtures.bytes("poll.csv"), line, expected).status()).isZero();
    Shell shell = Shell.piping(Fixtures.bytes(name), line, found);
    assertThat(shell.status()).as(shell.err()).isZero();
    assertThat(Csv.read(found).columnNames()).isEqualTo(Csv.read(expected).columnNames());
    for (String column : Csv.read(expected).columnNames()) {
      assertThat(Csv.read(found).text(column)).isEqualTo(Csv.read(expected).text(column));
    }
    assertThat(Csv.read(found).text("income")).doesNotContainNull();
  }
}
