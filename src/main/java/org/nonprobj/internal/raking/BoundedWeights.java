package org.nonprobj.internal.raking;

import java.io.Serializable;
import org.nonprobj.internal.matrix.Covariates.Curve;

/** The weights of a distance, cut to bounds. Those are held as the least and the greatest η. */
record BoundedWeights(Distance distance, double low, double high) implements Serializable {
  /** No weight is larger than this many times the mean, whatever the bounds. */
  private static final double LARGEST = 1e12;

  static BoundedWeights of(Distance distance, double lower, double upper) {
    Curve predictor = distance.predictor();
    return new BoundedWeights(
        distance, predictor.applyAsDouble(lower), predictor.applyAsDouble(upper));
  }

  BoundedWeights widened(double down, double up) {
    return new BoundedWeights(distance, low - down, high + up);
  }

  BoundedWeights unbounded() {
    return widened(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Says whether the bounds can cut any weight. */
  boolean binds() {
    return !equals(unbounded());
  }

  /** Returns the bounds on the factor by which a base weight is multiplied. */
  BoundedWeights on(double base) {
    return of(distance, weight(low) / base, weight(high) / base);
  }

  private double cut(double eta) {
    return eta < low ? low : Math.min(eta, high);
  }

  boolean free(double eta) {
    return eta >= low && eta <= high;
  }

  double weight(double eta) {
    return distance.weight().applyAsDouble(cut(eta));
  }

  double slope(double eta) {
    return free(eta) ? distance.slope().applyAsDouble(weight(eta)) : 0;
  }

  /** Returns ∫v dη, which is straight beyond a bound. */
  double integral(double eta) {
    double v = weight(eta);
    return distance.integral().applyAsDouble(v) + (free(eta) ? 0 : v * (eta - cut(eta)));
  }

  /** Returns the least value of the dual if any such weights, of mean 1, meet the goals. */
  double floor() {
    double top = Math.min(high, distance.predictor().applyAsDouble(LARGEST));
    double share = 1 / weight(top);
    // The distance is convex, so it is greatest when each weight is zero or the largest.
    return share * integral(top) + (1 - share) * distance.integral().applyAsDouble(0) - top;
  }
}
