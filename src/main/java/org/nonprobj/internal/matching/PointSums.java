package org.nonprobj.internal.matching;

import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Vectors;

/** A target summed over the donors of each point. */
final class PointSums {
  private final Points points;
  private final double[] y;
  private final double[] sums;
  // Only points with several donors need them, and continuous data have none.
  private final Lazy<double[]> squares = new Lazy<>();

  // The value that every donor is taken to have when it leaves itself out; NaN for its own.
  private final double assumed;

  PointSums(Points points, double[] y) {
    this(points, y, Double.NaN);
  }

  PointSums(Points points, double[] y, double assumed) {
    this.assumed = assumed;
    this.points = points;
    this.y = y;
    this.sums = points.sums(y);
  }

  double value(int point, int row) {
    if (!Double.isNaN(assumed)) {
      return assumed;
    }
    return points.size(point) == 1 ? sums[point] : y[row];
  }

  double sum(int point) {
    return sums[point];
  }

  double sum(Neighbourhood found, int fromEntry, int toEntry) {
    double sum = 0;
    for (int entry = fromEntry; entry < toEntry; entry++) {
      sum += sums[found.point(entry)];
    }
    return sum;
  }

  double sum(int[] rows, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += y[rows[i]];
    }
    return sum;
  }

  /** Returns the variance of the sum of the tied donors that one recipient draws. */
  double drawVariance(Neighbourhood found) {
    double total = 0;
    for (int entry = found.inside(); entry < found.tiedEnd(); entry++) {
      int point = found.point(entry);
      total +=
          found.size(entry) == 1
              ? sums[point] * sums[point]
              : squares.get(() -> points.sums(Vectors.times(y, y)))[point];
    }
    return MatchRule.drawVariance(
        found.places(),
        (double) found.tiedDonors(),
        sum(found, found.inside(), found.tiedEnd()),
        total);
  }
}
