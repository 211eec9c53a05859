package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nonprobj.Csv;
import org.nonprobj.Nonprob;

/** A questionnaire in waves, from the command line. */
class TrackerTest {
  private static final String POLL =
      "weight --data docs/examples/poll.sav --margins docs/examples/census.xlsx";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** Sixty people in each wave, of whom a third are women. */
  private Path waves(String... labels) throws IOException {
    StringBuilder csv = new StringBuilder("wave,sex,q\n");
    for (String label : labels) {
      for (int i = 0; i < 60; i++) {
        csv.append(
            label
                + (i % 3 == 0 ? ",F," : ",M,")
                + List.of("Yes", "No", "N/A").get(i / 3 % 3)
                + "\n");
      }
    }
    return file("waves.csv", csv.toString());
  }

  private Shell women(Path sample, String margins, String flags) throws IOException {
    return Shell.run(
        "weight --format json --by wave --target I(sex=='F') " + flags,
        "--data",
        sample,
        "--margins",
        file("m.csv", margins));
  }

  private static double[] byWave(Shell run) throws IOException {
    return run.json().required("domains").findValues("mean").stream()
        .mapToDouble(JsonNode::asDouble)
        .toArray();
  }

  @Test
  void eachLayoutOfMarginsGivesEachWaveItsOwn() throws IOException {
    Path sample = waves("2023", "2024");
    for (String margins :
        List.of(
            "wave,variable,level,share\n"
                + "2023,sex,F,0.4\n"
                + "2023,sex,M,0.6\n"
                + "2024,sex,F,0.5\n"
                + "2024,sex,M,0.5\n",
            "variable,level,percent,Wave\n"
                + "sex,F,40,2023\n"
                + "sex,M,60,2023\n"
                + "sex,F,50,2024\n"
                + "sex,M,50,2024\n",
            "Targets\n"
                + "wave,variable,level,%\n"
                + "2023,sex,F,40%\n"
                + ",,M,60%\n"
                + ",,Total,100%\n\n"
                + "2024,sex,F,50%\n"
                + ",,M,50%\n"
                + "Source: census\n",
            "wave,sex,percent\n2022,F,1\n2022,M,99\n2023,F,40\n2023,M,60\n2024,F,50\n2024,M,50\n",
            "sex,wave,count\nF,2023,4000\nF,2024,500\nM,2023,6000\nM,2024,500\n",
            "wave,sex,share\n2023,F,0.2\n2023,M,0.3\n2024,F,0.25\n2024,M,0.25\n",
            "variable,level,count\n"
                + "wave:sex,2023:F,4000\n"
                + "wave:sex,2023:M,6000\n"
                + "wave:sex,2024:F,500\n"
                + "wave:sex,2024:M,500\n")) {
      assertThat(byWave(women(sample, margins, "--within wave")))
          .as(margins)
          .containsExactly(new double[] {0.4, 0.5}, within(1e-8));
    }
  }

  @Test
  void marginsOfSomeWavesServeNoOther() throws IOException {
    String one = "wave,variable,level,share\n1,sex,F,0.4\n1,sex,M,0.6\n";
    women(waves("1", "2"), one, "--within wave").assertRefused("'wave' is 2 in the sample");
    String two = one + "2,sex,F,0.5\n2,sex,M,0.5\n";
    women(waves("1", "2"), two, "--seed 1")
        .assertRefused("name that column of the sample in --within");
    women(waves("1", "2"), two, "--within wave --bounds 0.8,1.25")
        .assertRefused("Where 'wave' is '2': Raking cannot meet");
    Nonprob request =
        Nonprob.poll(Csv.read(waves("1", "2")), Csv.read(file("m.csv", one))).within("~ wave");
    assertThatThrownBy(request::fit).hasMessageContaining("'wave' is 2 in the sample");
  }

  @Test
  void theTrendRunsInTheOrderOfTimeAndSkipsWhatIsHidden() throws IOException {
    for (List<String> labels :
        List.of(List.of("W2", "W10", "W11"), List.of("March", "April", "May"))) {
      Path page = folder.resolve("r.html");
      Path sample = waves(labels.toArray(String[]::new));
      Files.writeString(
          sample, Files.readString(sample).replaceAll("(" + labels.get(1) + ",.),No", "$1,"));
      women(
              sample,
              "sex,percent\nF,50\nM,50\n",
              "--within wave --least-base 50 --questions "
                  + file("q.csv", "question\nq\n")
                  + " --missing NA --report "
                  + page)
          .json();
      String trend = Files.readString(page).replaceFirst("(?s).*<h2>Trends(.*?)</section>.*", "$1");
      assertThat(trend).containsSubsequence(labels.stream().map(l -> ">" + l + "</span>").toList());
      String ofQuestion = trend.substring(trend.lastIndexOf("<figure"));
      assertThat(ofQuestion)
          .contains(labels.get(0) + ": 35%")
          .doesNotContain(labels.get(1) + ": ", "course", "NaN");
    }
  }

  @Test
  void wavesThatDifferOnlyInWhoTookPartGetNoTrend() throws IOException {
    String job = POLL + " --format json --target vote --by wave";
    String change = "change = `vote=Heritage Union:3` - `vote=Heritage Union:1`";
    Shell pooled = Shell.run(job, "--contrast", change);
    assertThat(pooled.warningCodes()).containsExactly("pooled_waves");
    assertThat(pooled.json().at("/contrasts/0/lower_bound").asDouble()).isPositive();
    Shell apart = Shell.run(job + " --within wave", "--contrast", change);
    assertThat(apart.warningCodes()).isEmpty();
    assertThat(apart.json().at("/contrasts/0/estimate").asDouble()).isBetween(-0.02, 0.02);
    assertThat(apart.estimate("bias_sd")).isPositive();
  }

  @Test
  void aTableIsReadAsTextHoweverItWasSaved() throws IOException {
    for (String table :
        List.of(
            "question,title,missing\r\n"
                + "q,A long title of a question,N/A\r\n"
                + "wave,Another long title,\r\n"
                + "sex,,\r\n",
            "\uFEFFQuestion;Missing;Nets;bias\nq;\"N/A; Refused\";;\n;;;\nwave;;;\nsex;;;\n")) {
      Shell run =
          women(
              waves("1", "2"),
              "sex,percent\nF,50\nM,50\n",
              "--within wave --total-error FALSE --missing NA --questions " + file("q.csv", table));
      assertThat(run.json().required("estimates").findValuesAsText("target"))
          .endsWith("q=No", "q=Yes", "wave=mean", "sex=F", "sex=M")
          .hasSize(6);
    }
  }

  @Test
  void theDraftReadsBackFromBothFormatsAndReplacesNoFile() throws IOException {
    List<JsonNode> found = new ArrayList<>();
    for (String name : List.of("q.xlsx", "q.csv")) {
      String draft = "questions docs/examples/poll.sav --output " + folder.resolve(name);
      assertThat(Shell.run(draft).out()).containsPattern("Left out +id\n").contains("news_*");
      Shell.run(draft).assertRefused("would replace your edits");
      found.add(
          Shell.run(POLL + " --format json --questions", folder.resolve(name))
              .json()
              .required("estimates"));
    }
    assertThat(found.get(0)).isEqualTo(found.get(1));
    assertThat(found.get(0).findValuesAsText("target"))
        .contains("age=mean", "trust_3=Agree", "pays=Yes");
    Shell.run("questions a.sav --data b.sav").assertRefused("'a.sav' belongs to no flag");
    Shell.run("questions docs/examples/poll.sav --output q.sav").assertRefused("questions.xlsx");
  }

  @Test
  void textFromTheTableStaysText() throws IOException {
    Path table =
        file(
            "q.csv",
            "question,title,columns,base,nets\n"
                + "<b>g</b>,=1+1<script>,trust_*,\"district != \"\"Yarrow\"\"\",@SUM(<i>) = 4\n");
    Path book = folder.resolve("t.xlsx");
    Path page = folder.resolve("r.html");
    Shell.run(
            POLL + " --within wave --by wave --format json --questions",
            table,
            "--tables",
            book,
            "--report",
            page)
        .json();
    assertThat(Files.readString(page))
        .contains("=1+1&lt;script&gt;", "@SUM(&lt;i&gt;) (net)")
        .doesNotContain("<script", "<b>g", "(<i>");
    List<Cell> cells = new ArrayList<>();
    try (ReadableWorkbook sheets = new ReadableWorkbook(book.toFile())) {
      for (Sheet sheet : sheets.getSheets().toList()) {
        sheet.read().stream().flatMap(Row::stream).filter(Objects::nonNull).forEach(cells::add);
      }
    }
    assertThat(cells).extracting(Cell::getType).doesNotContain(CellType.FORMULA);
    assertThat(cells)
        .extracting(Cell::getText)
        .contains(
            "=1+1<script>",
            "@SUM(<i>) (net)",
            "Grids",
            "Base: those where “District” is not Yarrow, and who answered the item.");
  }
}
