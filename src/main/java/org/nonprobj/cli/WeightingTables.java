package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.nonprobj.Distribution;
import org.nonprobj.Holdout;
import org.nonprobj.NonprobResult;
import org.nonprobj.cli.Exhibit.Cell;
import org.nonprobj.cli.Exhibit.Column;
import org.nonprobj.cli.Exhibit.Kind;
import org.nonprobj.cli.Exhibit.Line;

/** The tables that show what the weighting did, and what it missed. */
final class WeightingTables {
  static final String TOTAL_ERROR =
      "Weighting leaves a bias that no standard error counts. To gauge it, the sample was raked"
          + " without a variable whose true value is known, and the miss was measured. Total error"
          + " widens each interval by a bias of that typical size. It assumes that the questions"
          + " are about as biased as these variables, so it is a guide and no guarantee. It is too"
          + " short for a question tied more closely to joining the sample, and too wide where the"
          + " weighting variables fully explain who joined.";

  private final Answers answers;
  private final NonprobResult result;

  WeightingTables(Answers answers) {
    this.answers = answers;
    result = answers.result();
  }

  /** Returns the weights in order, as multiples of their mean. */
  double[] relativeWeights() {
    double[] weights = result.ipwWeights();
    double mean = Arrays.stream(weights).average().orElse(1);
    return Arrays.stream(weights).map(weight -> weight / mean).sorted().toArray();
  }

  Optional<Exhibit> weights() {
    double[] weights = relativeWeights();
    if (weights.length == 0) {
      return Optional.empty();
    }
    int n = weights.length;
    double effect = Arrays.stream(weights).map(weight -> weight * weight).sum() / n;
    List<Line> lines = new ArrayList<>(List.of(Line.values("Rows", Cell.number(n, 0))));
    // With case weights, which the result does not hold, the overview gives these two.
    if (!answers.hasCaseWeights()) {
      lines.add(Line.values("Effective sample size", Cell.number(n / effect, 0)));
      lines.add(Line.values("Design effect", Cell.number(effect, 2)));
    }
    double median = (weights[(n - 1) / 2] + weights[n / 2]) / 2;
    lines.add(Line.values("Smallest weight", Cell.number(weights[0], weights[0] < 0.01 ? 4 : 2)));
    lines.add(Line.values("Median weight", Cell.number(median, 2)));
    lines.add(Line.values("Largest weight", Cell.number(weights[n - 1], 2)));
    String note =
        answers.hasCaseWeights()
            ? "Weights are multiples of their mean, without the case weights."
            : "Weights are multiples of their mean. The design effect is Kish's: the rows over the"
                + " effective sample size.";
    return exhibit("Weights", List.of("Value"), lines, note);
  }

  Optional<Exhibit> distributions() {
    boolean weighted = result.distributions().stream().anyMatch(d -> !Double.isNaN(d.weighted()));
    List<Line> lines = new ArrayList<>();
    String variable = null;
    for (Distribution d : result.distributions()) {
      if (!d.variable().equals(variable)) {
        variable = d.variable();
        lines.add(Line.heading(answers.title(variable)));
      }
      int decimals = Rounding.decimals(Math.abs(d.sample()) + Math.abs(d.reference()), 0, 1);
      lines.add(
          weighted
              ? line(d.level(), decimals, d.sample(), d.weighted(), d.reference())
              : line(d.level(), decimals, d.sample(), d.reference()));
    }
    return exhibit(
        "Distributions",
        weighted ? List.of("Unweighted", "Weighted", "Target") : List.of("Unweighted", "Target"),
        lines,
        "Shares and means are among those who answered."
            + (answers.hasCaseWeights() ? " " + Answers.CASE_WEIGHTED : ""));
  }

  Optional<Exhibit> holdouts() {
    List<Line> lines = new ArrayList<>();
    String variable = null;
    for (Holdout h : result.holdouts()) {
      if (!h.variable().equals(variable)) {
        variable = h.variable();
        lines.add(Line.heading(answers.title(variable)));
      }
      int decimals = Rounding.decimals(h.truth(), h.se(), 2);
      lines.add(
          line(h.level(), decimals, h.estimate(), h.truth(), h.estimate() - h.truth(), h.se()));
    }
    return exhibit(
        "Held-out errors", List.of("Estimate", "True value", "Error", "SE"), lines, TOTAL_ERROR);
  }

  private static Line line(String level, int decimalsOfMean, double... values) {
    return new Line(
        Kind.VALUES,
        level.isEmpty() ? "Mean" : level,
        Arrays.stream(values)
            .mapToObj(v -> level.isEmpty() ? Cell.number(v, decimalsOfMean) : Cell.percent(v, 1))
            .toList());
  }

  private static Optional<Exhibit> exhibit(
      String title, List<String> headings, List<Line> lines, String note) {
    List<Column> columns = headings.stream().map(heading -> new Column("", heading)).toList();
    return lines.isEmpty()
        ? Optional.empty()
        : Optional.of(new Exhibit(title, columns, lines, List.of(note)));
  }
}
