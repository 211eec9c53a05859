package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.problem.Groups;
import org.nonprobj.internal.questions.QuestionLayout.Role;
import org.nonprobj.internal.report.Answers.Answer;
import org.nonprobj.internal.report.Answers.Breakdown;
import org.nonprobj.internal.report.Answers.Figure;
import org.nonprobj.internal.report.Answers.Question;
import org.nonprobj.internal.report.Chart.Axis;
import org.nonprobj.internal.table.Levels;

/** Draws each question over the waves that were weighted one by one. */
record Trends(Answers answers) {
  private static final String OF_TIME =
      "(?i).*(wave|welle|vague|fala|round|week|month|quarter|year|date|time|period).*";
  private static final int MOST_LINES = 6;
  private static final int MOST_WAVES = 200;
  private static final int MOST_LABELS = 6;

  /** Returns nothing unless the groups are a breakdown too, and look like times. */
  String html() {
    Groups groups = answers.fitted.solution().problem().groups();
    Breakdown waves =
        answers.breakdowns.stream()
            .filter(
                each -> groups != null && each.groups().get(0).breakdown().equals(groups.name()))
            .findFirst()
            .orElse(null);
    if (groups == null || waves == null || waves.groups().size() < 2 || !areTimes(groups)) {
      return "";
    }
    List<Row.Domain> all = inOrder(waves.groups(), groups);
    List<Row.Domain> drawn = all.subList(Math.max(0, all.size() - MOST_WAVES), all.size());
    List<String> figures = new ArrayList<>();
    for (Question question : answers.questions) {
      question.byUnit().forEach(lines -> figures.add(figure(question, lines, drawn)));
    }
    String note =
        "Each group of %s is weighted by itself.".formatted(waves.title())
            + (drawn.size() < all.size() ? " These are the last " + MOST_WAVES + "." : "")
            + (answers.hasIntervals()
                ? " Bars are %s intervals of sampling error. The crosstabs test the differences."
                    .formatted(Answers.level(answers.alpha()))
                : "");
    return Html.note(note) + Html.gallery(figures);
  }

  private static boolean areTimes(Groups groups) {
    return groups.name().matches(OF_TIME)
        || ordering(groups.all().stream().map(Groups.Group::label).toList()) != null;
  }

  /** Returns the order of labels such as "Wave 10" or "2024-03", or null for any others. */
  private static @Nullable Comparator<String> ordering(List<String> labels) {
    if (labels.stream().allMatch(label -> label.matches("\\d{4}\\D\\D?\\d\\d?(\\D\\d\\d)?"))
        || (labels.stream().allMatch(label -> label.matches("\\D*\\d{1,9}\\D*"))
            && labels.stream().map(label -> label.replaceAll("\\d", "")).distinct().count() == 1)) {
      Function<String, int[]> numbers =
          label ->
              Stream.of(label.split("\\D+"))
                  .filter(n -> !n.isEmpty())
                  .mapToInt(Integer::parseInt)
                  .toArray();
      return Comparator.comparing(numbers, Arrays::compare);
    }
    return null;
  }

  // Text is sorted by the alphabet, which puts April first. The rows' order is the better guess.
  private static List<Row.Domain> inOrder(List<Row.Domain> waves, Groups groups) {
    List<String> labels = waves.stream().map(Row.Domain::level).toList();
    Comparator<String> order = ordering(labels);
    if (order == null && Levels.sorted(labels).equals(labels)) {
      Map<String, Integer> firstRows = new HashMap<>();
      groups.all().forEach(group -> firstRows.put(group.label(), group.rows()[0]));
      order = Comparator.comparing(label -> firstRows.getOrDefault(label, Integer.MAX_VALUE));
    }
    return order == null
        ? waves
        : waves.stream().sorted(Comparator.comparing(Row.Domain::level, order)).toList();
  }

  private String figure(Question question, List<Answer> all, List<Row.Domain> waves) {
    // Nets come first, and then the commonest answers.
    Set<Answer> kept = Collections.newSetFromMap(new IdentityHashMap<>());
    all.stream()
        .sorted(
            Comparator.comparing((Answer a) -> a.role() != Role.NET)
                .thenComparingDouble(a -> -a.in(Answers.TOTAL).value()))
        .limit(MOST_LINES)
        .forEach(kept::add);
    List<Answer> lines = all.stream().filter(kept::contains).toList();
    DoubleStream values =
        lines.stream()
            .flatMap(line -> waves.stream().map(line::in))
            .flatMapToDouble(
                f -> DoubleStream.of(f.value(), f.sampling().lower(), f.sampling().upper()));
    Chart axis = new Chart(lines.get(0).share() ? Axis.PERCENT : Axis.PLAIN, 1, values);
    StringBuilder svg = new StringBuilder();
    for (double tick : axis.ticks()) {
      double y = 100 - axis.x(tick);
      svg.append(Chart.line("grid", 0, y, 100, y));
      svg.append(
          Chart.text(
              "<text x='-8' y='%.2f%%' dy='4' text-anchor='end'>%s</text>", y, axis.written(tick)));
    }
    int every = (waves.size() + MOST_LABELS - 1) / MOST_LABELS;
    StringBuilder labels = new StringBuilder();
    for (int k = 0; k < waves.size(); k += every) {
      labels.append(
          Chart.text(
              "<span style='left:%.2f%%;width:%.2f%%'>%s</span>",
              across(k, waves), 100.0 * every / waves.size(), Html.escape(waves.get(k).level())));
    }
    List<String> legend = new ArrayList<>();
    Scale scale = Scale.of(all, waves);
    for (Answer line : lines) {
      String style = "t" + legend.size() / 2;
      // A little apart, so that the bars of two lines do not hide each other.
      double shift =
          (legend.size() / 2.0 - (lines.size() - 1) / 2.0) * Math.min(0.7, 8.0 / waves.size());
      svg.append("<g class='" + style + "'>" + shapes(line, waves, axis, scale, shift) + "</g>");
      legend.addAll(List.of(style, line.shown()));
    }
    String title = lines.size() == 1 ? question.naming(lines.get(0)) : question.title();
    return Chart.text(
        "<figure class='trend'><figcaption>%s</figcaption>%s<div class='plot'><svg role='img'"
            + " aria-label='%s'>%s</svg></div><div class='waves'>%s</div>%s</figure>\n",
        Html.escape(title),
        lines.size() == 1 ? "" : Html.legend(legend.toArray(String[]::new)),
        Html.escape(title),
        svg,
        labels,
        lines.size() < all.size() ? Html.note("The crosstabs have the other answers.") : "");
  }

  /** A wave without a figure, or with a hidden one, breaks the line. */
  private static String shapes(
      Answer line, List<Row.Domain> waves, Chart axis, Scale scale, double shift) {
    StringBuilder svg = new StringBuilder();
    DoubleUnaryOperator up = value -> 100 - axis.x(value);
    for (int k = 0; k < waves.size(); k++) {
      Figure figure = line.in(waves.get(k));
      double x = across(k, waves) + shift;
      double y = up.applyAsDouble(figure.value());
      double before = k == 0 ? Double.NaN : line.in(waves.get(k - 1)).value();
      svg.append(
          Chart.line("course", across(k - 1, waves) + shift, up.applyAsDouble(before), x, y));
      svg.append(
          Chart.line(
              "bar",
              x,
              up.applyAsDouble(figure.sampling().lower()),
              x,
              up.applyAsDouble(figure.sampling().upper())));
      if (!Double.isNaN(y)) {
        String title =
            Html.element("title", waves.get(k).level() + ": " + scale.cell(figure).text());
        svg.append(Chart.text("<circle cx='%.2f%%' cy='%.2f%%' r='3.5'>%s</circle>", x, y, title));
      }
    }
    return svg.toString();
  }

  private static double across(int wave, List<Row.Domain> waves) {
    return 100 * (wave + 0.5) / waves.size();
  }
}
