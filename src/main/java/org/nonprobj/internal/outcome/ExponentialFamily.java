package org.nonprobj.internal.outcome;

import java.io.Serializable;
import org.nonprobj.Family;

/** A family with its canonical link, under which the slope m′ is also the variance function. */
public interface ExponentialFamily extends Serializable {
  /** Returns the family behind a choice. */
  static ExponentialFamily of(Family family) {
    return switch (family) {
      case GAUSSIAN -> new Gaussian();
      case BINOMIAL -> new Binomial();
      case POISSON -> new Poisson();
    };
  }

  /** Returns m at the linear predictor. */
  double mean(double eta);

  /** Returns the linear predictor at m. */
  double link(double mean);

  /** Returns m′ at m. */
  double slope(double mean);

  /** Returns m″ at m. */
  double bend(double mean);

  /** Returns one observation's deviance. */
  double deviance(double y, double mean);

  /** Says whether y lies in the family's range. */
  boolean admits(double y);

  /** Returns the range in words. */
  String range();

  /** Says whether the variance is a free parameter, and the linear predictor in the units of y. */
  default boolean linear() {
    return false;
  }
}
