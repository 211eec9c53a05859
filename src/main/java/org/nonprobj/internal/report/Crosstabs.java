package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.questions.QuestionLayout;
import org.nonprobj.internal.report.Answers.Answer;
import org.nonprobj.internal.report.Answers.Breakdown;
import org.nonprobj.internal.report.Answers.Figure;
import org.nonprobj.internal.report.Answers.Question;
import org.nonprobj.internal.report.Grid.Kind;

/** A pollster's tables: toplines, and each question by each breakdown. */
public final class Crosstabs {
  private static final int LONGEST_LABEL = 56;

  final Answers answers;
  private final Function<Message, String> spelling;
  private final IdentityHashMap<Answer, Marks> marks = new IdentityHashMap<>();
  private final Lazy<Grid> toplines = new Lazy<>();
  private final Lazy<List<Grid>> grids = new Lazy<>();
  private final Lazy<Grid> groups = new Lazy<>();
  private final Lazy<Grid> across = new Lazy<>();
  private final Lazy<List<Grid>> down = new Lazy<>();

  /** A line under a question's answers, from their figures in one group. */
  private record Footing(String label, Function<List<Figure>, Cell> cell) {}

  /** A count of those who answered, with its name over a column and beside a line. */
  private enum Base {
    UNWEIGHTED("rows", "Unweighted base"),
    WEIGHTED("weighted", "Weighted base"),
    EFFECTIVE("effective", "Effective base");

    final String heading;
    final String label;

    Base(String heading, String label) {
      this.heading = heading;
      this.label = label;
    }

    Cell cell(Figure figure) {
      Row.Support support = figure.row().support();
      double count =
          switch (this) {
            case UNWEIGHTED -> support.answers();
            case WEIGHTED -> support.weighted();
            case EFFECTIVE -> support.effective();
          };
      return Cell.number(count, 0);
    }
  }

  Crosstabs(Answers answers, Function<Message, String> spelling) {
    this.answers = answers;
    this.spelling = spelling;
    for (Question question : answers.questions) {
      for (Answer answer : question.answers()) {
        marks.put(answer, new Marks(answers, answer));
      }
    }
  }

  /** Returns the toplines and the crosstabs, as the terminal shows them. */
  public List<Grid> all() {
    return Stream.of(List.of(toplines()), grids(), List.of(across()), down())
        .flatMap(List::stream)
        .toList();
  }

  /** Returns a record for each answer in the whole population and in each group, hidden or not. */
  public Grid cells() {
    Grid grid =
        Grid.records(
            "cells",
            "Cells",
            "question title answer breakdown group estimate SE lower_bound upper_bound total_lower"
                + " total_upper unweighted base effective_base marks hidden weighted_base");
    List<Row.Domain> all = withTotal(answers.breakdowns);
    for (Question question : answers.questions) {
      for (Answer answer : question.answers()) {
        for (Row.Domain group : all) {
          Figure figure = answer.in(group).unhidden();
          Row.Support base = figure.row().support();
          grid.add(
              List.of(question.name(), question.title(), answer.label(), group.breakdown()),
              List.of(group.level(), figure.value(), figure.se()),
              List.of(figure.sampling().lower(), figure.sampling().upper()),
              List.of(figure.total().lower(), figure.total().upper()),
              List.of(figure.direct(), base.answers(), base.effective(), marks(answer, group)),
              List.of(answer.in(group).hidden(), base.weighted()));
        }
      }
    }
    return grid;
  }

  /** Returns each answer in the whole population, with its intervals. */
  Grid toplines() {
    return toplines.get(this::makeToplines);
  }

  private Grid makeToplines() {
    Grid grid = withIntervals("Toplines");
    for (Question question : answers.questions) {
      Function<Answer, Scale> scales = Scale.each(question, List.of(Answers.TOTAL));
      addLines(grid, question, a -> intervals(a.in(Answers.TOTAL), scales.apply(a)));
    }
    return withBaseNotes(grid);
  }

  /** Returns a table for each grid, with its items down the side and their answers across. */
  List<Grid> grids() {
    return grids.get(this::makeGrids);
  }

  private List<Grid> makeGrids() {
    Map<QuestionLayout.Grid, List<Question>> items = new LinkedHashMap<>();
    for (Question question : answers.questions) {
      if (question.layout() != null && question.layout().grid() != null) {
        items.computeIfAbsent(question.layout().grid(), g -> new ArrayList<>()).add(question);
      }
    }
    return items.entrySet().stream().map(each -> grid(each.getKey(), each.getValue())).toList();
  }

  private Grid grid(QuestionLayout.Grid whole, List<Question> items) {
    List<Row.Domain> total = List.of(Answers.TOTAL);
    List<Answer> all = items.stream().flatMap(item -> item.answers().stream()).toList();
    Function<Answer, Scale> scales = Scale.each(new Question("", "", all, null), total);
    // The toplines have the rest, for which there is no room beside the answers.
    List<Footing> footings = footings(scales.apply(all.get(0))).subList(0, 2);
    Grid grid = withAnswersAcross(whole.title(), items.get(0), footings);
    grid.notes().add(Answers.BASE + whole.base() + ".");
    for (Question item : items) {
      grid.begin(item.name());
      addAcross(
          grid,
          Objects.requireNonNull(item.layout()).title(),
          item,
          Answers.TOTAL,
          scales,
          footings);
    }
    return withBaseNotes(grid);
  }

  private static Grid withAnswersAcross(String title, Question question, List<Footing> footings) {
    Grid grid = Grid.labelled(title);
    question.answers().forEach(answer -> grid.columns("", answer.shown()));
    footings.forEach(footing -> grid.columns("", footing.label));
    return grid;
  }

  private void addAcross(
      Grid grid,
      String label,
      Question question,
      Row.Domain group,
      Function<Answer, Scale> scales,
      List<Footing> footings) {
    List<Figure> figures = question.in(group);
    grid.add(
        label,
        question.answers().stream().map(a -> marked(a, group, scales.apply(a))).toList(),
        footings.stream().map(footing -> footing.cell.apply(figures)).toList());
  }

  /** Returns each answer in each group, with its intervals. */
  Grid groups() {
    return groups.get(this::makeGroups);
  }

  private Grid makeGroups() {
    Grid grid = withIntervals("Intervals by group");
    for (Question question : answers.questions) {
      grid.begin(question.name());
      if (!question.base().isEmpty() && !answers.breakdowns.isEmpty()) {
        grid.line(Kind.HEADING, question.title());
        addBase(grid, question);
      }
      for (Breakdown breakdown : answers.breakdowns) {
        Function<Answer, Scale> scales = Scale.each(question, breakdown.groups());
        for (Answer answer : question.answers()) {
          Scale scale = scales.apply(answer);
          grid.line(Kind.HEADING, question.naming(answer) + breakdown.suffix());
          breakdown.groups().forEach(g -> grid.add(g.level(), intervals(answer.in(g), scale)));
        }
      }
    }
    return withBaseNotes(grid);
  }

  /** Adds a question's heading and answers, or one line if it has no levels and a short title. */
  private static void addLines(Grid grid, Question question, Function<Answer, List<Cell>> cells) {
    grid.begin(question.name());
    if (question.isOneFigure() && question.title().length() <= LONGEST_LABEL) {
      String label = question.title() + (question.answers().get(0).share() ? "" : " (mean)");
      grid.line(Kind.QUESTION, label, cells.apply(question.answers().get(0)));
    } else {
      grid.line(Kind.HEADING, question.title());
      addBase(grid, question);
      for (Answer answer : question.answers()) {
        boolean summary = answer.role() != QuestionLayout.Role.ANSWER;
        grid.line(summary ? Kind.SUMMARY : Kind.VALUES, answer.shown(), cells.apply(answer));
      }
    }
  }

  private static void addBase(Grid grid, Question question) {
    if (!question.base().isEmpty()) {
      grid.line(Kind.REMARK, question.base());
    }
  }

  private List<Cell> intervals(Figure figure, Scale scale) {
    List<Cell> cells = new ArrayList<>(List.of(scale.cell(figure.direct())));
    cells.add(scale.cell(figure.value()).marked(Marks.flag(figure)));
    cells.addAll(answers.hasIntervals() ? scale.cells(figure.sampling()) : List.of());
    cells.addAll(answers.hasTotalError() ? scale.cells(figure.total()) : List.of());
    Stream<Cell> bases = bases().stream().map(base -> base.cell(figure));
    return Stream.concat(Cell.unless(figure.hidden(), cells).stream(), bases).toList();
  }

  private Grid withIntervals(String title) {
    Grid grid = Grid.labelled(title, "Unweighted", "Estimate");
    if (answers.hasIntervals()) {
      String note =
          answers.fitted.plan().has(Choice.ALREADY_WEIGHTED)
              ? "The %s intervals count sampling error alone, and treat the weights as fixed."
              : answers.hasTotalError()
                  ? "Both are %s intervals. Total error adds the bias that adjustment may leave,"
                      + " assuming that the questions are about as biased as the held-out"
                      + " variables."
                  : "The %s intervals count sampling error alone. `total_error` adds the bias that"
                      + " adjustment may leave.";
      grid.columns("Sampling", "from", "to");
      grid.notes().add(spelling.apply(Message.of(note, Answers.level(answers.alpha()))));
    }
    if (answers.hasTotalError()) {
      grid.columns("Total error", "from", "to");
    }
    if (answers.fitted.request().has(Request.CASE_WEIGHTS)) {
      grid.notes().add(Answers.CASE_WEIGHTED);
    }
    bases().forEach(base -> grid.columns("Base", base.heading));
    return grid;
  }

  /** Returns the questions by the total and every breakdown that fits across the top. */
  Grid across() {
    return across.get(this::makeAcross);
  }

  private Grid makeAcross() {
    List<Breakdown> banner = answers.breakdowns.stream().filter(Marks::fitsAcross).toList();
    Grid grid = Grid.labelled("Crosstabs", Answers.TOTAL.level());
    for (Breakdown breakdown : banner) {
      for (Row.Domain group : breakdown.groups()) {
        String letter = answers.hasIntervals() ? " (" + Marks.letter(breakdown, group) + ")" : "";
        grid.columns(breakdown.title(), group.level() + letter);
      }
    }
    List<Row.Domain> columns = withTotal(banner);
    for (Question question : banner.isEmpty() ? List.<Question>of() : answers.questions) {
      Function<Answer, Scale> scales = Scale.each(question, columns);
      addLines(
          grid, question, a -> columns.stream().map(g -> marked(a, g, scales.apply(a))).toList());
      List<List<Figure>> figures = columns.stream().map(question::in).toList();
      for (Footing footing : footings(scales.apply(question.answers().get(0)))) {
        grid.line(Kind.BASE, footing.label, figures.stream().map(footing.cell).toList());
      }
    }
    return withNotes(grid, "A letter marks a figure above that column of the same breakdown");
  }

  /** Returns a table for each question and each breakdown that is too long to go across. */
  List<Grid> down() {
    return down.get(this::makeDown);
  }

  private List<Grid> makeDown() {
    return answers.breakdowns.stream()
        .filter(breakdown -> !Marks.fitsAcross(breakdown))
        .flatMap(breakdown -> answers.questions.stream().map(q -> down(q, breakdown)))
        .toList();
  }

  private Grid down(Question question, Breakdown breakdown) {
    Function<Answer, Scale> scales = Scale.each(question, breakdown.groups());
    List<Footing> footings = footings(scales.apply(question.answers().get(0)));
    Grid grid = withAnswersAcross(question.title() + breakdown.suffix(), question, footings);
    grid.begin(question.name());
    if (!question.base().isEmpty()) {
      grid.notes().add(question.base());
    }
    for (Row.Domain group : withTotal(List.of(breakdown))) {
      addAcross(grid, group.level(), question, group, scales, footings);
    }
    return withNotes(grid, "A plus or minus marks a figure above or below the total");
  }

  private static List<Row.Domain> withTotal(List<Breakdown> breakdowns) {
    Stream<Row.Domain> groups = breakdowns.stream().flatMap(each -> each.groups().stream());
    return Stream.concat(Stream.of(Answers.TOTAL), groups).toList();
  }

  private String marks(Answer answer, Row.Domain group) {
    return Objects.requireNonNull(marks.get(answer)).of(group);
  }

  private Cell marked(Answer answer, Row.Domain group, Scale scale) {
    return scale.cell(answer.in(group)).marked(marks(answer, group));
  }

  private List<Base> bases() {
    return answers.hasWeights() ? List.of(Base.values()) : List.of(Base.UNWEIGHTED, Base.EFFECTIVE);
  }

  private List<Footing> footings(Scale scale) {
    List<Footing> footings = new ArrayList<>();
    // Options that people could skip one by one have bases of their own. The least is shown.
    Comparator<Figure> size = Comparator.comparingDouble(f -> f.row().support().answers());
    bases()
        .forEach(
            base ->
                footings.add(
                    new Footing(base.label, all -> base.cell(Collections.min(all, size)))));
    if (answers.hasIntervals()) {
      footings.add(new Footing("Margin of error", all -> scale.margin(all, Figure::sampling)));
    }
    if (answers.hasTotalError()) {
      footings.add(new Footing("With total error", all -> scale.margin(all, Figure::total)));
    }
    return footings;
  }

  private Grid withNotes(Grid grid, String key) {
    if (answers.hasIntervals()) {
      String test = "%s, in a two-sided test at the %s%% level on sampling error alone, with %s.";
      String correction =
          answers.options.holm()
              ? "Holm's correction for the comparisons of each answer within each breakdown"
              : "no correction for multiple comparisons";
      String margin =
          "The margin of error is the furthest that the %s interval of any answer to the question"
              + " reaches.";
      grid.notes().add(test.formatted(key, Rounding.brief(100 * answers.alpha()), correction));
      grid.notes().add(margin.formatted(Answers.level(answers.alpha())));
    }
    return withBaseNotes(grid);
  }

  private Grid withBaseNotes(Grid grid) {
    if (grid.has(cell -> cell.marks().equals(Marks.SMALL))) {
      String note = "%s A small base, effectively under %s rows. It is not tested.";
      grid.notes().add(note.formatted(Marks.SMALL, Answers.SMALL_BASE));
    }
    return answers.options.noted(grid, spelling);
  }
}
