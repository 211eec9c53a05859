package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nonprobj.NonprobResult;
import org.nonprobj.cli.Answers.Answer;
import org.nonprobj.cli.Answers.Breakdown;
import org.nonprobj.cli.Answers.Figure;
import org.nonprobj.cli.Answers.Group;
import org.nonprobj.cli.Answers.Question;
import org.nonprobj.cli.Exhibit.Cell;
import org.nonprobj.cli.Exhibit.Column;
import org.nonprobj.cli.Exhibit.Kind;
import org.nonprobj.cli.Exhibit.Line;

/** A pollster's tables: toplines, and each question by each breakdown. */
final class Crosstabs {
  /** A breakdown with more groups goes down the side. */
  static final int MOST_ACROSS = 12;

  private static final String SMALL = "*";

  private final Answers answers;

  /** A line under a question's answers, from their figures in one group. */
  private record Footing(String label, Function<List<Figure>, Cell> cell) {}

  private Crosstabs(Answers answers) {
    this.answers = answers;
  }

  /** Tabulates a result; {@code titles} gives a variable's label, or an empty text without one. */
  static Crosstabs of(NonprobResult result, UnaryOperator<String> titles) {
    return new Crosstabs(new Answers(result, titles));
  }

  Answers answers() {
    return answers;
  }

  /** Returns the toplines and crosstabs for the terminal; nothing without a target. */
  String text() {
    return Stream.of(toplines().stream(), across().stream(), down().stream())
        .flatMap(exhibits -> exhibits)
        .map(ExhibitText::of)
        .collect(Collectors.joining("\n"));
  }

  /** Returns each answer in the whole population, with its intervals. */
  Optional<Exhibit> toplines() {
    List<Line> lines = new ArrayList<>();
    for (Question question : answers.questions()) {
      Scale scale = Scale.of(answers, question, List.of(Answers.TOTAL));
      lines.addAll(lines(question, a -> intervals(answers.figure(a, Answers.TOTAL), scale)));
    }
    return withIntervals("Toplines", lines);
  }

  /** Returns each answer in each group, with its intervals. */
  Optional<Exhibit> groups() {
    List<Line> lines = new ArrayList<>();
    for (Question question : answers.questions()) {
      for (Breakdown breakdown : answers.breakdowns()) {
        Scale scale = Scale.of(answers, question, breakdown.groups());
        for (Answer answer : question.answers()) {
          lines.add(Line.heading(question.naming(answer) + breakdown.suffix()));
          for (Group group : breakdown.groups()) {
            lines.add(
                new Line(
                    Kind.VALUES, group.label(), intervals(answers.figure(answer, group), scale)));
          }
        }
      }
    }
    return withIntervals("Intervals by group", lines);
  }

  /** Returns a question's heading and answers, or one line if it has no levels. */
  private static List<Line> lines(Question question, Function<Answer, List<Cell>> cells) {
    if (question.answers().size() == 1) {
      String label = question.title() + (question.share() ? "" : " (mean)");
      return List.of(new Line(Kind.QUESTION, label, cells.apply(question.answers().get(0))));
    }
    return Stream.concat(
            Stream.of(Line.heading(question.title())),
            question.answers().stream().map(a -> new Line(Kind.VALUES, a.label(), cells.apply(a))))
        .toList();
  }

  private List<Cell> intervals(Figure figure, Scale scale) {
    List<Cell> cells =
        new ArrayList<>(List.of(scale.cell(figure.direct()), flagged(figure, scale, "")));
    if (answers.hasIntervals()) {
      cells.addAll(scale.cells(figure.sampling()));
    }
    if (answers.hasTotalError()) {
      cells.addAll(scale.cells(figure.total()));
    }
    cells.add(Cell.number((double) figure.base().rows(), 0));
    cells.add(Cell.number(figure.base().effectiveSize(), 0));
    return cells;
  }

  private Optional<Exhibit> withIntervals(String title, List<Line> lines) {
    List<Column> columns =
        new ArrayList<>(List.of(new Column("", "Unweighted"), new Column("", "Estimate")));
    List<String> notes = new ArrayList<>();
    if (answers.hasIntervals()) {
      columns.addAll(List.of(new Column("Sampling", "from"), new Column("Sampling", "to")));
      notes.add(
          answers.hasTotalError()
              ? "Both are "
                  + answers.level()
                  + " intervals. Total error adds the bias that adjustment may leave, assuming that"
                  + " the questions are about as biased as the held-out variables."
              : "The "
                  + answers.level()
                  + " intervals count sampling error alone. --total-error adds the bias that"
                  + " adjustment may leave.");
    }
    if (answers.hasTotalError()) {
      columns.addAll(List.of(new Column("Total error", "from"), new Column("Total error", "to")));
    }
    columns.addAll(List.of(new Column("Base", "rows"), new Column("Base", "effective")));
    if (answers.hasCaseWeights()) {
      notes.add(Answers.CASE_WEIGHTED);
    }
    notes.addAll(smallNote(lines));
    return lines.isEmpty()
        ? Optional.empty()
        : Optional.of(new Exhibit(title, columns, lines, notes));
  }

  /** Returns the questions by the total and every breakdown that fits across the top. */
  Optional<Exhibit> across() {
    List<Breakdown> banner =
        answers.breakdowns().stream().filter(b -> b.groups().size() <= MOST_ACROSS).toList();
    if (banner.isEmpty()) {
      return Optional.empty();
    }
    List<Group> groups = new ArrayList<>(List.of(Answers.TOTAL));
    List<Column> columns = new ArrayList<>(List.of(new Column("", Answers.TOTAL.label())));
    for (Breakdown breakdown : banner) {
      for (Group group : breakdown.groups()) {
        String letter = answers.hasIntervals() ? " (" + letter(breakdown, group) + ")" : "";
        groups.add(group);
        columns.add(new Column(breakdown.title(), group.label() + letter));
      }
    }
    Differences differences = new Differences(answers);
    List<Line> lines = new ArrayList<>();
    for (Question question : answers.questions()) {
      Scale scale = Scale.of(answers, question, groups);
      lines.addAll(lines(question, answer -> lettered(answer, banner, scale, differences)));
      for (Footing footing : footings(scale)) {
        List<Cell> cells =
            groups.stream()
                .map(group -> footing.cell().apply(answers.figures(question, group)))
                .toList();
        lines.add(new Line(Kind.BASE, footing.label(), cells));
      }
    }
    String key = "A letter marks a figure above that column of the same breakdown";
    return Optional.of(new Exhibit("Crosstabs", columns, lines, notes(key, differences, lines)));
  }

  private List<Cell> lettered(
      Answer answer, List<Breakdown> banner, Scale scale, Differences differences) {
    List<Cell> cells = new ArrayList<>();
    cells.add(flagged(answers.figure(answer, Answers.TOTAL), scale, ""));
    for (Breakdown breakdown : banner) {
      for (Group group : breakdown.groups()) {
        Figure figure = answers.figure(answer, group);
        String letters =
            breakdown.groups().stream()
                .filter(g -> differences.above(figure, answers.figure(answer, g), scale.share()))
                .map(g -> letter(breakdown, g))
                .collect(Collectors.joining());
        cells.add(flagged(figure, scale, letters));
      }
    }
    return cells;
  }

  private static String letter(Breakdown breakdown, Group group) {
    return Character.toString('A' + breakdown.groups().indexOf(group));
  }

  /** Returns a table for each question and each breakdown that is too long to go across. */
  List<Exhibit> down() {
    return answers.breakdowns().stream()
        .filter(breakdown -> breakdown.groups().size() > MOST_ACROSS)
        .flatMap(breakdown -> answers.questions().stream().map(q -> down(q, breakdown)))
        .toList();
  }

  private Exhibit down(Question question, Breakdown breakdown) {
    Scale scale = Scale.of(answers, question, breakdown.groups());
    List<Footing> footings = footings(scale);
    List<Column> columns =
        Stream.concat(
                question.answers().stream().map(Answer::label),
                footings.stream().map(Footing::label))
            .map(heading -> new Column("", heading))
            .toList();
    Differences differences = new Differences(answers);
    List<Figure> totals = answers.figures(question, Answers.TOTAL);
    List<Line> lines = new ArrayList<>();
    for (Group group :
        Stream.concat(Stream.of(Answers.TOTAL), breakdown.groups().stream()).toList()) {
      List<Figure> figures = answers.figures(question, group);
      List<Cell> cells = new ArrayList<>();
      for (int k = 0; k < figures.size(); k++) {
        boolean above = differences.above(figures.get(k), totals.get(k), scale.share());
        boolean below = differences.above(totals.get(k), figures.get(k), scale.share());
        cells.add(flagged(figures.get(k), scale, above ? "+" : below ? "-" : ""));
      }
      footings.forEach(footing -> cells.add(footing.cell().apply(figures)));
      lines.add(new Line(Kind.VALUES, group.label(), cells));
    }
    String key = "A plus or minus marks a figure above or below the total";
    return new Exhibit(
        question.title() + breakdown.suffix(), columns, lines, notes(key, differences, lines));
  }

  private static Cell flagged(Figure figure, Scale scale, String marks) {
    return scale
        .cell(figure.value())
        .marked(figure.small() && !Double.isNaN(figure.value()) ? SMALL : marks);
  }

  private List<Footing> footings(Scale scale) {
    List<Footing> footings = new ArrayList<>();
    footings.add(
        new Footing("Unweighted base", all -> Cell.number((double) all.get(0).base().rows(), 0)));
    footings.add(
        new Footing("Effective base", all -> Cell.number(all.get(0).base().effectiveSize(), 0)));
    if (answers.hasIntervals()) {
      footings.add(new Footing("Margin of error", all -> scale.margin(all, Figure::sampling)));
    }
    if (answers.hasTotalError()) {
      footings.add(new Footing("With total error", all -> scale.margin(all, Figure::total)));
    }
    return footings;
  }

  private List<String> notes(String key, Differences differences, List<Line> lines) {
    List<String> notes = new ArrayList<>();
    if (answers.hasIntervals()) {
      notes.add(
          key
              + ", in a two-sided test at the "
              + Grid.brief(100 * answers.alpha())
              + "% level on sampling error alone, with no correction for multiple comparisons.");
      notes.add(
          "The margin of error is the furthest that the "
              + answers.level()
              + " interval of any answer to the question reaches.");
    }
    if (answers.hasIntervals() && differences.incomplete()) {
      notes.add(
          "Some figures are not tested and have no marks, because this fit does not keep their"
              + " covariances. Ask for fewer targets or groups at a time.");
    }
    notes.addAll(smallNote(lines));
    return notes;
  }

  private static List<String> smallNote(List<Line> lines) {
    return lines.stream().flatMap(l -> l.cells().stream()).anyMatch(c -> c.marks().equals(SMALL))
        ? List.of(
            SMALL
                + " A small base, effectively under "
                + Answers.SMALL_BASE
                + " rows. It is not tested.")
        : List.of();
  }
}
