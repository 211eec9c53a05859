package org.nonprobj.internal.raking;

import static org.nonprobj.internal.options.Faults.badInput;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.Distribution;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.numeric.Newton;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Distributions;
import org.nonprobj.internal.problem.Problem;

/** Says which margin raking cannot meet, and which bounds would do. */
record OutOfReach(Problem problem, Calibration calibration, Run run) {
  private static final int MOST_ITERATIONS = 100;
  private static final int BISECTIONS = 10;

  /** A bound on η that is as good as none. */
  private static final double FAR = 12;

  private static final double SUSPECT_RATIO = 5;

  BadInputException explain(double[] lambda) {
    BoundedWeights given = calibration.weights();
    BoundedWeights none = given.unbounded();
    Covariates x = calibration.x();
    if (!given.binds() || !reaches(none)) {
      double[] sizes = Vectors.times(lambda, x.reach());
      sizes[x.intercept()] = 0;
      double largest = Vectors.largest(sizes);
      return badInput(
          "Raking cannot meet the margins with any weights: the sample does not span the population"
              + " in %s.%s Check that both sources use the same units and coding, or merge levels.",
          IntStream.range(0, sizes.length)
              .filter(j -> j != x.intercept() && Math.abs(sizes[j]) >= 0.2 * largest)
              .mapToObj(x.names()::get)
              .toList(),
          fault());
    }
    return badInput(
        "Raking cannot meet the margins within `bounds` %s.%s The tightest bounds that would do are"
            + " about %s. Widen `bounds`, or merge levels.",
        text(given), fault(), text(tightest(given)));
  }

  private boolean reaches(BoundedWeights weights) {
    double[] start = new double[calibration.goal().length];
    Calibration other = calibration.with(weights);
    Newton.Outcome end = other.solve(start, new BitSet(), MOST_ITERATIONS, false, run);
    return end.status() == Newton.Status.CONVERGED;
  }

  // One bound is moved if that is enough, and else both in proportion.
  private BoundedWeights tightest(BoundedWeights given) {
    if (Double.isFinite(given.high()) && reaches(given.widened(0, Double.POSITIVE_INFINITY))) {
      return widened(by -> given.widened(0, by));
    }
    if (reaches(given.widened(Double.POSITIVE_INFINITY, 0))) {
      return widened(by -> given.widened(by, 0));
    }
    return widened(by -> given.widened(by, by));
  }

  private BoundedWeights widened(DoubleFunction<BoundedWeights> by) {
    double enough = 0.5;
    while (enough < FAR && !reaches(by.apply(enough))) {
      enough *= 2;
    }
    double tooLittle = 0;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (enough + tooLittle) / 2;
      if (reaches(by.apply(middle))) {
        enough = middle;
      } else {
        tooLittle = middle;
      }
    }
    return by.apply(enough);
  }

  // Rounded outwards, so that the advice works as printed.
  private static String text(BoundedWeights bounds) {
    return rounded(bounds.weight(bounds.low()) * (1 + 1e-12), RoundingMode.DOWN)
        + ","
        + rounded(bounds.weight(bounds.high()) * (1 - 1e-12), RoundingMode.UP);
  }

  private static String rounded(double value, RoundingMode mode) {
    return Double.isInfinite(value)
        ? "Inf"
        : BigDecimal.valueOf(value)
            .round(new MathContext(3, mode))
            .stripTrailingZeros()
            .toPlainString();
  }

  /** Names the level whose mean weight would lie furthest towards, or beyond, a bound. */
  private Message fault() {
    double low = Math.max(calibration.weights().low(), -FAR);
    double high = Math.min(calibration.weights().high(), FAR);
    DoubleUnaryOperator predictor = calibration.weights().distance().predictor();
    ToDoubleFunction<Distribution> ratio = level -> level.reference() / level.sample();
    return Distributions.unweighted(problem, run).stream()
        .filter(level -> !level.level().isEmpty() && level.sample() + level.reference() > 1e-9)
        .max(
            Comparator.comparingDouble(
                level -> {
                  double eta = predictor.applyAsDouble(ratio.applyAsDouble(level));
                  return eta > 0 ? eta / high : eta / low;
                }))
        .map(level -> hardest(level, ratio.applyAsDouble(level)))
        .orElse(Message.NONE);
  }

  private static Message hardest(Distribution level, double meanWeight) {
    return Message.of(
        " The hardest is '%s' = '%s', which is %s of the sample and %s of the population, and so"
            + " needs a mean weight of %s%s.",
        level.variable(),
        level.level(),
        Words.percent(level.sample()),
        Words.percent(level.reference()),
        String.format(Locale.ROOT, "%.3g", meanWeight),
        Math.abs(Math.log(meanWeight)) > Math.log(SUSPECT_RATIO)
            ? "; see whether the two sources code that variable differently"
            : "");
  }
}
