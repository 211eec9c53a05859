package org.nonprobj.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nonprobj.BadInputException;
import org.nonprobj.Estimate;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.io.DataFiles;

class ReportTest {
  private static final Table POLL = DataFiles.read(Path.of("docs/examples/poll.sav"));
  private static final Nonprob JOB =
      Nonprob.poll(POLL, DataFiles.readMargins(Path.of("docs/examples/census.xlsx")))
          .controlSelection(control -> control.withBounds(0.3, 3));

  @TempDir Path folder;

  @Test
  void aPollHasThePollstersDefaultsBesideWhatWasChanged() {
    assertThat(JOB.controlInference(control -> control.withAlpha(0.1)).fit().options())
        .containsEntry("selection", "~age + sex + education + region")
        .containsEntry("na_action", "na.pass")
        .containsEntry("control_selection.est_method", "raking")
        .containsEntry("control_inference.interval", "adjusted")
        .containsEntry("control_inference.total_error", "auto")
        .containsEntry("control_inference.alpha", "0.1");
  }

  @Test
  void theCellsAreTheEstimates() {
    NonprobResult result = JOB.target("~ vote + approval").strata("~ sex").fit();
    Table cell = Report.of(result).cells().filter("answer == 'Heritage Union' & group == 'Male'");
    Estimate estimate = result.estimate("vote=Heritage Union", "Male");
    assertThat(cell.numbers("estimate")).containsExactly(estimate.mean());
    assertThat(cell.numbers("upper_bound")).containsExactly(estimate.upperBound());
    assertThat(cell.text("marks")).containsExactly("A");
    assertThat(cell.text("title")).containsExactly(POLL.title("vote"));
  }

  @Test
  void thePageHasTheContrastsThatWereAskedFor() throws IOException {
    Report report = Report.of(JOB.target("~ vote").fit());
    Path page = folder.resolve("r.html");
    report.withContrast("lead", "`vote=Heritage Union` - `vote=Harbour Party`").writePage(page);
    assertThat(Files.readString(page)).contains("<th>lead</th>\n<td>-2.1</td>");
    report.writePage(page);
    assertThat(Files.readString(page)).doesNotContain("<th>lead");
    assertThatThrownBy(() -> report.withContrast("lead", "vote"))
        .isInstanceOf(BadInputException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "`approval:Male` - `approval:Female`, true",
    "(`approval:Male` + `approval:Female`) / 2 - 0.5, true",
    "approval - (1 - approval), true",
    "`approval:Male` / `approval:Female`, false",
    "approval * `approval:Male`, false",
    "log(approval / (1 - approval)), false",
    "sqrt(approval), false",
    "100 * (`approval:Male` - approval), false",
    "`satisfaction:Male` - `satisfaction:Female`, false"
  })
  void onlySumsAndDifferencesOfSharesAreInPoints(String expression, boolean inPoints)
      throws IOException {
    Path file = folder.resolve("r.html");
    Report.of(JOB.target("~ approval + satisfaction").strata("~ sex").fit())
        .withContrast("it", expression)
        .writePage(file);
    String page = Files.readString(file);
    assertThat(page.contains("<summary>Contrasts of shares, in percentage points"))
        .isEqualTo(inPoints);
    assertThat(page.contains("<div><span>it</span>")).isEqualTo(inPoints);
    assertThat(page).contains("<th>it</th>");
  }

  @Test
  void theWeightedBaseIsTheWeightOfThoseWhoAnswered() {
    NonprobResult plain = JOB.target("~ vote").strata("~ sex").fit();
    Nonprob based = JOB.target("~ vote").strata("~ sex").baseWeights("age").popSize(5e7);
    Nonprob weighted =
        Nonprob.data(POLL)
            .baseWeights("age")
            .naAction(NaAction.PASS)
            .target("~ vote")
            .strata("~ sex");
    for (NonprobResult result : List.of(plain, based.fit(), weighted.fit())) {
      double[] weights = result.weights();
      Table men = POLL.withColumn("w", weights).filter("sex == 'Male' & !is.na(vote)");
      double expected =
          Arrays.stream(men.numbers("w")).sum() / Arrays.stream(weights).average().orElseThrow();
      assertThat(Report.of(result).cells().filter("group == 'Male'").numbers("weighted_base")[0])
          .isCloseTo(expected, within(1e-8));
      assertThat(Report.of(result).crosstabs())
          .containsPattern("Weighted base .* " + Math.round(expected) + "\\b");
    }
  }

  @Test
  void aHiddenCellKeepsItsNumbersAndLosesItsTests() {
    Report all = Report.of(JOB.target("~ vote").strata("~ sex").fit());
    int fewest = (int) Arrays.stream(all.cells().numbers("base")).min().orElseThrow();
    Table cells = all.withLeastBase(fewest + 1).cells();
    assertThat(cells.numbers("estimate")).containsExactly(all.cells().numbers("estimate"));
    assertThat(cells.filter("hidden").numbers("base")).hasSize(5).containsOnly(fewest);
    assertThat(all.cells().text("marks")).contains("A");
    assertThat(cells.text("marks")).doesNotContain("A", "B");
    assertThatThrownBy(() -> all.withLeastBase(-1)).hasMessageContaining("`least_base` must be");
    assertThatThrownBy(() -> Report.of(JOB.target("~ vote").fit()).withHolm(true))
        .hasMessageContaining("`strata`");
  }

  @Test
  void aWorkbookThatIsRefusedLeavesNoFile() {
    assertThatThrownBy(() -> Report.of(JOB.fit()).writeTables(folder.resolve("t.xlsx")))
        .hasMessageContaining("`target`");
    assertThatThrownBy(
            () -> Report.of(JOB.target("~ vote").fit()).writeTables(folder.resolve("t.csv")))
        .hasMessageContaining("tables.xlsx");
    assertThat(folder).isEmptyDirectory();
  }
}
