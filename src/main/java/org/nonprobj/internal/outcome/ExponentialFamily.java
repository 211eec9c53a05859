package org.nonprobj.internal.outcome;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.nonprobj.Family;

/**
 * A GLM's family: a link and, apart from it, a variance function with its deviance. The score
 * equations Σ w(y − m)z = 0 take the link to be the family's canonical one.
 */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum ExponentialFamily {
  GAUSSIAN(
      MeanLink.IDENTITY, m -> 1, (y, m) -> (y - m) * (y - m), Double::isFinite, "finite numbers"),
  BINOMIAL(
      MeanLink.LOGIT,
      m -> m * (1 - m),
      (y, m) -> 2 * (divergence(y, m) + divergence(1 - y, 1 - m)),
      y -> y >= 0 && y <= 1,
      "values from 0 to 1"),
  POISSON(
      MeanLink.LOG,
      m -> m,
      (y, m) -> 2 * ((y == 0 ? 0 : y * Math.log(y / m)) - (y - m)),
      y -> y >= 0 && Double.isFinite(y),
      "values of zero or more");

  /** A link, as m at η and η at m, and then m′ and m″ at m. */
  private record MeanLink(
      DoubleUnaryOperator mean,
      DoubleUnaryOperator predictor,
      DoubleUnaryOperator slope,
      DoubleUnaryOperator bend) {
    static final MeanLink IDENTITY = new MeanLink(eta -> eta, m -> m, m -> 1, m -> 0);
    static final MeanLink LOG = new MeanLink(Math::exp, Math::log, m -> m, m -> m);
    static final MeanLink LOGIT =
        new MeanLink(
            eta -> 1 / (1 + Math.exp(-eta)),
            m -> Math.log(m / (1 - m)),
            m -> m * (1 - m),
            m -> m * (1 - m) * (1 - 2 * m));
  }

  private final MeanLink link;
  private final DoubleUnaryOperator variance;
  private final DoubleBinaryOperator deviance;
  private final DoublePredicate admits;
  private final String range;

  ExponentialFamily(
      MeanLink link,
      DoubleUnaryOperator variance,
      DoubleBinaryOperator deviance,
      DoublePredicate admits,
      String range) {
    this.link = link;
    this.variance = variance;
    this.deviance = deviance;
    this.admits = admits;
    this.range = range;
  }

  /** Returns the family behind a choice, which has the same name. */
  public static ExponentialFamily of(Family family) {
    return valueOf(family.name());
  }

  // A prediction that has rounded to 0 or 1 still gets a finite deviance.
  private static double divergence(double observed, double expected) {
    return observed <= 0 ? 0 : observed * Math.log(observed / Math.max(expected, 1e-16));
  }

  /** Returns m at the linear predictor. */
  public double mean(double eta) {
    return link.mean.applyAsDouble(eta);
  }

  /** Returns the linear predictor at m. */
  public double link(double mean) {
    return link.predictor.applyAsDouble(mean);
  }

  /** Returns m′ at m. */
  public double slope(double mean) {
    return link.slope.applyAsDouble(mean);
  }

  /** Returns m″ at m. */
  public double bend(double mean) {
    return link.bend.applyAsDouble(mean);
  }

  /** Returns the variance of y at m, for a dispersion of 1. */
  public double variance(double mean) {
    return variance.applyAsDouble(mean);
  }

  /** Returns one observation's deviance. */
  public double deviance(double y, double mean) {
    return deviance.applyAsDouble(y, mean);
  }

  /** Says whether y lies in the family's range. */
  public boolean admits(double y) {
    return admits.test(y);
  }

  /** Returns the range in words. */
  public String range() {
    return range;
  }

  /** Says whether the dispersion is free, and the linear predictor in the units of y. */
  public boolean linear() {
    return this == GAUSSIAN;
  }

  /** Says whether a target's several levels share one multinomial logit. */
  public boolean multinomial() {
    return this == BINOMIAL;
  }
}
