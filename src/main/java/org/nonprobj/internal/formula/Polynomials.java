package org.nonprobj.internal.formula;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nonprobj.internal.table.Column;

/** Orthogonal polynomials by their three-term recurrence: R's {@code poly} and its contrasts. */
final class Polynomials {
  static final int HIGHEST_DEGREE = 20;

  private Polynomials() {}

  static boolean isCall(Expr expr) {
    return expr instanceof Expr.Call call && call.function().equals("poly");
  }

  /** Returns the expression whose powers a call of {@code poly} takes, and any other as it is. */
  static Expr argument(Expr expr) {
    return isCall(expr) ? arguments(expr).get("x") : expr;
  }

  /** Returns the columns of a call of {@code poly}, given the values of its argument. */
  static Column columns(Expr call, double[] x, Evaluator evaluator) {
    Arguments arguments = arguments(call);
    String text = arguments.has("degree") ? arguments.get("degree").text().replace("L", "") : "1";
    int degree = text.matches("\\d\\d?") ? Integer.parseInt(text) : 0;
    if (degree < 1 || degree > HIGHEST_DEGREE) {
      throw arguments.error("the degree must be a whole number from 1 to " + HIGHEST_DEGREE);
    }
    if (arguments.flag("raw", false)) {
      double[][] powers = new double[degree][];
      Arrays.setAll(powers, d -> Arrays.stream(x).map(v -> Math.pow(v, d + 1)).toArray());
      return named(powers);
    }
    double[] recurrence =
        evaluator.learn(
            call, () -> learn(sums -> evaluator.sum(arguments.get("x"), x, sums), x, degree));
    if (evaluator.learns()
        && (evaluator.whole() == null
            ? Arrays.stream(x).filter(Double::isFinite).distinct().limit(degree + 1L).count()
                <= degree
            : collapses(recurrence))) {
      throw arguments.error("the degree must be below the number of distinct values");
    }
    return named(apply(recurrence, x));
  }

  private static Column named(double[][] powers) {
    List<String> degrees =
        IntStream.rangeClosed(1, powers.length).mapToObj(String::valueOf).toList();
    return powers.length == 1 ? new Column.Numeric(powers[0]) : new Column.Matrix(powers, degrees);
  }

  private static boolean collapses(double[] recurrence) {
    return IntStream.range(0, recurrence.length / 2)
        .anyMatch(
            d -> !(recurrence[2 * d + 2] > 1e-7 * recurrence[2] + 1e-13 * Math.abs(recurrence[1])));
  }

  /** Returns the number and the sum of the finite values. */
  static double[] countAndSum(double[] values) {
    double[] finite = Arrays.stream(values).filter(Double::isFinite).toArray();
    return new double[] {finite.length, Arrays.stream(finite).sum()};
  }

  /** Returns {@code contr.poly(levels)}, by column. */
  static double[][] contrasts(int levels) {
    double[] scores = IntStream.range(0, levels).asDoubleStream().toArray();
    return apply(learn(sums -> sums.of(scores), scores, levels - 1), scores);
  }

  private static Arguments arguments(Expr call) {
    return new Arguments((Expr.Call) call, 2, "x, degree, raw");
  }

  // Gives the norm of the constant, then the shift and the norm of each degree.
  private static double[] learn(
      Function<Evaluator.Sums, double[]> sample, double[] some, int degree) {
    // Sums about any one of the values keep their digits.
    double origin = Arrays.stream(some).filter(Double::isFinite).findFirst().orElse(0);
    double[] recurrence = new double[2 * degree + 1];
    recurrence[0] = Math.sqrt(sample.apply(Polynomials::countAndSum)[0]);
    for (int d = 0; d < degree; d++) {
      double[] known = Arrays.copyOf(recurrence, 2 * d + 1);
      double shift = origin + sample.apply(x -> step(known, origin, x))[0];
      recurrence[2 * d + 1] = shift;
      recurrence[2 * d + 2] = Math.sqrt(sample.apply(x -> step(known, shift, x))[1]);
    }
    return recurrence;
  }

  // With p the highest known polynomial: the sums of (x - shift)·p², and of the next one squared.
  private static double[] step(double[] recurrence, double shift, double[] x) {
    int degree = recurrence.length / 2;
    double[] sums = new double[2];
    for (double value : x) {
      if (Double.isFinite(value)) {
        double before = 0;
        double current = 1 / recurrence[0];
        for (int d = 0; d < degree; d++) {
          double next = (value - recurrence[2 * d + 1]) * current - recurrence[2 * d] * before;
          before = current;
          current = next / recurrence[2 * d + 2];
        }
        double next = (value - shift) * current - recurrence[2 * degree] * before;
        sums[0] += (value - shift) * current * current;
        sums[1] += next * next;
      }
    }
    return sums;
  }

  private static double[][] apply(double[] recurrence, double[] x) {
    double[][] columns = new double[recurrence.length / 2][x.length];
    for (int i = 0; i < x.length; i++) {
      double before = 0;
      double current = 1 / recurrence[0];
      for (int d = 0; d < columns.length; d++) {
        double next = (x[i] - recurrence[2 * d + 1]) * current - recurrence[2 * d] * before;
        before = current;
        current = next / recurrence[2 * d + 2];
        columns[d][i] = current;
      }
    }
    return columns;
  }
}
