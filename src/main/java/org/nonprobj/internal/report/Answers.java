package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.estimate.Bounds;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.questions.QuestionLayout;
import org.nonprobj.internal.questions.QuestionLayout.Role;

/** A fit's means as a pollster sees them: questions, their answers, and groups of people. */
final class Answers {
  /** The whole population. */
  static final Row.Domain TOTAL = new Row.Domain("", "Total", "");

  /** Below this effective base a figure is flagged, and is not tested. */
  static final int SMALL_BASE = 30;

  static final String BASE = "Base: ";
  static final String CASE_WEIGHTED = "Unweighted figures keep the case weights.";

  private static final String NET = " (net)";

  final Fitted fitted;
  final TableOptions options;
  final List<Question> questions = new ArrayList<>();
  final List<Breakdown> breakdowns = new ArrayList<>();

  /**
   * A variable with each of its levels, or with its mean alone; or a row of the table of questions.
   *
   * @param layout null unless it is such a row, or an item of one
   */
  record Question(
      String name, String title, List<Answer> answers, @Nullable QuestionLayout layout) {
    /** Says whether its title tells all, as it has one figure with no label of its own. */
    boolean isOneFigure() {
      return answers.size() == 1 && layout == null;
    }

    String naming(Answer answer) {
      return isOneFigure() ? title : title + " – " + answer.shown();
    }

    /** Returns who was asked, or nothing for a plain target. */
    String base() {
      return layout == null ? "" : BASE + layout.base() + ".";
    }

    /** Returns the answers that tell all: of two, each is the rest of the other. */
    List<Answer> estimated() {
      return answers.stream().filter(answer -> !answer.rest()).toList();
    }

    /** Returns the shares, and then any mean, without an empty list. */
    List<List<Answer>> byUnit() {
      return Stream.of(true, false)
          .map(share -> answers.stream().filter(answer -> answer.share == share).toList())
          .filter(some -> !some.isEmpty())
          .toList();
    }

    /** Returns the figures that its bases and margins of error are of. */
    List<Figure> in(Row.Domain group) {
      return Answer.in(byUnit().get(0), group);
    }
  }

  /** One line of a question: a target's estimates, or with {@code rest} one minus them. */
  record Answer(
      String label,
      Role role,
      boolean share,
      Map<Row.Domain, Row> rows,
      boolean rest,
      TableOptions options) {
    static List<Figure> in(List<Answer> answers, Row.Domain group) {
      return answers.stream().map(answer -> answer.in(group)).toList();
    }

    /** Returns its label in a table, where a net says that it is one. */
    String shown() {
      return role == Role.NET && !label.endsWith(NET) ? label + NET : label;
    }

    Figure in(Row.Domain group) {
      Row row = Objects.requireNonNull(rows.get(group));
      return new Figure(row, rest, options.hides(row));
    }
  }

  /** A variable that divides the population. */
  record Breakdown(String title, List<Row.Domain> groups) {
    String suffix() {
      return " (by " + title + ")";
    }
  }

  /** One answer in one group. A hidden one gives NaN for every number, so that none can show. */
  record Figure(Row row, boolean rest, boolean hidden) {
    /** Returns it with its numbers, for programs. */
    Figure unhidden() {
      return new Figure(row, rest, false);
    }

    double value() {
      return turned(row.value());
    }

    /** Returns the sample's own value, without adjustment. */
    double direct() {
      return turned(row.support().naive());
    }

    double se() {
      return hidden ? Double.NaN : row.variance().se();
    }

    Bounds sampling() {
      return turned(row.bounds());
    }

    Bounds total() {
      Row.Bias bias = row.totalError();
      return bias == null ? new Bounds(Double.NaN, Double.NaN) : turned(bias.bounds());
    }

    boolean small() {
      return Math.round(row.support().effective()) < SMALL_BASE;
    }

    private double turned(double value) {
      return hidden ? Double.NaN : rest ? 1 - value : value;
    }

    private Bounds turned(Bounds bounds) {
      double lower = turned(bounds.lower());
      double upper = turned(bounds.upper());
      return rest ? new Bounds(upper, lower) : new Bounds(lower, upper);
    }
  }

  Answers(Fitted fitted, TableOptions options) {
    this.fitted = fitted;
    this.options = options;
    Map<Target, Map<Row.Domain, Row>> byTarget = new LinkedHashMap<>();
    for (Row row : fitted.results().rows(Results.MEAN)) {
      Row.Domain group = Objects.requireNonNullElse(row.key().domain(), TOTAL);
      byTarget.computeIfAbsent(row.key().target(), target -> new HashMap<>()).put(group, row);
    }
    List<QuestionLayout> layouts = fitted.reading().questions();
    Map<String, Map<Row.Domain, Row>> laidOut = new HashMap<>();
    layouts.forEach(layout -> layout.lines().forEach(line -> laidOut.put(line.target(), Map.of())));
    byTarget.forEach(
        (target, rows) -> {
          if (laidOut.replace(target.name(), rows) == null) {
            add(target, rows);
          }
        });
    layouts.forEach(layout -> add(layout, laidOut));
    Map<String, List<Row.Domain>> by = fitted.results().breakdowns();
    by.forEach((name, groups) -> breakdowns.add(new Breakdown(fitted.title(name), groups)));
  }

  private void add(Target target, Map<Row.Domain, Row> rows) {
    List<String> levels = target.levels();
    boolean share = !levels.isEmpty() || Objects.requireNonNull(rows.get(TOTAL)).support().share();
    if (target.level() <= 0) {
      String name = target.variable();
      questions.add(new Question(name, fitted.title(name), new ArrayList<>(), null));
    }
    List<Answer> answers = questions.get(questions.size() - 1).answers;
    if (levels.size() == 2) {
      answers.add(new Answer(levels.get(0), Role.ANSWER, share, rows, true, options));
    }
    String label =
        levels.isEmpty()
            ? share ? "Share" : "Mean"
            : levels.get(target.level() < 0 ? 1 : target.level());
    answers.add(new Answer(label, Role.ANSWER, share, rows, false, options));
  }

  private void add(QuestionLayout layout, Map<String, Map<Row.Domain, Row>> rows) {
    List<Answer> answers = new ArrayList<>();
    for (QuestionLayout.Line line : layout.lines()) {
      Map<Row.Domain, Row> own = Objects.requireNonNull(rows.get(line.target()));
      answers.add(
          new Answer(line.label(), line.role(), line.role() != Role.MEAN, own, false, options));
    }
    QuestionLayout.Grid grid = layout.grid();
    String title = grid == null ? layout.title() : grid.title() + " – " + layout.title();
    questions.add(new Question(layout.name(), title, answers, layout));
  }

  double alpha() {
    return fitted.plan().inference().alpha();
  }

  boolean hasWeights() {
    return fitted.solution().propensities() != null;
  }

  boolean hasIntervals() {
    return fitted.plan().se();
  }

  boolean hasTotalError() {
    return hasIntervals() && !fitted.solution().holdouts().isEmpty();
  }

  /** Returns the level of intervals, as "95%". */
  static String level(double alpha) {
    return Rounding.brief(100 * (1 - alpha)) + "%";
  }
}
