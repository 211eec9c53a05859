package org.nonprobj.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.nonprobj.Estimate;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;

/** The results as one web page that loads nothing and runs no script. */
final class Report {
  private final StringBuilder page = new StringBuilder();

  private Report() {}

  static void write(Findings findings, NonprobResult result, OutputStream bytes)
      throws IOException {
    write(findings, result, Crosstabs.of(result, name -> name), bytes);
  }

  static void write(
      Findings findings, NonprobResult result, Crosstabs crosstabs, OutputStream bytes)
      throws IOException {
    Report report = new Report();
    report.head(result);
    report.body(findings, new Pictures(result));
    report.element("pre", crosstabs.text());
    bytes.write(report.page.toString().getBytes(StandardCharsets.UTF_8));
  }

  private void head(NonprobResult result) throws IOException {
    String title =
        result.estimates().stream()
            .limit(5)
            .map(Estimate::target)
            .collect(Collectors.joining(", ", "Population mean of ", ""));
    page.append(
        """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        """);
    element("title", title);
    try (InputStream style =
        Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      page.append("<style>\n")
          .append(new String(style.readAllBytes(), StandardCharsets.UTF_8))
          .append("</style>\n");
    }
    element("h1", title);
  }

  private void body(Findings findings, Pictures pictures) {
    page.append("<dl>\n");
    findings
        .overview()
        .forEach(
            (label, text) -> {
              element("dt", label);
              element("dd", text);
            });
    page.append("</dl>\n");
    if (!findings.warnings().isEmpty()) {
      page.append("<section class='warnings'><h2>Warnings</h2><ul>\n");
      findings.warnings().forEach(warning -> element("li", warning.message()));
      page.append("</ul></section>\n");
    }
    element("h2", findings.estimates().title());
    table(findings.estimates());
    page.append(pictures.estimates());
    page.append("<h2>Balance</h2>\n").append(pictures.balance());
    page.append("<h2>Overlap</h2>\n").append(pictures.overlap());
    page.append("<h2>Weights</h2>\n").append(pictures.weights());
    for (Grid grid : findings.grids().subList(1, findings.grids().size())) {
      page.append(grid.detail() ? "<details>" : "<details open>");
      element("summary", grid.title());
      table(grid);
      page.append("</details>\n");
    }
    element("h2", "Reproduce with version " + Nonprob.version());
    element("pre", findings.call().commandLine(findings.seed()));
    page.append("</html>\n");
  }

  private void table(Grid grid) {
    int[] columns = grid.columnsForPeople();
    List<List<String>> cells = Arrays.stream(columns).mapToObj(grid::shown).toList();
    List<String> styles =
        Arrays.stream(columns).mapToObj(c -> grid.isText(c) ? " class='text'>" : ">").toList();
    page.append("<div class='scroll'><table>\n");
    for (int row = -1; row < grid.rows().size(); row++) {
      String tag = row < 0 ? "th" : "td";
      page.append("<tr>");
      for (int k = 0; k < columns.length; k++) {
        String text = row < 0 ? grid.heading(columns[k]) : cells.get(k).get(row);
        page.append('<')
            .append(tag)
            .append(styles.get(k))
            .append(Chart.escape(text))
            .append("</")
            .append(tag)
            .append('>');
      }
      page.append("</tr>\n");
    }
    page.append("</table></div>\n");
  }

  private void element(String tag, String text) {
    page.append('<')
        .append(tag)
        .append('>')
        .append(Chart.escape(text))
        .append("</")
        .append(tag)
        .append(">\n");
  }
}
