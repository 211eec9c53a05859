package org.nonprobj.internal.formula;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Orthogonal polynomials by their three-term recurrence: R's {@code poly} and its contrasts. */
final class Polynomials {
  static final int HIGHEST_DEGREE = 20;

  private Polynomials() {}

  static boolean isCall(Expr expr) {
    return expr instanceof Expr.Call call && call.function().equals("poly");
  }

  /** Returns the expression whose powers a call of {@code poly} takes. */
  static Expr argument(Expr call) {
    return arguments(call).get("x");
  }

  /** Returns the columns of a call of {@code poly}, given the values of its argument. */
  static double[][] columns(Expr call, double[] x, Evaluator evaluator) {
    Arguments arguments = arguments(call);
    String text = arguments.has("degree") ? arguments.get("degree").text().replace("L", "") : "1";
    int degree = text.matches("\\d\\d?") ? Integer.parseInt(text) : 0;
    if (degree < 1 || degree > HIGHEST_DEGREE) {
      throw arguments.error("the degree must be a whole number from 1 to " + HIGHEST_DEGREE);
    }
    if (arguments.flag("raw", false)) {
      return IntStream.rangeClosed(1, degree)
          .mapToObj(power -> Arrays.stream(x).map(v -> Math.pow(v, power)).toArray())
          .toArray(double[][]::new);
    }
    if (evaluator.learns() && Arrays.stream(x).distinct().limit(degree + 1L).count() <= degree) {
      throw arguments.error("the degree must be below the number of distinct values");
    }
    return apply(evaluator.learn(call, () -> learn(x, degree)), x);
  }

  /** Returns {@code contr.poly(levels)}, by column. */
  static double[][] contrasts(int levels) {
    double[] scores = IntStream.range(0, levels).asDoubleStream().toArray();
    return apply(learn(scores, levels - 1), scores);
  }

  private static Arguments arguments(Expr call) {
    return new Arguments((Expr.Call) call, 2, "x", "degree", "raw");
  }

  // Gives the norm of the constant, then the shift and the norm of each degree.
  private static double[] learn(double[] x, int degree) {
    double[] recurrence = new double[2 * degree + 1];
    recurrence[0] = Math.sqrt(x.length);
    double[] before = new double[x.length];
    double[] current = new double[x.length];
    Arrays.fill(current, 1 / recurrence[0]);
    for (int d = 0; d < degree; d++) {
      double shift = 0;
      for (int i = 0; i < x.length; i++) {
        shift += (x[i] - x[0]) * current[i] * current[i];
      }
      shift += x[0];
      double squares = 0;
      for (int i = 0; i < x.length; i++) {
        double next = (x[i] - shift) * current[i] - recurrence[2 * d] * before[i];
        before[i] = current[i];
        current[i] = next;
        squares += next * next;
      }
      recurrence[2 * d + 1] = shift;
      recurrence[2 * d + 2] = Math.sqrt(squares);
      for (int i = 0; i < x.length; i++) {
        current[i] /= recurrence[2 * d + 2];
      }
    }
    return recurrence;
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
