package org.nonprobj.internal.loess;

import java.util.Arrays;

/**
 * Points in standardised coordinates, column by column. Unused axes hold zeros, so that one loop
 * serves any number of predictors.
 */
record Cloud(double[][] axes) {
  static final int AXES = 4;

  int size() {
    return axes[0].length;
  }

  /** Writes a point, less an origin. */
  void point(int index, double[] origin, double[] into) {
    for (int j = 0; j < AXES; j++) {
      into[j] = axes[j][index] - origin[j];
    }
  }

  double[] point(int index) {
    return new double[] {axes[0][index], axes[1][index], axes[2][index], axes[3][index]};
  }

  Cloud range(int from, int to) {
    return new Cloud(
        Arrays.stream(axes).map(a -> Arrays.copyOfRange(a, from, to)).toArray(double[][]::new));
  }

  /** Writes each point's squared distance to another. The loops are short enough to vectorise. */
  void squaredDistances(double[] to, double[] into) {
    double[] xs = axes[0];
    double[] ys = axes[1];
    double x = to[0];
    double y = to[1];
    for (int i = 0; i < xs.length; i++) {
      into[i] = (xs[i] - x) * (xs[i] - x) + (ys[i] - y) * (ys[i] - y);
    }
    double[] us = axes[2];
    double[] vs = axes[3];
    double u = to[2];
    double v = to[3];
    for (int i = 0; i < us.length; i++) {
      into[i] += (us[i] - u) * (us[i] - u) + (vs[i] - v) * (vs[i] - v);
    }
  }

  /** Returns the tricube weight at a squared distance, given as a share of the squared radius. */
  static double tricube(double share) {
    double inner = Math.max(0, 1 - share * Math.sqrt(share));
    return inner * inner * inner;
  }
}
