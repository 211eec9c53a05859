package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.nonprobj.internal.report.Answers.Answer;
import org.nonprobj.internal.report.Answers.Breakdown;
import org.nonprobj.internal.report.Answers.Figure;
import org.nonprobj.internal.report.Answers.Question;
import org.nonprobj.internal.report.Chart.Axis;

/** The report's pictures of the estimates, overall and by group. */
record Pictures(Answers answers) {
  private static final int MOST_PICTURES = 60;
  private static final int MOST_ROWS = 60;
  private static final int MOST_ROWS_OPEN = 200;

  private record Row(String label, Figure figure, Scale scale) {}

  /** Draws each question; those that are a single share go together. */
  String estimates() {
    List<String> figures = new ArrayList<>();
    List<Row> shares = new ArrayList<>();
    for (Question question : answers.questions) {
      Scale scale = Scale.of(question, List.of(Answers.TOTAL));
      List<Row> rows =
          question.answers().stream()
              .map(a -> new Row(a.label(), a.in(Answers.TOTAL), scale))
              .toList();
      if (question.share() && rows.size() == 1) {
        shares.add(new Row(question.title(), rows.get(0).figure, scale));
      } else {
        figures.add(chart(rows).figure(question.title(), ""));
      }
    }
    if (!shares.isEmpty()) {
      figures.add(0, chart(shares).figure("Shares", ""));
    }
    return figures.isEmpty() ? "" : legend("unweighted") + Html.gallery(figures);
  }

  /** Ranks the groups of each breakdown on each answer, the longest breakdown first. */
  String groups() {
    StringBuilder html = new StringBuilder();
    int each = answers.questions.stream().mapToInt(q -> q.estimated().size()).sum();
    int room = Math.max(1, MOST_PICTURES / Math.max(1, answers.breakdowns.size()));
    for (Breakdown breakdown :
        answers.breakdowns.stream()
            .sorted(Comparator.comparingInt(b -> -b.groups().size()))
            .toList()) {
      List<String> figures =
          answers.questions.stream()
              .flatMap(q -> q.estimated().stream().map(answer -> Map.entry(q, answer)))
              .limit(room)
              .map(pair -> ranking(pair.getKey(), pair.getValue(), breakdown))
              .toList();
      html.append(
          Html.folded(
              "By " + breakdown.title(),
              html.isEmpty() && each * breakdown.groups().size() <= MOST_ROWS_OPEN,
              legend("direct: the group's own rows, unweighted")
                  + Html.note(
                      "The dashed line is the whole population."
                          + (each > room ? " The table has more than these " + room + "." : ""))
                  + Html.gallery(figures)));
    }
    return html.toString();
  }

  private String ranking(Question question, Answer answer, Breakdown breakdown) {
    Scale scale = Scale.of(question, breakdown.groups());
    List<Row> rows =
        breakdown.groups().stream()
            .map(group -> new Row(group.level(), answer.in(group), scale))
            .filter(row -> !Double.isNaN(row.figure.value()))
            .sorted(Comparator.comparingDouble(row -> -row.figure.value()))
            .toList();
    String note = "";
    if (rows.size() < breakdown.groups().size()) {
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

  private String legend(String direct) {
    String sampling =
        answers.hasIntervals() ? Answers.level(answers.alpha()) + " interval: sampling error" : "";
    String total = answers.hasTotalError() ? "total error" : "";
    return Html.legend("main", "estimate", "plain", direct, "interval", sampling, "total", total);
  }

  private static Chart chart(List<Row> rows) {
    DoubleStream.Builder values = DoubleStream.builder();
    for (Row row : rows) {
      values.add(row.figure.value()).add(row.figure.direct());
      Stream.of(row.figure.sampling(), row.figure.total())
          .forEach(ends -> values.add(ends.lower()).add(ends.upper()));
    }
    Chart chart =
        new Chart(
            rows.get(0).scale.share() ? Axis.PERCENT : Axis.PLAIN, rows.size(), values.build());
    for (int k = 0; k < rows.size(); k++) {
      Figure figure = rows.get(k).figure;
      chart.label(rows.get(k).label, rows.get(k).scale.cell(figure.value()).text());
      chart.segment(k, 0, figure.total().lower(), figure.total().upper(), "total");
      chart.segment(k, 0, figure.sampling().lower(), figure.sampling().upper(), "interval");
      chart.dot(k, figure.direct(), "plain");
      chart.dot(k, figure.value(), "main");
    }
    return chart;
  }
}
