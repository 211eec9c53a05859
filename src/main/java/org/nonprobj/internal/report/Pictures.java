package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.nonprobj.Contrast;
import org.nonprobj.internal.report.Answers.Answer;
import org.nonprobj.internal.report.Answers.Breakdown;
import org.nonprobj.internal.report.Answers.Figure;
import org.nonprobj.internal.report.Answers.Question;
import org.nonprobj.internal.report.Chart.Axis;

/** The report's pictures of the estimates, overall and by group. */
record Pictures(Answers answers) {
  /** The id of the picture of the questions that are a single share. */
  static final String SHARES = "shares";

  private static final int MOST_PICTURES = 60;
  private static final int MOST_ROWS = 60;
  private static final int MOST_ROWS_OPEN = 200;

  private record Plotted(String label, Figure figure, Scale scale) {}

  /** Draws each question; those that are a single share go together. */
  String estimates(Function<Question, String> ids) {
    List<String> figures = new ArrayList<>();
    List<Plotted> shares = new ArrayList<>();
    for (Question question : answers.questions) {
      StringBuilder html = new StringBuilder();
      for (List<Answer> some : question.byUnit()) {
        Scale scale = Scale.of(some, List.of(Answers.TOTAL));
        List<Plotted> rows =
            some.stream().map(a -> new Plotted(a.shown(), a.in(Answers.TOTAL), scale)).toList();
        if (isOneShare(question)) {
          shares.add(new Plotted(question.title(), rows.get(0).figure, scale));
        } else {
          html.append(figure(rows, html.isEmpty() ? question.title() : ""));
        }
      }
      if (!html.isEmpty()) {
        html.append(question.base().isEmpty() ? "" : Html.note(question.base()));
        figures.add(Html.anchored(ids.apply(question), html.toString()));
      }
    }
    if (!shares.isEmpty()) {
      figures.add(0, Html.anchored(SHARES, figure(shares, "Shares")));
    }
    return figures.isEmpty() ? "" : legend("unweighted") + Html.gallery(figures);
  }

  static boolean isOneShare(Question question) {
    return question.isOneFigure() && question.answers().get(0).share();
  }

  private String figure(List<Plotted> rows, String title) {
    if (rows.stream().allMatch(row -> row.figure.hidden())) {
      return "<figure>" + Html.element("figcaption", title) + Html.note(tooFew()) + "</figure>";
    }
    return chart(rows).figure(title, "");
  }

  private String tooFew() {
    return "Figures of fewer than " + answers.options.leastBase() + " respondents are hidden.";
  }

  /** Draws the contrasts that are in percentage points, beside a line at zero. */
  String contrasts(List<NamedContrast> all) {
    List<Contrast> drawn =
        all.stream()
            .filter(each -> each.inPoints() && !each.hidden(answers.options))
            .map(NamedContrast::contrast)
            .limit(MOST_ROWS)
            .toList();
    if (drawn.isEmpty()) {
      return "";
    }
    DoubleStream.Builder values = DoubleStream.builder().add(0);
    drawn.forEach(c -> values.add(c.estimate()).add(c.lowerBound()).add(c.upperBound()));
    Chart chart = new Chart(Axis.PLAIN, drawn.size(), values.build().map(value -> 100 * value));
    chart.rule(0, "zero");
    for (int k = 0; k < drawn.size(); k++) {
      Contrast c = drawn.get(k);
      String points = Rounding.to(100 * c.estimate(), 100 * c.se());
      chart.label(c.name(), (c.estimate() > 0 ? "+" : "") + points);
      chart.segment(k, 0, 100 * c.lowerBound(), 100 * c.upperBound(), "interval");
      chart.dot(k, 100 * c.estimate(), "main");
    }
    String title =
        drawn.size() < MOST_ROWS
            ? "Contrasts of shares"
            : "The first " + MOST_ROWS + " contrasts of shares";
    return Html.legend("main", "estimate", "interval", sampling())
        + chart.figure(title, "percentage points");
  }

  /** Ranks the groups of each breakdown on each answer, the longest breakdown first. */
  String groups() {
    StringBuilder html = new StringBuilder();
    int each = answers.questions.stream().mapToInt(q -> q.estimated().size()).sum();
    int room = Math.max(1, MOST_PICTURES / Math.max(1, answers.breakdowns.size()));
    String more =
        each > room
            ? " These are the first " + room + " answers; the crosstabs have them all."
            : "";
    String key =
        legend("direct: the group's own rows, unweighted")
            + Html.note("The dashed line is the whole population." + more);
    List<Breakdown> breakdowns = new ArrayList<>(answers.breakdowns);
    breakdowns.sort(Comparator.comparingInt(breakdown -> -breakdown.groups().size()));
    for (Breakdown breakdown : breakdowns) {
      List<String> figures = new ArrayList<>();
      for (Question question : answers.questions) {
        Stream<Answer> drawn = question.estimated().stream().limit(room - figures.size());
        drawn.forEach(answer -> figures.add(ranking(question, answer, breakdown)));
      }
      boolean open = html.isEmpty() && each * breakdown.groups().size() <= MOST_ROWS_OPEN;
      html.append(Html.folded("By " + breakdown.title(), open, key + Html.gallery(figures)));
    }
    return html.toString();
  }

  private String ranking(Question question, Answer answer, Breakdown breakdown) {
    Scale scale = Scale.each(question, breakdown.groups()).apply(answer);
    List<Plotted> rows =
        breakdown.groups().stream()
            .map(group -> new Plotted(group.level(), answer.in(group), scale))
            .filter(row -> !Double.isNaN(row.figure.value()))
            .sorted(Comparator.comparingDouble(row -> -row.figure.value()))
            .toList();
    String note = "";
    long hidden = breakdown.groups().stream().filter(group -> answer.in(group).hidden()).count();
    if (hidden > 0) {
      note += " " + tooFew();
    }
    if (rows.size() + hidden < breakdown.groups().size()) {
      note += " Groups without an estimate are left out.";
    }
    if (rows.size() > MOST_ROWS) {
      int end = MOST_ROWS / 2;
      note += " These are the highest and lowest " + end + " of " + rows.size() + ".";
      rows =
          Stream.concat(rows.stream().limit(end), rows.stream().skip(rows.size() - end)).toList();
    }
    if (rows.isEmpty()) {
      return "";
    }
    Chart chart = chart(rows);
    chart.rule(answer.in(Answers.TOTAL).value(), "bound");
    return chart.figure(question.naming(answer), note.strip());
  }

  private String sampling() {
    return answers.hasIntervals()
        ? Answers.level(answers.alpha()) + " interval: sampling error"
        : "";
  }

  private String legend(String direct) {
    String total = answers.hasTotalError() ? "total error" : "";
    return Html.legend("main", "estimate", "plain", direct, "interval", sampling(), "total", total);
  }

  private static Chart chart(List<Plotted> rows) {
    DoubleStream.Builder values = DoubleStream.builder();
    for (Plotted row : rows) {
      values.add(row.figure.value()).add(row.figure.direct());
      Stream.of(row.figure.sampling(), row.figure.total())
          .forEach(ends -> values.add(ends.lower()).add(ends.upper()));
    }
    Axis axis = rows.get(0).scale.share() ? Axis.PERCENT : Axis.PLAIN;
    Chart chart = new Chart(axis, rows.size(), values.build());
    for (int k = 0; k < rows.size(); k++) {
      Figure figure = rows.get(k).figure;
      chart.label(rows.get(k).label, rows.get(k).scale.cell(figure).text());
      chart.segment(k, 0, figure.total().lower(), figure.total().upper(), "total");
      chart.segment(k, 0, figure.sampling().lower(), figure.sampling().upper(), "interval");
      chart.dot(k, figure.direct(), "plain");
      chart.dot(k, figure.value(), "main");
    }
    return chart;
  }
}
