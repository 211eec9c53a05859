package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportAndWorkbookTest {
  private static final String POLL =
      "weight --data docs/examples/poll.sav --margins docs/examples/census.xlsx";

  @TempDir Path folder;

  private String report(String line) throws IOException {
    Shell run = Shell.run(line, "--report", folder.resolve("r.html"));
    assertThat(run.status()).as(run.err()).isZero();
    String page = Files.readString(folder.resolve("r.html"));
    assertThat(page).doesNotContain("<script", "src=", "NaN", "Infinity");
    List<String> ids = found(page, " id='([^']*)'");
    assertThat(ids).doesNotHaveDuplicates();
    assertThat(found(page, "href=(\\S[^>]*)>"))
        .isSubsetOf(ids.stream().map(id -> "'#" + id + "'").toList());
    return page;
  }

  private static List<String> found(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static ReadableWorkbook open(Path file) throws IOException {
    return new ReadableWorkbook(file.toFile(), new ReadingOptions(true, false));
  }

  @Test
  void thePollsReportHasBothIntervalsAndEveryLevel() throws IOException {
    String page = report(POLL + " --target vote+approval --by sex");
    assertThat(found(page, "<h1>(.*)</h1>")).containsExactly("Estimates of vote and approval");
    String toplines = page.substring(page.indexOf("<h2>Toplines"), page.indexOf("<h2>Crosstabs"));
    assertThat(found(toplines, "<line class='(total)'")).hasSize(7);
    assertThat(found(toplines, "<line class='(interval)'")).hasSize(7);
    assertThat(page)
        .contains("<b>1.20</b>\nDesign effect", "<span>18-29</span><b>20.1%</b>")
        .contains("<span>Age: 18-29</span>", "about as biased", "largest miss");
  }

  @Test
  void weightsAloneHaveAReport() throws IOException {
    assertThat(found(report(POLL), "<h[12]>(.*)</h"))
        .startsWith("Weights")
        .contains("The sample beside the population")
        .doesNotContain("Toplines");
  }

  @Test
  void areasAreRankedBesideTheirDirectEstimates() throws IOException {
    String page =
        report(
            "estimate --data docs/examples/poll.sav --census docs/examples/cells.csv --counts"
                + " adults --outcome satisfaction~education+(1|district) --by district");
    int start = page.indexOf("By District");
    String ranking = page.substring(start, page.indexOf("</figure>", start));
    assertThat(found(ranking, "<b>([\\d.]+)</b>").stream().map(text -> -Double.parseDouble(text)))
        .hasSize(30)
        .isSorted();
    assertThat(found(ranking, "<circle class='(plain)'")).hasSize(30);
  }

  @Test
  void theTitleCountsTheTargetsThatItDoesNotName() throws IOException {
    assertThat(report(POLL + " --target vote+approval+issue+satisfaction+id+district+age_group"))
        .contains("<h1>Estimates of vote, approval, issue, satisfaction, id and 2 more</h1>");
  }

  @Test
  void theWorkbookHoldsUnroundedNumbersInFormats() throws IOException {
    Path file = folder.resolve("t.xlsx");
    double mean =
        Shell.run(POLL + " --target vote --by sex --by district --format json --tables", file)
            .estimate("mean");
    try (ReadableWorkbook book = open(file)) {
      assertThat(book.getSheets().map(Sheet::getName))
          .containsSubsequence(
              "Toplines", "Crosstabs", "Long crosstabs", "Weighting", "Held-out errors", "Notes");
      Cell estimate =
          book.findSheet("Toplines").orElseThrow().read().stream()
              .filter(row -> row.getCellText(0).equals("Harbour Party"))
              .findFirst()
              .orElseThrow()
              .getCell(2);
      assertThat(estimate.asNumber().doubleValue()).isEqualTo(mean);
      assertThat(estimate.getDataFormatString()).isEqualTo("0%");
      Row warning = book.findSheet("Notes").orElseThrow().read().get(0);
      assertThat(warning.getCellText(1)).contains("fewer than 30 rows");
    }
  }

  @Test
  void theContentsLeadToEachQuestionAndTheReplicatesAreADetail() throws IOException {
    String targets = "vote+approval+issue+satisfaction+I(age>40)+age_group";
    String page =
        report(
            POLL
                + " --target "
                + targets
                + " --by sex --by district --replicates 5 --output "
                + folder.resolve("w.csv"));
    assertThat(found(page, "href='#(x\\d)'")).hasSize(6);
    assertThat(found(page, "<h2>(.*?)</h2>")).noneMatch(title -> title.contains("Replicate"));
    assertThat(page.substring(page.indexOf("<h2>Details"))).contains("<summary>Replicate weights");
  }

  @Test
  void theIndexLeadsToEachQuestionOnEachSheet() throws IOException {
    Path file = folder.resolve("t.xlsx");
    String by = " --by sex --by region --by age_group --by education --by district";
    assertThat(
            Shell.run(POLL + " --target vote+satisfaction+issue" + by + " --tables", file).status())
        .isZero();
    String xml;
    try (ZipFile zip = new ZipFile(file.toFile())) {
      xml =
          new String(
              zip.getInputStream(zip.getEntry("xl/worksheets/sheet1.xml")).readAllBytes(),
              StandardCharsets.UTF_8);
    }
    Pattern link =
        Pattern.compile("<hyperlink +ref=\"([A-Z])(\\d+)\" +location=\"'([^']+)'!A(\\d+)\"");
    List<String> listed = new ArrayList<>();
    List<String> reached = new ArrayList<>();
    try (ReadableWorkbook book = open(file)) {
      for (MatchResult each : link.matcher(xml.replace("&apos;", "'")).results().toList()) {
        Row from = row(book.getFirstSheet(), each.group(2));
        Row to = row(book.findSheet(each.group(3)).orElseThrow(), each.group(4));
        if (each.group(1).equals("A")) {
          listed.add(each.group(3));
        } else {
          assertThat(to.getCellText(0)).startsWith(from.getCellText(1));
          reached.add(each.group(3));
        }
      }
      assertThat(book.getSheets().skip(1).map(Sheet::getName))
          .containsExactlyInAnyOrderElementsOf(listed);
    }
    assertThat(reached)
        .hasSize(3 * 5)
        .containsOnly("Toplines", "Crosstabs", "Crosstabs 2", "Long crosstabs", "Intervals");
  }

  private static Row row(Sheet sheet, String number) throws IOException {
    return sheet.read().stream()
        .filter(row -> row.getRowNum() == Integer.parseInt(number))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void textStaysText() throws IOException {
    List<String> levels =
        List.of("=1+1", "+2", "@SUM(A1)", "<script>&", "a\u0001b\uFFFF", "x".repeat(40_000));
    StringBuilder csv = new StringBuilder("sex,answer\n");
    for (int i = 0; i < 240; i++) {
      csv.append(i % 5 < 2 ? "F," : "M,").append(levels.get(i % 6)).append('\n');
    }
    Path data = Files.writeString(folder.resolve("d.csv"), csv);
    Path margins =
        Files.writeString(folder.resolve("m.csv"), "variable,level,percent\nsex,F,50\nsex,M,50\n");
    Path file = folder.resolve("t.xlsx");
    Path page = folder.resolve("r.html");
    Shell run =
        Shell.run(
            "weight --target answer --by answer --data",
            data,
            "--margins",
            margins,
            "--tables",
            file,
            "--report",
            page);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("a?b").doesNotContain("\u0001");
    assertThat(Files.readString(page)).contains("&lt;script&gt;&amp;").doesNotContain("<script");
    List<Cell> cells = new ArrayList<>();
    try (ReadableWorkbook book = open(file)) {
      for (Sheet sheet : book.getSheets().toList()) {
        sheet.read().forEach(row -> row.stream().filter(Objects::nonNull).forEach(cells::add));
      }
    }
    assertThat(cells).noneMatch(cell -> cell.getType() == CellType.FORMULA);
    assertThat(cells.stream().filter(c -> c.getType() == CellType.STRING).map(Cell::getText))
        .contains("=1+1", "+2", "@SUM(A1)", "<script>&", "a?b?", "x".repeat(32_766) + "…")
        .allMatch(text -> text.length() <= 32_767);
  }
}
