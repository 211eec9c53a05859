package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nonprobj.Base;
import org.nonprobj.Estimate;
import org.nonprobj.NonprobResult;
import org.nonprobj.TotalError;

/** A result's estimates as a pollster sees them: questions, their answers, and groups of people. */
final class Answers {
  /** The whole population. */
  static final Group TOTAL = new Group("Total", -1);

  /** Below this effective base a figure is flagged, and is not tested. */
  static final int SMALL_BASE = 30;

  static final String CASE_WEIGHTED = "Unweighted figures keep the case weights.";

  private final NonprobResult result;
  private final UnaryOperator<String> titles;
  private final List<Question> questions = new ArrayList<>();
  private final List<Breakdown> breakdowns = new ArrayList<>();
  private final int domains;

  /** A variable with each of its levels, or with its mean alone. */
  record Question(String title, boolean share, List<Answer> answers) {
    String naming(Answer answer) {
      return answers.size() == 1 ? title : title + " – " + answer.label();
    }

    /** Returns the answers that tell all: of two, each is the rest of the other. */
    List<Answer> estimated() {
      return answers.stream().filter(answer -> !answer.rest()).toList();
    }
  }

  /** One line of a question: a target's estimate, or with {@code rest} one minus it. */
  record Answer(String label, int target, boolean rest) {}

  /** A variable that divides the population. */
  record Breakdown(String title, List<Group> groups) {
    String suffix() {
      return " (by " + title + ")";
    }
  }

  /** A domain, with its position among those of all breakdowns. */
  record Group(String label, int domain) {}

  /** The ends of an interval; NaN where there is none. */
  record Span(double from, double to) {
    /** Returns the longer side, since a share's interval may be skewed or cut off. */
    double reach(double value) {
      return Math.max(to - value, value - from);
    }

    Span rest() {
      return new Span(1 - to, 1 - from);
    }
  }

  /**
   * One answer in one group.
   *
   * @param position its target's among the covariances
   * @param direct the sample's own value, without adjustment
   */
  record Figure(
      int position, double value, double se, double direct, Span sampling, Span total, Base base) {
    boolean small() {
      return Math.round(base.effectiveSize()) < SMALL_BASE;
    }
  }

  /** Arranges a result; {@code titles} gives a variable's label, or an empty text without one. */
  Answers(NonprobResult result, UnaryOperator<String> titles) {
    this.result = result;
    this.titles = titles;
    int target = 0;
    for (var variable : result.levels().entrySet()) {
      questions.add(question(variable.getKey(), variable.getValue(), target));
      target += variable.getValue().size() > 2 ? variable.getValue().size() : 1;
    }
    int domain = 0;
    for (var breakdown : result.breakdowns().entrySet()) {
      int prefix = result.breakdowns().size() > 1 ? breakdown.getKey().length() + 1 : 0;
      List<Group> groups = new ArrayList<>();
      for (String label : breakdown.getValue()) {
        groups.add(new Group(label.substring(prefix), domain++));
      }
      breakdowns.add(new Breakdown(title(breakdown.getKey()), groups));
    }
    domains = domain;
  }

  private Question question(String variable, List<String> levels, int target) {
    boolean share = !levels.isEmpty() || result.isShare(result.estimates().get(target).target());
    boolean pair = levels.size() == 2;
    List<Answer> answers =
        levels.size() < 2
            ? List.of(new Answer(share ? "Share" : "Mean", target, false))
            : IntStream.range(0, levels.size())
                .mapToObj(
                    k -> new Answer(levels.get(k), pair ? target : target + k, pair && k == 0))
                .toList();
    return new Question(title(variable), share, answers);
  }

  NonprobResult result() {
    return result;
  }

  List<Question> questions() {
    return questions;
  }

  List<Breakdown> breakdowns() {
    return breakdowns;
  }

  String title(String variable) {
    String title = titles.apply(variable);
    return title.isBlank() ? variable : title;
  }

  double alpha() {
    return Double.parseDouble(result.options().getOrDefault("control_inference.alpha", "NaN"));
  }

  /** Returns the intervals' level, as "95%". */
  String level() {
    return Grid.brief(100 * (1 - alpha())) + "%";
  }

  boolean hasCaseWeights() {
    return result.options().containsKey("case_weights");
  }

  boolean hasIntervals() {
    return result.estimates().stream().anyMatch(estimate -> !Double.isNaN(estimate.se()));
  }

  boolean hasTotalError() {
    return hasIntervals() && !result.totalErrors().isEmpty();
  }

  List<Figure> figures(Question question, Group group) {
    return question.answers().stream().map(answer -> figure(answer, group)).toList();
  }

  Figure figure(Answer answer, Group group) {
    int targets = result.estimates().size();
    int position =
        group.domain() < 0 ? answer.target() : targets + answer.target() * domains + group.domain();
    Estimate e =
        position < targets
            ? result.estimates().get(position)
            : result.domains().get(position - targets).estimate();
    Span sampling = new Span(e.lowerBound(), e.upperBound());
    Span total = new Span(Double.NaN, Double.NaN);
    if (!result.totalErrors().isEmpty()) {
      TotalError error = result.totalErrors().get(position);
      total = new Span(error.lowerBound(), error.upperBound());
    }
    Base base = result.bases().get(position);
    return answer.rest()
        ? new Figure(
            position, 1 - e.mean(), e.se(), 1 - e.naiveMean(), sampling.rest(), total.rest(), base)
        : new Figure(position, e.mean(), e.se(), e.naiveMean(), sampling, total, base);
  }
}
