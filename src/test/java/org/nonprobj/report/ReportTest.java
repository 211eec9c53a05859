package org.nonprobj.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nonprobj.BadInputException;
import org.nonprobj.Estimate;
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
    assertThat(Files.readString(page)).contains("<th>lead</th>\n<td>-0.021</td>");
    report.writePage(page);
    assertThat(Files.readString(page)).doesNotContain("<th>lead");
    assertThatThrownBy(() -> report.withContrast("lead", "vote"))
        .isInstanceOf(BadInputException.class);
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
