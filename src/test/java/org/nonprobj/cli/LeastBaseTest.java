package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeastBaseTest {
  private static final String POLL =
      "weight --data docs/examples/poll.sav --margins docs/examples/census.xlsx";
  private static final String RAKED = "weight --margins @m.csv --target party+likes+pay";

  @TempDir Path folder;

  /** Runs a job on a sample whose two groups of nine women may have swapped their answers. */
  private Shell run(String job, boolean swapped, String more) throws IOException {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("sex,zone,area,party,likes,pay\n");
    for (int i = 0; i < 900; i++) {
      String tiny = i < 9 != swapped ? "F,tiny,tiny," : "F,wee,wee,";
      String sex = random.nextDouble() < 0.6 ? "F" : "M";
      csv.append(i < 18 ? tiny : sex + ",z" + i % 3 + ",a" + i % 14 + ",");
      csv.append(i < 9 ? "Red" : List.of("Red", "Green", "Blue").get(random.nextInt(3)));
      csv.append(i >= 9 && random.nextBoolean() ? ",1," : ",0,");
      csv.append(random.nextInt(100) + (i < 9 ? 300 : 0)).append('\n');
    }
    Files.writeString(folder.resolve("d.csv"), csv);
    Files.writeString(folder.resolve("m.csv"), "variable,level,count\nsex,F,50000\nsex,M,50000\n");
    Files.writeString(
        folder.resolve("c.csv"),
        "sex,zone,n\n"
            + "F,tiny,90\n"
            + "F,wee,90\n"
            + "F,z0,900\n"
            + "F,z1,800\n"
            + "F,z2,700\n"
            + "M,z0,900\n"
            + "M,z1,900\n"
            + "M,z2,900\n");
    String line = job + " --data @d.csv --seed 1 --tables @t.xlsx --report @r.html" + more;
    Shell run = Shell.run(line.replace("@", folder + "/"));
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  /** Returns the terminal's text, the page, and the values in the workbook. */
  private List<String> forPeople(String job, boolean swapped, String more) throws IOException {
    String text = run(job, swapped, more).out();
    StringBuilder cells = new StringBuilder();
    try (ReadableWorkbook book = new ReadableWorkbook(folder.resolve("t.xlsx").toFile())) {
      for (Sheet sheet : book.getSheets().toList()) {
        for (Row row : sheet.read()) {
          row.stream().filter(Objects::nonNull).forEach(cell -> cells.append(value(cell) + "|"));
        }
      }
    }
    return List.of(text, Files.readString(folder.resolve("r.html")), cells.toString());
  }

  private static Object value(Cell cell) {
    return cell.getType() == CellType.NUMBER
        ? cell.asNumber().setScale(5, RoundingMode.HALF_UP)
        : cell.getText();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        RAKED + " --by zone --by area --holm --contrast gap=`likes:zone=tiny`-likes",
        RAKED
            + " --by zone --interval normal --details --totals --quantiles 0.5 --contrast"
            + " ratio=`pay:wee`/pay",
        "weight --margins @m.csv --target pay --by zone --covariance",
        "estimate --census @c.csv --counts n --outcome pay~zone --by zone --details"
      })
  void whatPeopleSeeDoesNotDependOnWhatHiddenGroupsAnswered(String job) throws IOException {
    List<String> hidden = forPeople(job, false, "");
    assertThat(forPeople(job, true, "")).isEqualTo(hidden);
    assertThat(hidden).allMatch(each -> each.contains("fewer than 10 respondents. --least-base 0"));

    List<String> shown = forPeople(job, false, " --least-base 9");
    List<String> swapped = forPeople(job, true, " --least-base 9");
    for (int k = 0; k < shown.size(); k++) {
      assertThat(shown.get(k)).isNotEqualTo(swapped.get(k)).doesNotContain("Hidden");
    }
  }

  @Test
  void aTotalOfTooFewIsHiddenToo() throws IOException {
    String job = "weight --margins @m.csv --target ifelse(zone==\"tiny\",pay,NA) --by sex";
    String page = forPeople(job, false, "").get(1);
    assertThat(page.substring(page.indexOf("<h2>Toplines"), page.indexOf("<h2>Weights")))
        .contains("fewer than 10 respondents are hidden")
        .doesNotContain("<svg", "NaN");
    assertThat(run(job, false, "").out()).containsPattern("x +x +x +x +9 ");
    assertThat(run(job, false, " --least-base 0").out()).doesNotContain(" x ");
  }

  @Test
  void programsKeepEveryNumber() throws IOException {
    String job = RAKED + " --by zone --totals --contrast gap=`pay:tiny`-pay --format json";
    JsonNode hiding = run(job, false, "").json();
    JsonNode showing = run(job, false, " --least-base 0").json();
    for (String table : List.of("estimates", "domains", "totals", "contrasts")) {
      assertThat(hiding.required(table)).isEqualTo(showing.required(table));
    }
    assertThat(hiding.at("/contrasts/0/estimate").asDouble()).isGreaterThan(200);
  }

  @Test
  void aFlagThatIsWrongOrWouldDoNothingIsRefused() {
    String job = POLL + " --target vote";
    Shell.run(job + " --least-base -1").assertRefused("--least-base must be a whole number from 0");
    Shell.run(job + " --least-base 2.5").assertRefused("not '2.5'");
    Shell.run(job + " --least-base 5 --format csv").assertRefused("needs --tables, --report or");
    Shell.run(POLL + " --least-base 5").assertRefused("add --target");
    Shell.run(job + " --holm").assertRefused("--holm needs --by");
    Shell.run(job + " --holm --by sex --se FALSE").assertRefused("--holm needs standard errors");
  }
}
