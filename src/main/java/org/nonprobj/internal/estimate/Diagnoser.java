package org.nonprobj.internal.estimate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Diagnostics;
import org.nonprobj.Diagnostics.Balance;
import org.nonprobj.Distribution;
import org.nonprobj.Warning;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Moments;
import org.nonprobj.internal.matrix.Ranges;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Normal;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.problem.Distributions;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Weighting;

/** Measures the weights, the overlap and the balance, and warns when they are bad. */
final class Diagnoser {
  static final double LEAST_EFFECTIVE_SIZE = 30;

  private static final double LEAST_EFFECTIVE_SHARE = 0.1;

  private static final double MOST_WEIGHT_SHARE = 0.05;
  private static final double MOST_UNCOVERED = 0.05;
  private static final double MOST_IMBALANCE = 0.1;

  private static final double FALSE_ALARMS = 0.01;
  private static final double SCARCE = 10;
  private static final double COMMON = 0.05;

  private final Problem problem;
  private final Model model;
  private final Kernel<ModelMatrix> columns;
  private final Run run;
  private final List<Warning> warnings = new ArrayList<>();
  private List<Distribution> distributions = List.of();

  Diagnoser(Problem problem, Run run) {
    this.problem = problem;
    this.run = run;
    model = problem.union();
    columns = problem.columns(problem.models());
  }

  /** Returns each covariate's distribution, once {@link #diagnose} has run. */
  List<Distribution> distributions() {
    return distributions;
  }

  /** Σ w·a/π, its squares, the least and greatest 1/π, and the largest a/π. */
  record Spread(double total, double squares, double least, double greatest, double largest)
      implements Serializable {
    static Spread of(Problem problem, Weighting weighting, Run run) {
      View<double[]> weights = weighting.weights();
      boolean frequencies = problem.tally(run).whole();
      Kernel<Spread> each = (block, own) -> of(block, weights.on(block, own), frequencies);
      return problem.sample().reduce(each, Spread::plus, run);
    }

    private Spread plus(Spread b) {
      return new Spread(
          total + b.total,
          squares + b.squares,
          Math.min(least, b.least),
          Math.max(greatest, b.greatest),
          Math.max(largest, b.largest));
    }

    private static Spread of(Block block, double[] inverse, boolean frequencies) {
      double[] w = block.weights();
      double total = 0;
      double squares = 0;
      double least = Double.POSITIVE_INFINITY;
      double greatest = 0;
      double largest = 0;
      for (int i = 0; i < w.length; i++) {
        if (w[i] > 0) {
          double weight = w[i] * inverse[i];
          total += weight;
          squares += weight * block.unitWeight(i, frequencies) * inverse[i];
          double own = block.base(i) * inverse[i];
          largest = own > largest ? own : largest;
          least = inverse[i] < least ? inverse[i] : least;
          greatest = inverse[i] > greatest ? inverse[i] : greatest;
        }
      }
      return new Spread(total, squares, least, greatest, largest);
    }
  }

  /** Diagnoses mass imputation. */
  Diagnostics diagnose() {
    return new Diagnostics(
        Double.NaN, Double.NaN, Double.NaN, outsideRange(), balance(null, Double.NaN), warnings);
  }

  /** Diagnoses weights, of which users see {@code unit} times a/π. */
  Diagnostics diagnose(
      Weighting weighting, Spread spread, double[] referencePropensities, double unit) {
    double units = problem.tally(run).units();
    double effective = spread.total * spread.total / spread.squares;
    double largestShare = spread.largest / spread.total;
    if (effective < Math.max(LEAST_EFFECTIVE_SHARE * units, LEAST_EFFECTIVE_SIZE)) {
      warn(
          "low_effective_size",
          "The weights leave an effective sample size of %s from %s units, so the estimate is"
              + " unstable and its interval may be too short. Simplify `selection`, or merge rare"
              + " categories.",
          Math.round(effective),
          units);
    }
    if (largestShare > Math.max(MOST_WEIGHT_SHARE, 3 / units)) {
      warn(
          "extreme_weights",
          "One unit carries %s of all the weight. Check its covariates, or simplify `selection`.",
          Words.percent(largestShare));
    }
    if (problem.plan().has(Choice.RAKING)
        && spread.least * problem.tally(run).size() < 1e-6 * spread.total) {
      warn(
          "zero_weights",
          "The margins can be met only by giving some rows no weight at all. Look for a level with"
              + " a share of zero, or set a lower limit in `bounds`.");
    }
    List<Balance> balance = balance(weighting, effective);
    for (Distribution d : distributions) {
      if (!d.level().isEmpty() && d.reference() > Math.max(COMMON, SCARCE * d.sample())) {
        warn(
            "scarce_level",
            "'%s' = '%s' is %s of the sample and %s of the population. See whether the two sources"
                + " code it differently; else merge the level, or leave the variable out.",
            d.variable(),
            d.level(),
            Words.percent(d.sample()),
            Words.percent(d.reference()));
      }
    }
    double below = belowSample(referencePropensities, 1 / spread.greatest);
    return new Diagnostics(
        effective, unit * spread.largest, largestShare, below, balance, warnings);
  }

  private double belowSample(double[] propensities, double least) {
    if (problem.reference().design() == null) {
      return Double.NaN;
    }
    double[] d = problem.reference().weights();
    int[] below = Vectors.which(d.length, i -> propensities[i] < least * (1 - 1e-9));
    double share = Arrays.stream(Vectors.gather(d, below)).sum() / Vectors.sum(d);
    if (share > MOST_UNCOVERED) {
      warn(
          "poor_overlap",
          "%s of the population has a lower propensity than any unit of the non-probability sample,"
              + " so weighting cannot represent it. Narrow the population, or rely on an outcome"
              + " model.",
          Words.percent(share));
    }
    return share;
  }

  private double outsideRange() {
    Kernel<ModelMatrix> x = columns;
    Kernel<Ranges> each = (block, own) -> Ranges.of(x.on(block, own), block.weights(), own);
    Ranges ranges = problem.sample().reduce(each, Ranges::join, run);
    double[] d = problem.reference().weights();
    double[] outside = ranges.weightOutside(model.reference(), d);
    if (problem.reference().design() == null) {
      List<String> beyond =
          Arrays.stream(Vectors.support(outside))
              .filter(j -> ranges.least()[j] < ranges.greatest()[j])
              .mapToObj(model.sample().names()::get)
              .toList();
      if (!beyond.isEmpty()) {
        warn(
            "poor_overlap",
            "The population's mean of %s lies outside the non-probability sample's range, so the"
                + " estimate is extrapolated. Check the units: `pop_totals` takes totals, and"
                + " `pop_means` means.",
            beyond);
      }
      return Double.NaN;
    }
    int worst = 0;
    for (int j = 1; j < outside.length; j++) {
      worst = outside[j] > outside[worst] ? j : worst;
    }
    double share = outside[worst] / Vectors.sum(d);
    if (share > MOST_UNCOVERED) {
      warn(
          "poor_overlap",
          "%s of the population lies outside the non-probability sample's range of '%s', so its"
              + " values are extrapolated. Check the units of that column, or narrow the"
              + " population.",
          Words.percent(share),
          model.sample().names().get(worst));
    }
    return share;
  }

  private List<Balance> balance(@Nullable Weighting weighting, double effective) {
    Moments sample = Moments.unweighted(problem.sample(), columns, run);
    double[] d = problem.reference().weights();
    Moments reference = Moments.of(model.reference(), d, run);
    double[] weighted =
        weighting == null
            ? Vectors.filled(model.sample().columns(), Double.NaN)
            : Distributions.means(problem, weighting.finalWeights(), run);
    distributions =
        Distributions.of(problem, sample.means(), weighted, reference.means(), weighting, run);
    List<Balance> balance = new ArrayList<>();
    for (int j = 0; j < weighted.length; j++) {
      double variance =
          problem.reference().design() == null
              ? sample.variance(j)
              : (sample.variance(j) + reference.variance(j)) / 2;
      double deviation = variance > 0 ? Math.sqrt(variance) : Double.NaN;
      double target = reference.means()[j];
      double own = sample.means()[j];
      double before = (own - target) / deviation;
      double after = (weighted[j] - target) / deviation;
      if (j != model.sample().intercept()) {
        balance.add(
            new Balance(model.sample().names().get(j), own, weighted[j], target, before, after));
      }
    }
    // In small samples, chance alone leaves some of many columns above the usual limit.
    double ofReference =
        problem.reference().sampled() ? Vectors.dot(d, d) / Math.pow(Vectors.sum(d), 2) : 0;
    double chance =
        Math.sqrt(1 / effective + (problem.reference().design() == null ? 0 : ofReference));
    double errors = Math.max(3, Normal.criticalValue(FALSE_ALARMS / weighted.length));
    double limit = Math.max(MOST_IMBALANCE, errors * chance);
    List<String> unbalanced =
        balance.stream().filter(b -> Math.abs(b.after()) > limit).map(Balance::column).toList();
    if (!unbalanced.isEmpty()) {
      warn(
          "poor_balance",
          "After weighting, the sample still differs from the population by over %s standard"
              + " deviations in %s. Add terms to `selection`, or use `est_method = \"gee\"`, which"
              + " balances its columns exactly.",
          String.format(Locale.ROOT, "%.2f", limit),
          unbalanced);
    }
    return balance;
  }

  private void warn(String code, String template, Object... values) {
    Notice notice = Notice.of(code, template, values);
    warnings.add(notice.warning());
    run.warn(notice);
  }
}
