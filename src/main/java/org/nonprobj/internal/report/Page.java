package org.nonprobj.internal.report;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Resources;
import org.nonprobj.internal.report.Answers.Question;

/** The results as one web page that loads nothing and runs no script. */
public record Page(Findings findings) {
  private static final int NAMED_IN_TITLE = 5;
  private static final int MOST_LINES_OPEN = 60;
  private static final int MOST_OF_A_KIND = 3;

  /** With more questions than these, the contents list them, and long tables are left out. */
  private static final int FEW_QUESTIONS = 5;

  private static final int MOST_FIGURES_LISTED = 2000;
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      """;

  /** A part of the page under a heading. One without markup is left out. */
  private record Section(String title, String html) {}

  /** Writes the page, and leaves the stream open. */
  public void write(OutputStream bytes) throws IOException {
    bytes.write(html(findings.crosstabs()).getBytes(StandardCharsets.UTF_8));
  }

  private String html(Crosstabs crosstabs) {
    String title = title(crosstabs.answers.questions.stream().map(Question::name).toList());
    List<Section> sections = new ArrayList<>(estimates(crosstabs));
    sections.addAll(weighting(new WeightingTables(findings.fitted)));
    sections.add(new Section("Details", details(crosstabs.answers)));
    sections.add(
        new Section(
            "Reproduce with version " + Resources.VERSION, Html.element("pre", findings.command)));
    sections.removeIf(section -> section.html.isEmpty());
    StringBuilder links = new StringBuilder();
    StringBuilder body = new StringBuilder();
    for (int k = 0; k < sections.size(); k++) {
      Section section = sections.get(k);
      links.append("<li>" + Html.link("s" + k, section.title) + "</li>");
      body.append("<section id='s" + k + "'>" + Html.element("h2", section.title));
      body.append(section.html).append("</section>\n");
    }
    return HEAD
        + Html.element("title", title)
        + ("<style>\n" + Resources.text(Page.class, "report.css") + "</style>\n")
        + Html.element("h1", title)
        + overview()
        + ("<nav id='contents'><h2>Contents</h2><ul>" + links + "</ul>\n")
        + (listOfQuestions(crosstabs) + "</nav>\n")
        + ("<main>" + body + "<p class='back'>" + Html.link("contents", "Contents") + "</p></main>")
        + "</html>\n";
  }

  private static String listOfQuestions(Crosstabs crosstabs) {
    List<Question> questions = crosstabs.answers.questions;
    if (questions.size() <= FEW_QUESTIONS) {
      return "";
    }
    Map<String, Integer> numbers = numbers(questions);
    StringBuilder html = new StringBuilder("<ul class='questions'>\n");
    for (Question question : questions) {
      Integer number = numbers.get(question.name());
      String picture = Pictures.isOneShare(question) ? Pictures.SHARES : "q" + number;
      html.append("<li>").append(Html.link(picture, question.title()));
      html.append(
          crosstabs.answers.breakdowns.isEmpty() ? "" : Html.link("x" + number, "crosstabs"));
      html.append("</li>\n");
    }
    return Html.folded("The " + questions.size() + " questions", true, html + "</ul>");
  }

  /** Numbers the questions, so that no name of the user's becomes an id. */
  private static Map<String, Integer> numbers(List<Question> questions) {
    Map<String, Integer> numbers = new HashMap<>();
    questions.forEach(question -> numbers.put(question.name(), numbers.size() + 1));
    return numbers;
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
    for (Map.Entry<String, String> line : findings.overview().entrySet()) {
      html.append(Html.element("dt", line.getKey())).append(Html.element("dd", line.getValue()));
    }
    html.append("</dl>\n");
    if (!findings.fitted.notices().isEmpty()) {
      // Each kind shows, and only its repeats are folded.
      Map<String, Integer> seen = new HashMap<>();
      List<String> open = new ArrayList<>();
      List<String> more = new ArrayList<>();
      for (Notice notice : findings.fitted.notices()) {
        boolean repeat = seen.merge(notice.code(), 1, Integer::sum) > MOST_OF_A_KIND;
        (repeat ? more : open).add(findings.warning(notice));
      }
      html.append("<section class='warnings'><h2>Warnings</h2>").append(list(open));
      html.append(Html.folded(more.size() + " more of the same kinds", false, list(more)));
      html.append("</section>\n");
    }
    return html.toString();
  }

  private static String list(List<String> items) {
    String html =
        items.stream().map(item -> Html.element("li", item)).collect(Collectors.joining());
    return html.isEmpty() ? "" : "<ul>\n" + html + "</ul>";
  }

  private List<Section> estimates(Crosstabs crosstabs) {
    Pictures pictures = new Pictures(crosstabs.answers);
    Map<String, Integer> numbers = numbers(crosstabs.answers.questions);
    Grid toplines = crosstabs.toplines();
    List<Section> sections = new ArrayList<>();
    sections.add(
        new Section(
            "Toplines",
            pictures.estimates(question -> "q" + numbers.get(question.name()))
                + (isShort(toplines)
                    ? Html.table(toplines)
                    : folded(List.of(toplines), ": table"))));
    sections.add(
        new Section(
            "Grids",
            crosstabs.grids().stream()
                .map(grid -> Html.folded(grid.title(), true, Html.table(grid)))
                .collect(Collectors.joining())));
    sections.add(new Section("Trends", new Trends(crosstabs.answers).html()));
    StringBuilder contrasts = new StringBuilder(pictures.contrasts(findings.asked.contrasts()));
    for (Grid grid : findings.contrasts()) {
      contrasts.append(Html.folded(grid.title(), isShort(grid), Html.table(grid)));
    }
    sections.add(new Section("Contrasts", contrasts.toString()));
    findings.extras().stream()
        .filter(Page::isHeadline)
        .forEach(grid -> sections.add(new Section(grid.title(), Html.table(grid))));
    sections.add(new Section("Crosstabs", crosstabs(crosstabs, numbers)));
    String intervals =
        listsEveryFigure(crosstabs.answers)
            ? folded(List.of(crosstabs.groups()), ": table")
            : Html.note("The workbook has the interval of every answer in every group.");
    sections.add(new Section("Groups, ranked", pictures.groups() + intervals));
    return sections;
  }

  /** Folds each question's tables under its title, below the notes that they all share. */
  private static String crosstabs(Crosstabs crosstabs, Map<String, Integer> numbers) {
    if (crosstabs.answers.breakdowns.isEmpty()) {
      return "";
    }
    Grid across = crosstabs.across();
    Map<String, Grid> parts = across.byQuestion();
    Map<String, String> down = new HashMap<>();
    for (Grid grid : crosstabs.down()) {
      grid.questions()
          .keySet()
          .forEach(name -> down.merge(name, folded(List.of(grid), ""), String::concat));
    }
    StringBuilder html = new StringBuilder(across.isEmpty() ? "" : Html.notes(across));
    for (Question question : crosstabs.answers.questions) {
      Grid part = parts.get(question.name());
      String tables =
          Html.anchored(
              "x" + numbers.get(question.name()),
              (part == null ? "" : Html.table(part)) + down.getOrDefault(question.name(), ""));
      html.append(part == null ? tables : Html.folded(question.title(), isShort(across), tables));
    }
    return "<div class='crosstabs'>" + html + "</div>\n";
  }

  private String details(Answers answers) {
    List<Grid> details = new ArrayList<>(List.of(findings.means(false, true)));
    if (listsEveryFigure(answers)) {
      details.add(findings.means(true, true));
    }
    findings.extras().stream().filter(grid -> !isHeadline(grid)).forEach(details::add);
    details.addAll(findings.models());
    return folded(details, "");
  }

  /** A line for each figure of a whole questionnaire would be most of the page's weight. */
  private static boolean listsEveryFigure(Answers answers) {
    long groups = answers.breakdowns.stream().mapToLong(each -> each.groups().size()).sum();
    long lines = answers.questions.stream().mapToLong(each -> each.answers().size()).sum();
    return answers.questions.size() <= FEW_QUESTIONS || groups * lines <= MOST_FIGURES_LISTED;
  }

  private static boolean isHeadline(Grid grid) {
    return isShort(grid) && !grid.key().equals(EstimateTables.REPLICATES);
  }

  private static List<Section> weighting(WeightingTables tables) {
    WeightingPictures pictures = new WeightingPictures(tables.fitted());
    Grid holdouts = tables.holdouts();
    String explained = holdouts.isEmpty() ? "" : Html.element("p", holdouts.notes().remove(0));
    return List.of(
        new Section(
            "How wrong the estimates may be",
            explained + pictures.holdouts() + folded(List.of(holdouts), ": table")),
        new Section("Weights", tiles(tables.weights()) + pictures.weights()),
        new Section(
            "The sample beside the population",
            pictures.distributions() + folded(List.of(tables.distributions()), ": table")),
        new Section("Balance", pictures.balance()),
        new Section("Overlap", pictures.overlap()));
  }

  private static String tiles(Grid grid) {
    StringJoiner html = new StringJoiner("</li><li>", "<ul class='tiles'><li>", "</li></ul>\n");
    for (Grid.Line line : grid.lines()) {
      html.add(Html.element("b", line.cells().get(1).text()) + Html.escape(line.label()));
    }
    return grid.isEmpty() ? "" : html + Html.note(grid.notes().get(0));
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
