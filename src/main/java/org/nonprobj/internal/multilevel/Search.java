package org.nonprobj.internal.multilevel;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.EstimationException;
import org.nonprobj.SdPrior;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.LineSearch;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Minimises the criterion over the variances. Without a prior the coordinates are log(θ² + s), with
 * s the sampling variance of a typical level: the criterion is nearly convex in them, and θ = 0 is
 * a finite step away. The gamma prior keeps θ off zero, and there they are log θ².
 */
final class Search {
  private static final double START = 0.1;
  private static final int MOST_HALVINGS = 25;

  /** The least θ²/s, which stands for zero, and the greatest. */
  private static final double ZERO = 1e-9;

  private static final double ENDLESS = 1e12;

  /** Of the fall that a step promises, which is about its squared length in standard errors. */
  private static final double TOLERANCE = 1e-15;

  /** A promised fall that rounding can hide. */
  private static final double SLIGHT = 1e-7;

  private final String name;
  private final ModelMatrix z;
  private final SampleCells cells;
  private final Criterion criterion;
  private final Run run;
  private final double[] noise;
  private final double[] shift;
  private final double[] lower;
  private final Descent descent;
  private double[] at;
  private Mode mode;

  /**
   * The minimum.
   *
   * @param variances each term's θ², exactly zero at the bound
   */
  record Result(
      Mode mode, Inverse inverse, double[] variances, double dispersion, int iterations) {}

  Search(String name, ModelMatrix z, SampleCells cells, SdPrior prior, Run run) {
    this.name = name;
    this.z = z;
    this.cells = cells;
    this.run = run;
    criterion = new Criterion(cells, prior);
    double information = cells.totalWeight * cells.family.slope(cells.targetMean);
    noise = Arrays.stream(cells.layout.levels).mapToDouble(l -> l / information).toArray();
    shift = prior == SdPrior.NONE ? noise : new double[noise.length];
    lower = Arrays.stream(shift).map(s -> Math.log(s * (1 + ZERO))).toArray();
    descent = new Descent(lower);
    at = Arrays.stream(shift).map(s -> Math.log(START + 1.01 * s)).toArray();
    double[] start = new double[cells.layout.fitted];
    if (z.intercept() >= 0) {
      start[z.intercept()] = cells.family.link(cells.targetMean - cells.offset);
    }
    mode = Mode.find(cells, variances(at), new Sums(cells, start, run), run);
  }

  Result minimise(int maxit) {
    // Whether a mode exists does not depend on the variances.
    if (!mode.found()) {
      throw noMode();
    }
    checkBounded();
    Criterion.Slopes slopes = criterion.slopes(mode, run);
    reportRedundant(slopes.freedom());
    Descent.Point point = point(slopes);
    double before = Double.POSITIVE_INFINITY;
    for (int iterations = 0; ; iterations++) {
      double[] step = descent.step(point);
      double fall = -Vectors.dot(step, point.gradient());
      if (fall < TOLERANCE || (fall < SLIGHT && fall >= before)) {
        double[] variances = mode.variances().clone();
        Arrays.setAll(variances, k -> at[k] == lower[k] ? 0 : variances[k]);
        return new Result(
            mode, slopes.inverse(), variances, criterion.dispersion(mode), iterations);
      }
      if (iterations >= maxit) {
        throw estimationError(
            "%s did not converge in %s iterations. Raise `maxit` in `control_outcome`, or drop a"
                + " random term.",
            name, maxit);
      }
      advance(step, fall);
      checkBounded();
      slopes = criterion.slopes(mode, run);
      Descent.Point next = point(slopes);
      descent.learn(point, next);
      point = next;
      before = fall;
    }
  }

  private double[] variances(double[] coordinates) {
    return Vectors.plus(Arrays.stream(coordinates).map(Math::exp).toArray(), -1, shift);
  }

  private Descent.Point point(Criterion.Slopes slopes) {
    double[] stretch = Vectors.of(at.length, k -> 1 + shift[k] / mode.variances()[k]);
    double[] gradient = Vectors.times(slopes.gradient(), stretch);
    double[][] hessian = new double[at.length][];
    for (int k = 0; k < at.length; k++) {
      hessian[k] = Vectors.scaled(Vectors.times(slopes.hessian()[k], stretch), stretch[k]);
      // Next to zero the curvature is lost to cancellation, so a balanced sample's stands in.
      hessian[k][k] =
          stretch[k] > 1e5
              ? cells.layout.levels[k] - 1
              : hessian[k][k] + gradient[k] * (1 - stretch[k]);
    }
    return new Descent.Point(at, gradient, hessian);
  }

  private void advance(double[] step, double fall) {
    double value = criterion.value(mode);
    double allowed = value + cells.rounding(value) + 10 * SLIGHT;
    LineSearch<Mode> search =
        LineSearch.halve(
            Double.isNaN(fall) ? 0 : MOST_HALVINGS,
            share -> {
              Mode reached =
                  Mode.find(cells, variances(descent.move(at, share, step)), mode.sums(), run);
              return criterion.value(reached) < allowed - 1e-4 * share * fall ? reached : null;
            });
    if (search == null) {
      throw estimationError(
          "%s did not converge: no change in the SDs of its random terms improves the fit. Drop a"
              + " random term, or merge its small levels.",
          name);
    }
    at = descent.move(at, search.share(), step);
    mode = search.reached();
  }

  private void checkBounded() {
    double size = cells.totalWeight * cells.targetMean * cells.targetMean;
    if (cells.family.linear() && !(mode.penalised() > 1e-24 * size)) {
      throw estimationError(
          "%s leaves no variation for its random terms: the target is constant, or the fixed terms"
              + " give it exactly. Check the column, or drop the random terms.",
          name);
    }
    for (int k = 0; k < noise.length; k++) {
      if (mode.variances()[k] > ENDLESS * noise[k]) {
        throw estimationError(
            "%s did not converge: the SD of '%s' grows without end, as it does when the target does"
                + " not vary within the levels. Drop that term, or merge its levels.",
            name, cells.layout.terms.get(k).name());
      }
    }
  }

  private void reportRedundant(double[] freedom) {
    for (int k = 0; k < noise.length; k++) {
      double variance = mode.variances()[k];
      if (freedom[k] < 1e-7 * variance / (variance + noise[k])) {
        run.warn(
            "redundant_random_term",
            "The fixed terms already tell the sampled levels of '%s' apart, so nothing is pooled"
                + " across them and the data say nothing of that term's SD. Drop the fixed term or"
                + " the random one.",
            cells.layout.terms.get(k).name());
      }
    }
  }

  private EstimationException noMode() {
    double[] moved = Arrays.copyOf(mode.lastStep(), z.columns());
    double longest = Vectors.largest(moved);
    if (longest == 0) {
      return estimationError(
          "%s has no single solution: its fixed terms are collinear in the rows that have the"
              + " target. Drop one of them, or merge small categories.",
          name);
    }
    List<String> columns =
        IntStream.range(0, moved.length)
            .filter(j -> !(Math.abs(moved[j]) < longest / 10))
            .mapToObj(z.names()::get)
            .toList();
    return estimationError(
        "%s has no finite solution: the target does not vary among some units singled out by %s"
            + " (separation). Merge small categories, drop those terms, or make them random"
            + " intercepts.",
        name, columns);
  }
}
