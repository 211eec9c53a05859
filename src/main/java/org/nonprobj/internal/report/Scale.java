package org.nonprobj.internal.report;

import java.util.List;
import java.util.function.Function;
import org.nonprobj.internal.estimate.Bounds;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.report.Answers.Answer;
import org.nonprobj.internal.report.Answers.Figure;
import org.nonprobj.internal.report.Answers.Question;

/** How one question's numbers are written: in percent for shares, and with how many decimals. */
record Scale(boolean share, int decimals) {
  private static final double NOISE = 1e-7;
  private static final int MOST_DECIMALS_OF_PERCENT = 3;

  /** Returns the scale of each of a question's answers: one for its shares, and one for a mean. */
  static Function<Answer, Scale> each(Question question, List<Row.Domain> groups) {
    List<Scale> scales = question.byUnit().stream().map(some -> of(some, groups)).toList();
    return answer -> scales.get(answer.share() ? 0 : scales.size() - 1);
  }

  /** Rounds answers of one unit to the first digit of their largest SE in the median group. */
  static Scale of(List<Answer> answers, List<Row.Domain> groups) {
    double[] errors =
        groups.stream()
            .mapToDouble(
                g -> Answer.in(answers, g).stream().mapToDouble(Figure::se).max().orElse(0))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double se = errors.length == 0 ? Double.NaN : errors[(errors.length - 1) / 2];
    if (answers.get(0).share()) {
      int decimals = se > NOISE ? Rounding.decimals(100, 100 * se, 1) : 1;
      return new Scale(true, Math.max(0, Math.min(MOST_DECIMALS_OF_PERCENT, decimals)));
    }
    double mean = answers.get(0).in(Answers.TOTAL).value();
    return new Scale(false, Rounding.decimals(mean, se, 1));
  }

  /** Gives a rare share the decimals that tell it from none, and a common one from all. */
  Cell cell(double value) {
    if (!share) {
      return Cell.number(value, decimals);
    }
    double edge = Math.min(Math.abs(value), Math.abs(1 - value));
    return Cell.percent(value, edge > NOISE ? visible(100 * edge) : decimals);
  }

  Cell cell(Figure figure) {
    return figure.hidden() ? Cell.HIDDEN : cell(figure.value());
  }

  List<Cell> cells(Bounds bounds) {
    return List.of(cell(bounds.lower()), cell(bounds.upper()));
  }

  /** Returns the furthest that any figure's interval reaches from it. */
  Cell margin(List<Figure> figures, Function<Figure, Bounds> interval) {
    if (figures.stream().anyMatch(Figure::hidden)) {
      return Cell.HIDDEN;
    }
    double widest = 0;
    for (Figure figure : figures) {
      // A share's interval may be skewed or cut off.
      Bounds ends = interval.apply(figure);
      widest =
          Math.max(widest, Math.max(ends.upper() - figure.value(), figure.value() - ends.lower()));
    }
    return (share ? cell(widest) : Cell.number(widest, visible(widest))).plusOrMinus();
  }

  private int visible(double size) {
    int shown = decimals;
    while (shown < decimals + 2 && size < 0.5 * Math.pow(10, -shown)) {
      shown++;
    }
    return shown;
  }
}
