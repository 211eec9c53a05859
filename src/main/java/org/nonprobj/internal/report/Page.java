package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.nonprobj.internal.options.Resources;

/** The results as one web page that loads nothing and runs no script. */
record Page(Findings findings) {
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

  String html() {
    String title =
        title(findings.answers().questions.stream().map(Answers.Question::name).toList());
    EstimateTables tables = new EstimateTables(findings.fitted);
    List<Grid> details =
        new ArrayList<>(List.of(tables.means(false, true), tables.means(true, true)));
    findings.asked.stream().filter(grid -> !isShort(grid)).forEach(details::add);
    details.addAll(findings.models());
    return HEAD
        + Html.element("title", title)
        + ("<style>\n" + Resources.text(Page.class, "report.css") + "</style>\n")
        + Html.element("h1", title)
        + overview()
        + estimates(findings.crosstabs())
        + weighting(new WeightingTables(findings.fitted))
        + Html.section("Details", folded(details, ""))
        + Html.section(
            "Reproduce with version " + Resources.VERSION, Html.element("pre", findings.command))
        + "</html>\n";
  }

  private static String title(List<String> targets) {
    if (targets.size() < 2) {
      return targets.isEmpty() ? "Weights" : "Estimates of " + targets.get(0);
    }
    int named = Math.min(NAMED_IN_TITLE, targets.size() - 1);
    int more = targets.size() - named;
    String last = more == 1 ? targets.get(named) : more + " more";
    return "Estimates of " + String.join(", ", targets.subList(0, named)) + " and " + last;
  }

  private String overview() {
    StringBuilder html = new StringBuilder("<dl>\n");
    findings
        .overview()
        .forEach(
            (label, text) ->
                html.append(Html.element("dt", label)).append(Html.element("dd", text)));
    html.append("</dl>\n");
    if (!findings.warnings().isEmpty()) {
      html.append("<section class='warnings'><h2>Warnings</h2><ul>\n");
      findings.warnings().forEach(warning -> html.append(Html.element("li", warning)));
      html.append("</ul></section>\n");
    }
    return html.toString();
  }

  private String estimates(Crosstabs crosstabs) {
    Pictures pictures = new Pictures(findings.answers());
    Grid across = crosstabs.across();
    String all = Html.folded("All questions", isShort(across), Html.table(across));
    return Html.section("Toplines", pictures.estimates() + Html.table(crosstabs.toplines()))
        + findings.asked.stream()
            .filter(Page::isShort)
            .map(grid -> Html.section(grid.title(), Html.table(grid)))
            .collect(Collectors.joining())
        + Html.section("Crosstabs", all + folded(crosstabs.down(), ""))
        + Html.section(
            "Groups, ranked", pictures.groups() + folded(List.of(crosstabs.groups()), ": table"));
  }

  private static String weighting(WeightingTables tables) {
    WeightingPictures pictures = new WeightingPictures(tables.fitted());
    Grid holdouts = tables.holdouts();
    String explained = holdouts.isEmpty() ? "" : Html.element("p", holdouts.notes().remove(0));
    return Html.section(
            "How wrong the estimates may be",
            explained + pictures.holdouts() + folded(List.of(holdouts), ": table"))
        + Html.section("Weights", tiles(tables.weights()) + pictures.weights())
        + Html.section(
            "The sample beside the population",
            pictures.distributions() + folded(List.of(tables.distributions()), ": table"))
        + Html.section("Balance", pictures.balance())
        + Html.section("Overlap", pictures.overlap());
  }

  private static String tiles(Grid grid) {
    return grid.isEmpty()
        ? ""
        : grid.lines().stream()
                .map(
                    line ->
                        Html.element("b", line.cells().get(1).text()) + Html.escape(line.label()))
                .collect(Collectors.joining("</li><li>", "<ul class='tiles'><li>", "</li></ul>\n"))
            + Html.note(grid.notes().get(0));
  }

  private static String folded(List<Grid> grids, String suffix) {
    return grids.stream()
        .map(grid -> Html.folded(grid.title() + suffix, false, Html.table(grid)))
        .collect(Collectors.joining());
  }

  private static boolean isShort(Grid grid) {
    return grid.lines().size() <= MOST_LINES_OPEN;
  }
}
