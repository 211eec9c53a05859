package org.nonprobj.internal.raking;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nonprobj.Distribution;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Distributions;
import org.nonprobj.internal.problem.Problem;

/** Says which margin raking cannot meet, and which bounds would do. */
final class OutOfReach {
  private static final int MOST_ITERATIONS = 100;
  private static final int BISECTIONS = 10;

  /** The logarithm of a bound that is as good as none. */
  private static final double FAR = 12;

  private static final double SUSPECT_RATIO = 5;

  private final Problem problem;
  private final Dual dual;
  private final Run run;

  OutOfReach(Problem problem, Dual dual, Run run) {
    this.problem = problem;
    this.dual = dual;
    this.run = run;
  }

  Message explain(double[] lambda) {
    Dual.Bounds given = dual.bounds();
    Dual.Bounds none = Dual.Bounds.of(0, Double.POSITIVE_INFINITY);
    if (given.equals(none) || !reaches(none)) {
      double[] sizes = Vectors.times(lambda, dual.x().reach());
      sizes[dual.x().intercept()] = 0;
      double largest = Vectors.largest(sizes);
      return Message.of(
          "Raking cannot meet the margins with any weights: the sample does not span the population"
              + " in %s.%s Check that both sources use the same units and coding, or merge levels.",
          IntStream.range(0, sizes.length)
              .filter(j -> j != dual.x().intercept() && Math.abs(sizes[j]) >= 0.2 * largest)
              .mapToObj(dual.x().names()::get)
              .toList(),
          fault());
    }
    return Message.of(
        "Raking cannot meet the margins within `bounds` %s.%s The tightest bounds that would do are"
            + " about %s. Widen `bounds`, or merge levels.",
        text(given), fault(), text(tightest(given)));
  }

  private boolean reaches(Dual.Bounds bounds) {
    return dual.within(bounds)
            .solve(new double[dual.goal().length], new BitSet(), MOST_ITERATIONS, false, run)
            .status()
        == Dual.Status.MET;
  }

  // One bound is moved if that is enough, and else both in proportion.
  private Dual.Bounds tightest(Dual.Bounds given) {
    double low = given.low();
    double high = given.high();
    if (Double.isFinite(high) && reaches(new Dual.Bounds(low, Double.POSITIVE_INFINITY))) {
      return widened(by -> new Dual.Bounds(low, high + by));
    }
    if (reaches(new Dual.Bounds(Double.NEGATIVE_INFINITY, high))) {
      return widened(by -> new Dual.Bounds(low - by, high));
    }
    return widened(by -> new Dual.Bounds(low - by, high + by));
  }

  private Dual.Bounds widened(DoubleFunction<Dual.Bounds> by) {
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
  private static String text(Dual.Bounds bounds) {
    return rounded(Math.exp(bounds.low()) * (1 + 1e-12), RoundingMode.DOWN)
        + ","
        + rounded(Math.exp(bounds.high()) * (1 - 1e-12), RoundingMode.UP);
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
  private String fault() {
    double low = Math.max(dual.bounds().low(), -FAR);
    double high = Math.min(dual.bounds().high(), FAR);
    ToDoubleFunction<Distribution> ratio = level -> level.reference() / level.sample();
    return Distributions.of(problem, null, run).stream()
        .filter(level -> !level.level().isEmpty() && level.sample() + level.reference() > 1e-9)
        .max(
            Comparator.comparingDouble(
                level -> {
                  double log = Math.log(ratio.applyAsDouble(level));
                  return log > 0 ? log / high : log / low;
                }))
        .map(
            level ->
                String.format(
                    Locale.ROOT,
                    " The hardest is %s = %s, which is %.1f%% of the sample and %.1f%% of the"
                        + " population, and so needs a mean weight of %.3g%s.",
                    Words.quote(level.variable()),
                    Words.quote(level.level()),
                    100 * level.sample(),
                    100 * level.reference(),
                    ratio.applyAsDouble(level),
                    Math.abs(Math.log(ratio.applyAsDouble(level))) > Math.log(SUSPECT_RATIO)
                        ? "; see whether the two sources code that variable differently"
                        : ""))
        .orElse("");
  }
}
