package org.nonprobj.internal.multilevel;

import org.nonprobj.internal.numeric.LineSearch;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The coefficients that minimise Q for given variances, by Newton's method.
 *
 * @param variances each term's θ²
 * @param penalised Q
 * @param lastStep how far the last step moved the linear predictor through each coefficient
 */
record Mode(
    double[] variances,
    Sums sums,
    Elimination system,
    double penalised,
    boolean found,
    double[] lastStep) {
  private static final int MOST_STEPS = 80;
  private static final int MOST_HALVINGS = 30;
  private static final double TOLERANCE = 1e-9;

  /** A step this short needs no check, and if the next is no shorter, rounding is all it holds. */
  private static final double SHORT = 1e-5;

  /** A longer first step could land where m has rounded to the edge of its range. */
  private static final double RADIUS = 3;

  /** Searches from the sums at an earlier mode, so the first step costs no pass. */
  static Mode find(SampleCells cells, double[] variances, Sums start, Run run) {
    Layout layout = cells.layout;
    double[] precision =
        Vectors.of(layout.fitted, j -> j < layout.fixed ? 0 : 1 / variances[layout.termAt[j]]);
    Sums sums = start;
    double[] moved = new double[layout.fitted];
    double radius = RADIUS;
    for (int steps = 0; ; steps++) {
      Elimination system = new Elimination(cells, sums, variances, run);
      double value = penalised(sums, precision);
      if (system.singular() || steps == MOST_STEPS) {
        return new Mode(variances, sums, system, value, false, moved);
      }
      double[] step =
          system.solve(Vectors.plus(sums.score, -1, Vectors.times(precision, sums.coefficients)));
      if (cells.family.linear()) {
        sums = new Sums(cells, Vectors.plus(sums.coefficients, 1, step), run);
        return new Mode(variances, sums, system, penalised(sums, precision), true, moved);
      }
      double before = Vectors.largest(moved);
      moved = Vectors.times(step, cells.reach);
      double size = Vectors.largest(moved);
      if (steps > 0 && (size < TOLERANCE || (size < SHORT && size > before / 2))) {
        return new Mode(variances, sums, system, value, true, moved);
      }
      double length = Math.min(1, radius / size);
      double[] from = sums.coefficients;
      LineSearch<Sums> search =
          LineSearch.halve(
              1 + MOST_HALVINGS,
              share -> {
                Sums next = new Sums(cells, Vectors.plus(from, share * length, step), run);
                boolean lower =
                    size < SHORT || penalised(next, precision) <= value + cells.rounding(value);
                return lower ? next : null;
              });
      if (search == null) {
        return new Mode(variances, sums, system, value, false, moved);
      }
      radius = search.share() < 1 ? RADIUS : length < 1 ? 2 * radius : radius;
      sums = search.reached();
    }
  }

  private static double penalised(Sums sums, double[] precision) {
    return sums.deviance
        + Vectors.dot(Vectors.times(precision, sums.coefficients), sums.coefficients);
  }
}
