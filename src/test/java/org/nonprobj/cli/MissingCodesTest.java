package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.Csv;
import org.nonprobj.SavFile;
import org.nonprobj.Table;
import org.nonprobj.internal.files.Fixtures;
import org.nonprobj.io.DataFiles;

/** Codes that mean missing in some columns alone, and those for all that take real answers. */
class MissingCodesTest {
  @TempDir Path folder;

  private Shell run(Path data, String target, Object... more) throws IOException {
    Path totals = Files.writeString(folder.resolve("totals.csv"), "name,total\n(Intercept),1e6\n");
    Object[] words = Arrays.copyOf(more, more.length + 6);
    Object[] files = {"--data", data, "--pop-totals", totals, "--target", "~" + target};
    System.arraycopy(files, 0, words, more.length, files.length);
    return Shell.run("estimate --selection ~1 --na-action na.pass --format json", words);
  }

  private Path csv(String text) throws IOException {
    return Files.writeString(folder.resolve("d.csv"), text.replace('|', '\n'));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "poll.csv",
        "poll.xlsx",
        "poll.sav",
        "poll-118.dta",
        "poll.sas7bdat",
        "poll.parquet"
      })
  void aCodeHoldsInItsColumnsAloneInEveryFormat(String name) {
    Path file = Fixtures.FOLDER.resolve(name);
    Csv.Options options =
        Csv.Options.defaults()
            .withMissing(List.of("weight"), List.of("10"))
            .withMissing(List.of("city", "weight"), List.of("Oslo"));
    Table table = DataFiles.read(file, options, null);
    assertThat(table.levels("weight")).containsExactly("20.5");
    assertThat(table.levels("region")).contains("10");
    assertThat(table.levels("city")).hasSize(2).doesNotContain("Oslo");
    assertThat(table.numbers("income")[2]).isNaN();
    Csv.Options misspelt = options.withMissing(List.of("wieght"), List.of("9"));
    assertThatThrownBy(() -> DataFiles.read(file, misspelt, null))
        .hasMessageContainingAll("'wieght'", "Did you mean 'weight'?");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "q, `a,b=c` = 9, \"No, thanks\"",
        "q=9.0;`a,b=c`=9;q = \"No, thanks\"",
        "q = \"No, thanks\",9;NA;`a,b=c` = 9"
      })
  void theFlagNamesItsColumns(String values) throws IOException {
    Path data = csv("q,\"a,b=c\",r|1,2,9|9,9,9|3,4,6|NA,NA,NA|\"No, thanks\",3,8");
    Object[] flags =
        Arrays.stream(values.split(";")).flatMap(v -> List.of("--missing", v).stream()).toArray();
    assertThat(
            run(data, "q + `a,b=c` + r", flags)
                .json()
                .get("estimates")
                .findValuesAsText("naive_mean"))
        .map(Double::valueOf)
        .containsExactly(2.0, 3.0, 8.0);
  }

  @Test
  void aFilesOwnFlagAddsToTheNamedColumns() throws IOException {
    Path data = csv("q|1|9|8|3|x");
    assertThat(run(data, "q", "--missing", "q=9", "--data-missing", "8,x").estimate("naive_mean"))
        .isEqualTo(2);
    assertThat(run(data, "q", "--missing", "8,x", "--data-missing", "q=9").estimate("naive_mean"))
        .isEqualTo(2);
  }

  @Test
  void aSpellingMayStillHoldAnEqualsSign() throws IOException {
    Path data = csv("q|1|99 = Refused|<=0|=NA()|3");
    Object[] flags = {"--missing", "99 = Refused", "--missing", "<=0", "--missing", "=NA()"};
    assertThat(run(data, "q", flags).estimate("naive_mean")).isEqualTo(2);
  }

  @Test
  void aNumberIsTheCodeBeforeItIsALabel() {
    Path file =
        new SavFile(3)
            .numbers("kids", i -> i + 1, "1=0", "2=1", "3=2")
            .write(folder.resolve("d.sav"));
    Csv.Options options = Csv.Options.defaults().withMissing(List.of("kids"), List.of("1"));
    assertThat(DataFiles.read(file, options, null).text("kids")).containsExactly(null, "1", "2");
  }

  @Test
  void slipsAreRefused() throws IOException {
    Path data = csv("q1,q2|1,2|9,3");
    run(data, "q1", "--missing", "q1,q3 = 9").assertRefused("--missing names 'q3'");
    run(data, "q1", "--data-missing", "Q1 = 9").assertRefused("Did you mean 'q1'?");
    for (String value : List.of("q1 = 9, q2 = 8", "q1 =", "q1 == 9", "q1,,q2 = 9")) {
      run(data, "q1", "--missing", value).assertRefused("Repeat the flag");
    }
    Csv.Options options = Csv.Options.defaults().withMissing(List.of("q3"), List.of("9"));
    assertThatThrownBy(() -> Csv.read(data, options)).hasMessageContaining("'q3'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "0 1 2 3 4 5 6 7 8 9 10; 9; true",
        "1 6 9 12 36; 9; true",
        "1 2 3 4 5 6 7 8 9; 9; true",
        "-3 -2 -1 0 1 2 3; -1; true",
        "1 2 3 4 5 9; 9; false",
        "1 2 3 4 5 8 9; 9; false",
        "1 2 3 4 5 8 9; 8; false",
        "1 2 3 4 5 6 7 8 9; 8,9; false",
        "-1 0 1 2 3; -1; false",
        "0 1 2 3 4 5 6 7 8 10; 9; false",
        "0 1 2 3 4 5 6 7 8 9 10; q=9; false"
      })
  void aCodeForAllColumnsMayLieAmongTheAnswers(String values, String codes, boolean warns)
      throws IOException {
    double[] q = Arrays.stream(values.split(" ")).mapToDouble(Double::valueOf).toArray();
    Path sav = new SavFile(q.length).numbers("q", i -> q[i]).write(folder.resolve("d.sav"));
    for (Path data : List.of(csv("q|" + values.replace(' ', '|')), sav)) {
      for (String kind : List.of("--seed=1", "--categorical=q")) {
        String warnings =
            run(data, "q", "--missing", codes, kind).json().get("warnings").toString();
        assertThat(warnings.contains("missing_among_answers")).as(warnings).isEqualTo(warns);
      }
    }
  }

  @Test
  void soMayOneAmongManyNumbersOrWithARealLabel() throws IOException {
    String rows = IntStream.range(0, 5000).mapToObj(i -> "|" + i).collect(Collectors.joining());
    for (String code : List.of("99", "4444")) {
      assertThat(run(csv("q" + rows), "q", "--missing", code).json().get("warnings").toString())
          .contains("Column 'q' of 'd.csv' lost '" + code + "'", "--missing 'a, b = " + code);
    }
    Path data =
        new SavFile(90)
            .numbers("party", i -> new int[] {1, 2, 9}[i % 3], "1=Red", "2=Blue", "9=Other")
            .numbers("rooms", i -> i % 9 + 1, "9=Keine Angabe")
            .write(folder.resolve("d.sav"));
    assertThat(run(data, "party + rooms", "--missing", "9").json().get("warnings").toString())
        .contains("'9 = Other'")
        .doesNotContain("rooms");
    assertThat(run(data, "party", "--missing", "Other").json().get("warnings")).isEmpty();
  }

  @Test
  void warningsAdviseTheColumnsOwnCode() throws IOException {
    Path coded = Fixtures.FOLDER.resolve("coded.sav");
    assertThat(run(coded, "age + stray").json().get("warnings").toString())
        .contains("--missing 'age = 99'", "--missing 'stray = 7'");
    Path data = csv("\"a,b\"" + "|1|2|3|4|-99".repeat(20));
    assertThat(run(data, "`a,b`").json().get("warnings").toString())
        .contains("--missing '`a,b` = -99'");
    assertThat(run(data, "`a,b`", "--missing", "`a,b` = -99").json().get("warnings")).isEmpty();
  }
}
