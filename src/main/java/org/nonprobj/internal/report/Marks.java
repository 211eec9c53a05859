package org.nonprobj.internal.report;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.estimate.Variance;
import org.nonprobj.internal.report.Answers.Answer;
import org.nonprobj.internal.report.Answers.Breakdown;
import org.nonprobj.internal.report.Answers.Figure;

/** What follows the figures of one answer: a flag for a small base, or the result of its tests. */
final class Marks {
  /** A breakdown with more groups goes down the side, and each is compared with the total. */
  static final int MOST_ACROSS = 12;

  static final String SMALL = "*";

  private static final int MOST_IN_A_PASS = 250;
  private static final double NO_VARIANCE = 1e-14;
  private static final double NO_SHARE = 1e-7;

  private final Results results;
  private final Answer answer;
  private final boolean share;
  private final Map<Row.Domain, String> marks = new HashMap<>();

  Marks(Answers answers, Answer answer, boolean share) {
    results = answers.fitted.results();
    this.answer = answer;
    this.share = share;
    List<Breakdown> banner = answers.breakdowns.stream().filter(Marks::fitsAcross).toList();
    prepare(banner.stream().flatMap(breakdown -> breakdown.groups().stream()).toList());
    for (Breakdown breakdown : banner) {
      for (Row.Domain group : breakdown.groups()) {
        Stream<Row.Domain> lower = breakdown.groups().stream().filter(other -> above(group, other));
        marks.put(
            group, lower.map(other -> letter(breakdown, other)).collect(Collectors.joining()));
      }
    }
    answers.breakdowns.stream()
        .filter(breakdown -> !fitsAcross(breakdown))
        .forEach(this::besideTotal);
  }

  static boolean fitsAcross(Breakdown breakdown) {
    return breakdown.groups().size() <= MOST_ACROSS;
  }

  static String letter(Breakdown breakdown, Row.Domain group) {
    return Character.toString('A' + breakdown.groups().indexOf(group));
  }

  static String flag(Figure figure) {
    return figure.small() && !Double.isNaN(figure.value()) ? SMALL : "";
  }

  String of(Row.Domain group) {
    return flag(answer.in(group)) + marks.getOrDefault(group, "");
  }

  private void besideTotal(Breakdown breakdown) {
    List<Row.Domain> groups =
        breakdown.groups().stream().filter(group -> !answer.in(group).small()).toList();
    for (int start = 0; start < groups.size(); start += MOST_IN_A_PASS) {
      List<Row.Domain> some =
          groups.subList(start, Math.min(groups.size(), start + MOST_IN_A_PASS));
      prepare(some);
      some.forEach(
          group ->
              marks.put(
                  group,
                  above(group, Answers.TOTAL) ? "+" : above(Answers.TOTAL, group) ? "-" : ""));
    }
  }

  /** Asks for the covariances of many tests at once, so that a large fit takes one pass. */
  private void prepare(List<Row.Domain> groups) {
    if (!groups.isEmpty() && groups.size() < Results.MOST_COVARYING) {
      results.covariances(
          Stream.concat(Stream.of(Answers.TOTAL), groups.stream())
              .map(group -> answer.in(group).row())
              .toList());
    }
  }

  private boolean above(Row.Domain first, Row.Domain second) {
    Figure a = answer.in(first);
    Figure b = answer.in(second);
    double gap = a.value() - b.value();
    // Figures that are the same by construction differ in their last digits.
    if (!(gap > NO_SHARE * Math.abs(a.value())) || a.small() || b.small()) {
      return false;
    }
    Variance difference = results.variance(List.of(a.row(), b.row()), new double[] {1, -1});
    double variance = difference.total() + (share ? unseen(a, b) + unseen(b, a) : 0);
    return variance > NO_VARIANCE * (a.se() * a.se() + b.se() * b.se())
        && gap > results.intervals().critical(difference) * Math.sqrt(variance);
  }

  /** A share of 0 or 1 has an SE of 0, so it takes the variance it would have at the other's. */
  private static double unseen(Figure figure, Figure other) {
    if (Math.min(Math.abs(figure.value()), Math.abs(1 - figure.value())) > NO_SHARE) {
      return 0;
    }
    double p = Math.min(1, Math.max(0, other.value()));
    double spread = Math.min(p, 1 - p) > NO_SHARE ? p * (1 - p) : 0.25;
    return spread / figure.row().support().effective();
  }
}
