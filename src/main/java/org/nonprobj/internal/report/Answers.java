package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.nonprobj.internal.estimate.Bounds;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.problem.Target;

/** A fit's means as a pollster sees them: questions, their answers, and groups of people. */
final class Answers {
  /** The whole population. */
  static final Row.Domain TOTAL = new Row.Domain("", "Total", "");

  /** Below this effective base a figure is flagged, and is not tested. */
  static final int SMALL_BASE = 30;

  static final String CASE_WEIGHTED = "Unweighted figures keep the case weights.";

  final Fitted fitted;
  final TableOptions options;
  final List<Question> questions = new ArrayList<>();
  final List<Breakdown> breakdowns = new ArrayList<>();

  /** A variable with each of its levels, or with its mean alone. */
  record Question(String name, String title, boolean share, List<Answer> answers) {
    String naming(Answer answer) {
      return answers.size() == 1 ? title : title + " – " + answer.label();
    }

    /** Returns the answers that tell all: of two, each is the rest of the other. */
    List<Answer> estimated() {
      return answers.stream().filter(answer -> !answer.rest()).toList();
    }

    List<Figure> in(Row.Domain group) {
      return answers.stream().map(answer -> answer.in(group)).toList();
    }
  }

  /** One line of a question: a target's estimates, or with {@code rest} one minus them. */
  record Answer(String label, Map<Row.Domain, Row> rows, boolean rest, TableOptions options) {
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
    byTarget.forEach(this::add);
    Map<String, List<Row.Domain>> by = fitted.results().breakdowns();
    by.forEach((name, groups) -> breakdowns.add(new Breakdown(fitted.title(name), groups)));
  }

  private void add(Target target, Map<Row.Domain, Row> rows) {
    List<String> levels = target.levels();
    boolean share = !levels.isEmpty() || Objects.requireNonNull(rows.get(TOTAL)).support().share();
    if (target.level() <= 0) {
      String name = target.variable();
      questions.add(new Question(name, fitted.title(name), share, new ArrayList<>()));
    }
    List<Answer> answers = questions.get(questions.size() - 1).answers;
    if (levels.size() == 2) {
      answers.add(new Answer(levels.get(0), rows, true, options));
      answers.add(new Answer(levels.get(1), rows, false, options));
    } else {
      String plain = share ? "Share" : "Mean";
      answers.add(
          new Answer(
              target.level() < 0 ? plain : levels.get(target.level()), rows, false, options));
    }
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
