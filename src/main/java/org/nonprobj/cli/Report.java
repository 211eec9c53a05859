package org.nonprobj.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;

/** The results as one web page that loads nothing and runs no script. */
final class Report {
  private static final int NAMED_IN_TITLE = 5;
  private static final int MOST_LINES_OPEN = 60;
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      """;

  private Report() {}

  static void write(
      Findings findings, NonprobResult result, Crosstabs crosstabs, OutputStream bytes)
      throws IOException {
    String title = title(List.copyOf(result.levels().keySet()));
    String page =
        HEAD
            + Html.element("title", title)
            + style()
            + Html.element("h1", title)
            + overview(findings)
            + estimates(findings, crosstabs)
            + weighting(crosstabs.answers())
            + Html.section("Details", details(findings))
            + Html.section(
                "Reproduce with version " + Nonprob.version(),
                Html.element("pre", findings.call().commandLine(findings.seed())))
            + "</html>\n";
    bytes.write(page.getBytes(StandardCharsets.UTF_8));
  }

  private static String title(List<String> targets) {
    if (targets.size() < 2) {
      return targets.isEmpty() ? "Weights" : "Estimates of " + targets.get(0);
    }
    int named = Math.min(NAMED_IN_TITLE, targets.size() - 1);
    int more = targets.size() - named;
    return "Estimates of "
        + String.join(", ", targets.subList(0, named))
        + " and "
        + (more == 1 ? targets.get(named) : more + " more");
  }

  private static String style() throws IOException {
    try (InputStream style =
        Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return "<style>\n" + new String(style.readAllBytes(), StandardCharsets.UTF_8) + "</style>\n";
    }
  }

  private static String overview(Findings findings) {
    String facts =
        findings.overview().entrySet().stream()
            .map(fact -> Html.element("dt", fact.getKey()) + Html.element("dd", fact.getValue()))
            .collect(Collectors.joining("", "<dl>\n", "</dl>\n"));
    return findings.warnings().isEmpty()
        ? facts
        : findings.warnings().stream()
            .map(warning -> Html.element("li", warning.message().toString()))
            .collect(
                Collectors.joining(
                    "",
                    facts + "<section class='warnings'><h2>Warnings</h2><ul>\n",
                    "</ul></section>\n"));
  }

  private static String estimates(Findings findings, Crosstabs crosstabs) {
    Pictures pictures = new Pictures(crosstabs.answers());
    String tables =
        crosstabs
                .across()
                .map(
                    e ->
                        Html.folded(
                            "All questions", e.lines().size() <= MOST_LINES_OPEN, Html.table(e)))
                .orElse("")
            + crosstabs.down().stream()
                .map(exhibit -> Html.folded(exhibit.title(), false, Html.table(exhibit)))
                .collect(Collectors.joining());
    return Html.section(
            "Toplines", pictures.estimates() + crosstabs.toplines().map(Html::table).orElse(""))
        + findings.grids().stream()
            .filter(grid -> prominent(findings, grid))
            .map(grid -> Html.section(grid.title(), Html.table(Exhibit.of(grid))))
            .collect(Collectors.joining())
        + Html.section("Crosstabs", tables)
        + Html.section("Groups, ranked", pictures.groups() + folded(crosstabs.groups()));
  }

  private static String weighting(Answers answers) {
    WeightingTables tables = new WeightingTables(answers);
    WeightingPictures pictures = new WeightingPictures(answers);
    String heldOut =
        tables
            .holdouts()
            .map(
                exhibit ->
                    Html.element("p", WeightingTables.TOTAL_ERROR)
                        + pictures.holdouts()
                        + folded(Optional.of(exhibit.withoutNotes())))
            .orElse("");
    return Html.section("How wrong the estimates may be", heldOut)
        + Html.section(
            "Weights", tables.weights().map(Report::tiles).orElse("") + pictures.weights())
        + Html.section(
            "The sample beside the population",
            pictures.distributions() + folded(tables.distributions()))
        + Html.section("Balance", pictures.balance())
        + Html.section("Overlap", pictures.overlap());
  }

  private static String tiles(Exhibit exhibit) {
    return exhibit.lines().stream()
            .map(line -> Html.element("b", line.cells().get(0).text()) + Html.escape(line.label()))
            .collect(Collectors.joining("</li><li>", "<ul class='tiles'><li>", "</li></ul>\n"))
        + exhibit.notes().stream().map(Html::note).collect(Collectors.joining());
  }

  private static String folded(Optional<Exhibit> exhibit) {
    return exhibit.map(e -> Html.folded(e.title() + ": table", false, Html.table(e))).orElse("");
  }

  private static boolean prominent(Findings findings, Grid grid) {
    return !grid.detail()
        && grid.rows().size() <= MOST_LINES_OPEN
        && findings.asked().contains(grid);
  }

  private static String details(Findings findings) {
    return findings.grids().stream()
        .filter(grid -> !prominent(findings, grid))
        .map(grid -> Html.folded(grid.title(), false, Html.table(Exhibit.of(grid))))
        .collect(Collectors.joining());
  }
}
