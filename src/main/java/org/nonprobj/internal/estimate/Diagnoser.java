package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Diagnostics;
import org.nonprobj.Warning;
import org.nonprobj.internal.matrix.Moments;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Ranges;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.CaseWeights;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Propensities;

/** Measures the weights, the overlap and the balance, and warns when they are bad. */
final class Diagnoser {
  static final double LEAST_EFFECTIVE_SIZE = 30;

  private static final double LEAST_EFFECTIVE_SHARE = 0.1;

  private static final double MOST_WEIGHT_SHARE = 0.05;
  private static final double MOST_UNCOVERED = 0.05;
  private static final double MOST_IMBALANCE = 0.1;

  private final Problem problem;
  private final Run run;
  private final List<Warning> warnings = new ArrayList<>();

  Diagnoser(Problem problem, Run run) {
    this.problem = problem;
    this.run = run;
  }

  Diagnostics diagnose(@Nullable Propensities propensities) {
    Model model = problem.models().stream().reduce(Model::union).orElseThrow();
    if (propensities == null) {
      return new Diagnostics(
          Double.NaN,
          Double.NaN,
          Double.NaN,
          outsideRange(model),
          balance(model, null, Double.NaN),
          warnings);
    }
    double[] w = problem.caseWeights();
    double[] pi = propensities.sample();
    double[] weights = new double[w.length];
    double squares = 0;
    double least = 1;
    for (int i = 0; i < w.length; i++) {
      if (w[i] > 0) {
        weights[i] = w[i] / pi[i];
        squares += weights[i] / pi[i];
        least = pi[i] < least ? pi[i] : least;
      }
    }
    double total = Vectors.sum(weights);
    double units = CaseWeights.units(w);
    double effective =
        total * total / (CaseWeights.whole(w) ? squares : Vectors.dot(weights, weights));
    double largestShare = 1 / (least * total);
    if (effective < Math.max(LEAST_EFFECTIVE_SHARE * units, LEAST_EFFECTIVE_SIZE)) {
      warn(
          "low_effective_size",
          "The weights leave an effective sample size of "
              + Math.round(effective)
              + " from "
              + Words.number(units)
              + " units, so the estimate is unstable and its interval may be too short. Simplify"
              + " `selection`, or merge rare categories.");
    }
    if (largestShare > Math.max(MOST_WEIGHT_SHARE, 3 / units)) {
      warn(
          "extreme_weights",
          "One unit carries "
              + percent(largestShare)
              + " of all the weight. Check its covariates, or simplify `selection`.");
    }
    return new Diagnostics(
        effective,
        1 / least,
        largestShare,
        belowSample(propensities.reference(), least),
        balance(model, weights, effective),
        warnings);
  }

  private double belowSample(double[] propensities, double least) {
    if (problem.reference().design() == null) {
      return Double.NaN;
    }
    double[] d = problem.reference().weights();
    double share =
        IntStream.range(0, d.length)
                .filter(i -> propensities[i] < least * (1 - 1e-9))
                .mapToDouble(i -> d[i])
                .sum()
            / Vectors.sum(d);
    if (share > MOST_UNCOVERED) {
      warn(
          "poor_overlap",
          percent(share)
              + " of the population has a lower propensity than any unit of the non-probability"
              + " sample, so weighting cannot represent it. Narrow the population, or rely on an"
              + " outcome model.");
    }
    return share;
  }

  private double outsideRange(Model model) {
    if (problem.reference().design() == null) {
      return Double.NaN;
    }
    double[] d = problem.reference().weights();
    double[] outside =
        Ranges.of(model.sample(), problem.caseWeights(), run).weightOutside(model.reference(), d);
    int worst =
        IntStream.range(0, outside.length)
            .boxed()
            .max(Comparator.comparingDouble(j -> outside[j]))
            .orElseThrow();
    double share = outside[worst] / Vectors.sum(d);
    if (share > MOST_UNCOVERED) {
      warn(
          "poor_overlap",
          percent(share)
              + " of the population lies outside the non-probability sample's range of "
              + Words.quote(model.sample().names().get(worst))
              + ", so its values are extrapolated. Check the units of that column, or narrow the"
              + " population.");
    }
    return share;
  }

  private List<Diagnostics.Balance> balance(
      Model model, double @Nullable [] weights, double effective) {
    Moments sample = Moments.of(model.sample(), problem.caseWeights(), run);
    Moments reference = Moments.of(model.reference(), problem.reference().weights(), run);
    double[] weighted =
        weights == null
            ? Vectors.filled(model.sample().columns(), Double.NaN)
            : Vectors.scaled(
                Passes.transposeTimes(model.sample(), weights, run), 1 / Vectors.sum(weights));
    List<Diagnostics.Balance> balance = new ArrayList<>();
    for (int j = 0; j < weighted.length; j++) {
      double variance =
          problem.reference().design() == null
              ? sample.variance(j)
              : (sample.variance(j) + reference.variance(j)) / 2;
      double deviation = variance > 0 ? Math.sqrt(variance) : Double.NaN;
      double target = reference.means()[j];
      if (j != model.sample().intercept()) {
        balance.add(
            new Diagnostics.Balance(
                model.sample().names().get(j),
                sample.means()[j],
                weighted[j],
                target,
                (sample.means()[j] - target) / deviation,
                (weighted[j] - target) / deviation));
      }
    }
    // In a small sample, chance alone leaves differences above the usual limit.
    double limit = Math.max(MOST_IMBALANCE, 3 / Math.sqrt(effective));
    List<String> unbalanced =
        balance.stream()
            .filter(b -> Math.abs(b.after()) > limit)
            .map(Diagnostics.Balance::column)
            .toList();
    if (!unbalanced.isEmpty()) {
      warn(
          "poor_balance",
          String.format(
                  Locale.ROOT,
                  "After weighting, the sample still differs from the population by over %.2f"
                      + " standard deviations in ",
                  limit)
              + Words.list(unbalanced)
              + ". Add terms to `selection`, or use `est_method = \"gee\"`, which balances its"
              + " columns exactly.");
    }
    return balance;
  }

  private void warn(String code, String message) {
    warnings.add(new Warning(code, message));
    run.warn(code, message);
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
