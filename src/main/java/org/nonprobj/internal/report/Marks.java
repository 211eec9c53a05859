package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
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

  private final boolean holm;
  private final Map<Row.Domain, String> marks = new HashMap<>();

  /** A comparison of two groups, whose p-value is NaN if it cannot be made. */
  private record Test(Row.Domain higher, Row.Domain lower, double p) {}

  Marks(Answers answers, Answer answer) {
    results = answers.fitted.results();
    this.answer = answer;

    holm = answers.options.holm();
    if (answers.hasIntervals()) {
      besideEachOther(answers.breakdowns.stream().filter(Marks::fitsAcross).toList());
      answers.breakdowns.stream().filter(each -> !fitsAcross(each)).forEach(this::besideTotal);
    }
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
    return flag(answer.in(group).unhidden()) + marks.getOrDefault(group, "");
  }

  private void besideEachOther(List<Breakdown> banner) {
    List<Row.Domain> all = banner.stream().flatMap(each -> tested(each).stream()).toList();
    // Where the fit lacks the covariances, one request serves the whole banner, in one pass.
    boolean known = banner.stream().allMatch(each -> results.knows(rows(tested(each))));
    BiFunction<Row, Row, Variance> shared =
        !known && all.size() < Results.MOST_COVARYING ? covariances(all) : null;
    for (Breakdown breakdown : banner) {
      List<Row.Domain> groups = tested(breakdown);
      BiFunction<Row, Row, Variance> covariances = shared == null ? covariances(groups) : shared;
      // In this order, each group's letters come out sorted.
      List<Test> family = new ArrayList<>();
      for (int a = 0; a < groups.size(); a++) {
        for (int b = 0; b < a; b++) {
          family.add(test(groups.get(a), groups.get(b), covariances));
        }
      }
      for (Test test : significant(family)) {
        marks.merge(test.higher, letter(breakdown, test.lower), String::concat);
      }
    }
  }

  private void besideTotal(Breakdown breakdown) {
    List<Row.Domain> groups = isTested(Answers.TOTAL) ? tested(breakdown) : List.of();
    List<Test> family = new ArrayList<>();
    for (int start = 0; start < groups.size(); start += MOST_IN_A_PASS) {
      List<Row.Domain> some =
          groups.subList(start, Math.min(groups.size(), start + MOST_IN_A_PASS));
      BiFunction<Row, Row, Variance> covariances =
          covariances(Stream.concat(Stream.of(Answers.TOTAL), some.stream()).toList());
      some.forEach(group -> family.add(test(group, Answers.TOTAL, covariances)));
    }
    for (Test test : significant(family)) {
      boolean above = test.lower.equals(Answers.TOTAL);
      marks.put(above ? test.higher : test.lower, above ? "+" : "-");
    }
  }

  private List<Row.Domain> tested(Breakdown breakdown) {
    return breakdown.groups().stream().filter(this::isTested).toList();
  }

  private boolean isTested(Row.Domain group) {
    Figure figure = answer.in(group);
    return !figure.small() && !Double.isNaN(figure.value());
  }

  private BiFunction<Row, Row, Variance> covariances(List<Row.Domain> groups) {
    return results.covariances(rows(groups));
  }

  private List<Row> rows(List<Row.Domain> groups) {
    return groups.stream().map(group -> answer.in(group).row()).toList();
  }

  private List<Test> significant(List<Test> family) {
    double[] own = family.stream().mapToDouble(Test::p).toArray();
    double[] p = holm ? Holm.adjusted(own) : own;
    return IntStream.range(0, p.length)
        .filter(k -> p[k] < results.intervals().alpha())
        .mapToObj(family::get)
        .toList();
  }

  private Test test(Row.Domain first, Row.Domain second, BiFunction<Row, Row, Variance> among) {
    Figure a = answer.in(first);
    Figure b = answer.in(second);
    if (a.value() < b.value()) {
      return test(second, first, among);
    }
    Variance difference = Results.variance(List.of(a.row(), b.row()), new double[] {1, -1}, among);
    double variance = difference.total() + (answer.share() ? unseen(a, b) + unseen(b, a) : 0);
    if (!(variance > NO_VARIANCE * (a.se() * a.se() + b.se() * b.se()))) {
      return new Test(first, second, Double.NaN);
    }
    double gap = a.value() - b.value();
    // Figures that are the same by construction differ in their last digits.
    double statistic = gap > NO_SHARE * Math.abs(a.value()) ? gap / Math.sqrt(variance) : 0;
    return new Test(first, second, results.intervals().twoSidedP(statistic, difference));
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
