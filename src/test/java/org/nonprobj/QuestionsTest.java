package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nonprobj.io.Questions;
import org.nonprobj.report.Report;

/** The ways in which files store a question. R's tests compare the estimates with survey's. */
class QuestionsTest {
  private static final int ROWS = 120;
  private static final List<String> OPTIONS = List.of("Acme", "No logo", "Zed");

  @TempDir Path folder;

  private static Nonprob asking(Table sample, String... cells) {
    Table.Builder table = Table.builder();
    for (int k = 0; k < cells.length; k += 2) {
      table.text(cells[k], cells[k + 1]);
    }
    double[] weights = IntStream.range(0, sample.rows()).mapToDouble(i -> 1 + i % 3).toArray();
    return Nonprob.data(sample).baseWeights(weights).questions(table.build());
  }

  private static double[] means(Nonprob request) {
    return request.fit().estimates().stream().mapToDouble(Estimate::mean).toArray();
  }

  private static Table columns(int count, BiFunction<Integer, Integer, String> cell) {
    Table.Builder table = Table.builder();
    for (int k = 0; k < count; k++) {
      int column = k;
      table.text(
          "q_" + k,
          IntStream.range(0, ROWS).mapToObj(i -> cell.apply(i, column)).toArray(String[]::new));
    }
    return table.build();
  }

  @Test
  void everyWayToStoreTicksGivesTheSameShares() {
    for (int seed = 0; seed < 10; seed++) {
      Random random = new Random(seed);
      List<List<String>> ticked =
          Stream.generate(() -> OPTIONS.stream().filter(o -> random.nextInt(3) == 0).toList())
              .limit(ROWS)
              .toList();
      List<Table> forms = new ArrayList<>();
      for (String pair :
          List.of(
              "1/0",
              "Yes/No",
              "TRUE/FALSE",
              "Selected/Not selected",
              "x/",
              "%s/",
              "%s/NO TO: %s",
              "Checked/Unchecked")) {
        String[] words = pair.split("/", -1);
        forms.add(
            columns(
                3,
                (i, k) -> {
                  String word = words[ticked.get(i).contains(OPTIONS.get(k)) ? 0 : 1];
                  return word.isEmpty() ? null : word.replace("%s", OPTIONS.get(k));
                }));
      }
      forms.add(columns(3, (i, k) -> k < ticked.get(i).size() ? ticked.get(i).get(k) : null));
      forms.add(
          columns(1, (i, k) -> ticked.get(i).isEmpty() ? null : String.join("; ", ticked.get(i))));
      double[] wanted =
          OPTIONS.stream()
              .mapToDouble(
                  o ->
                      IntStream.range(0, ROWS)
                              .filter(i -> ticked.get(i).contains(o))
                              .map(i -> 1 + i % 3)
                              .sum()
                          / (2.0 * ROWS))
              .toArray();
      for (Table form : forms) {
        assertThat(means(asking(form, "question", "q", "columns", "q_*")))
            .as("form %s", forms.indexOf(form))
            .containsExactly(wanted, within(1e-9));
      }
    }
  }

  @Test
  void aSetSaysWhichCodeCountsAndMakesOneRowOfTheDraft() {
    Table poll =
        new SavFile(ROWS)
            .numbers("TV", i -> i % 4 == 0 ? 2 : 1)
            .titled("Television")
            .numbers("RADIO", i -> i % 2 == 0 ? 2 : 1)
            .titled("Radio")
            .numbers("FIRST", i -> 1 + i % 2, "1=Red", "2=Blue")
            .numbers("SECOND", i -> 2, "1=Red", "2=Blue")
            .set("news", "Where from?", "2", "TV", "RADIO")
            .set("colours", "", "", "FIRST", "SECOND")
            .table(folder);
    Table draft = Questions.draft(poll);
    assertThat(draft.text("type")).containsExactly("multiple", "mentions");
    assertThat(draft.text("title")[0]).isEqualTo("Where from?");
    NonprobResult result = asking(poll, "question", "TV").questions(draft).fit();
    assertThat(result.estimates())
        .extracting(Estimate::target)
        .containsExactly("news=Television", "news=Radio", "colours=Red", "colours=Blue");
    assertThat(result.estimates().stream().mapToDouble(Estimate::mean).toArray())
        .containsExactly(new double[] {0.25, 0.5, 0.5, 1}, within(1e-9));
  }

  @Test
  void aBlankBesideAnExplicitNoIsNoAnswerAndTheTableShowsTheLeastBase() {
    Table sample = columns(2, (i, k) -> k == 1 && i >= 60 ? null : i / 3 % 2 == k ? "Yes" : "No");
    Nonprob request =
        asking(sample, "question", "q", "columns", "q_0 q_1", "nets", "Any = q_0, q_1")
            .strata("~ q_0");
    assertThat(means(request)).containsExactly(new double[] {0.5, 0.5, 0.75}, within(1e-9));
    assertThat(Report.of(request.fit()).crosstabs())
        .contains("Base: everyone who answered, including", "Any (net)")
        .containsPattern("Unweighted base +60 ");
  }

  @Test
  void aWordAmongNumbersMustBeListedAsMissing() {
    Table sample = columns(1, (i, k) -> i < 3 ? "DK" : "2.5");
    assertThat(means(asking(sample, "question", "q_0", "type", "number", "missing", "DK")))
        .containsExactly(new double[] {2.5}, within(1e-9));
    assertThatThrownBy(() -> asking(sample, "question", "q_0", "type", "number").fit())
        .hasMessageContainingAll("Row 1", "'DK'", "'missing'");
  }

  @Test
  void aBaseIsPutIntoWords() {
    Table poll =
        new SavFile(ROWS)
            .numbers("CAR", i -> 1 + i % 2, "1=Yes", "2=No")
            .titled("Do you drive?")
            .numbers("AGE", i -> 18 + i % 50)
            .numbers("KM", i -> i)
            .table(folder);
    String base = "(CAR == 1 | AGE %in% c(20, 21)) & AGE >= 19 & !is.na(KM)";
    assertThat(
            Report.of(asking(poll, "question", "KM", "base", base).fit())
                .crosstabs()
                .replace('\n', ' '))
        .contains(
            "Base: those where (“Do you drive?” is Yes or AGE is 20 or 21) and AGE is at least 19"
                + " and KM was answered.");
  }

  @Test
  void theDraftLeavesOutWhatIsNoQuestionAndRunsAsItIs() throws IOException {
    StringBuilder csv =
        new StringBuilder("case,party_id,when,why,q1a,q1b,q1_other,spend,wgt,empty\n");
    for (int i = 0; i < ROWS; i++) {
      csv.append(
          "%s,%s,2024-03-0%s,Because of %s,%s,%s,%s,%s,1.%s,\n"
              .formatted(
                  1000 + i,
                  i % 3,
                  1 + i % 9,
                  i,
                  1 + i % 5,
                  1 + i % 4,
                  i % 9 == 0 ? "thing " + i : "",
                  i == 5 ? "DK" : i % 40 + ".5",
                  i % 4));
    }
    Table sample = Csv.read(Files.writeString(folder.resolve("d.csv"), csv));
    Table draft = Questions.draft(sample);
    assertThat(draft.text("question")).containsExactly("party_id", "q1", "spend");
    assertThat(draft.text("type")).containsExactly("single", "grid", "number");
    assertThat(means(asking(sample, "question", "x").questions(draft))).hasSize(3 + 10 + 1);
  }

  @Test
  void weightsAloneTakeAKnownSize() {
    Nonprob weights = Nonprob.data(Jobs.PANEL).selection("~ size").svydesign(Jobs.FIRST);
    assertThat(weights.popSize(12000).fit().weights()).containsExactly(weights.fit().weights());
  }
}
