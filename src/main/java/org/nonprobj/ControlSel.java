package org.nonprobj;

import java.util.List;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.OptionValues;

/**
 * Immutable options of the propensity model, as {@code control_sel()} in R. Each {@code with}
 * method returns a copy, and throws {@link BadInputException} for a value out of range.
 */
public final class ControlSel extends ModelControl {
  private static final Option<EstMethod> EST_METHOD =
      Option.choice(
          "est_method",
          List.of(EstMethod.values()),
          "the estimating equation; known totals always use gee");
  private static final Option<Integer> GEE_H_FUN =
      Option.whole(
          "gee_h_fun", 1, 1, 2, "the form of gee: 1 calibrates the weights, 2 the propensities");
  private static final Option<Integer> PRINT_LEVEL =
      Option.whole("print_level", 0, 0, 3, "the detail of reporting; above 0 it equals trace");
  private static final Option<List<Double>> BOUNDS =
      Option.bounds(
          "bounds", "the least and greatest raked weight, as multiples of the mean weight");

  private static final List<Option<?>> OPTIONS =
      List.of(
          EST_METHOD,
          GEE_H_FUN,
          Option.solver("optimizer", "maxLik", "optim"),
          Option.solver("maxlik_method", "NR", "BFGS", "NM"),
          Option.solver("optim_method", "BFGS", "Nelder-Mead"),
          EPSILON.withFallback(1e-4),
          MAXIT.withFallback(500),
          TRACE,
          PENALTY,
          A_SCAD,
          A_MCP,
          LAMBDA,
          LAMBDA_MIN,
          NLAMBDA.withFallback(50),
          NFOLDS,
          PRINT_LEVEL,
          Option.solver("start_type", "zero", "mle", "naive"),
          Option.solver("nleqslv_method", "Broyden", "Newton"),
          Option.solver(
              "nleqslv_global", "dbldog", "pwldog", "cline", "qline", "gline", "hook", "none"),
          Option.solver("nleqslv_xscalm", "fixed", "auto"),
          Option.unsupported("dependence", "samples that overlap cannot be linked; leave it FALSE"),
          BOUNDS);
  private static final ControlSel DEFAULTS = new ControlSel(OptionValues.defaults(OPTIONS));

  private ControlSel(OptionValues values) {
    super(values);
  }

  /** Returns the default options. */
  public static ControlSel defaults() {
    return DEFAULTS;
  }

  /**
   * Returns a copy with the option of this R name read from text, as in {@code with("est_method",
   * "gee")}. A choice is spelled as in R, in any case; a flag is TRUE or FALSE; and several numbers
   * are separated by commas, with -1 for none.
   *
   * @throws BadInputException for an unknown name, or a value outside the option's range
   */
  public ControlSel with(String name, String value) {
    return new ControlSel(values.parse(name, value));
  }

  /**
   * Returns a copy in which the option with this R name has its default.
   *
   * @throws BadInputException for an unknown name
   */
  public ControlSel without(String name) {
    return new ControlSel(values.without(name));
  }

  /**
   * Returns one line with the purpose and the allowed values of the option with this R name.
   *
   * @throws BadInputException for an unknown name
   */
  public static String describe(String name) {
    return DEFAULTS.values.describe(name);
  }

  /**
   * Returns the estimating equation; known totals always use gee. The default is {@link
   * EstMethod#MLE}.
   */
  public EstMethod estMethod() {
    return values.get(EST_METHOD);
  }

  /** Chooses the estimating equation, or raking; {@link EstMethod#MLE} by default. */
  public ControlSel withEstMethod(EstMethod value) {
    return new ControlSel(values.with(EST_METHOD, value));
  }

  /** Returns the form of gee: 1 calibrates the weights, 2 the propensities. The default is 1. */
  public int geeHFun() {
    return values.get(GEE_H_FUN);
  }

  /**
   * Chooses the form of {@link EstMethod#GEE}: 1, the default, calibrates the weights, and 2 the
   * propensities.
   */
  public ControlSel withGeeHFun(int value) {
    return new ControlSel(values.with(GEE_H_FUN, value));
  }

  /**
   * Tightens convergence: iteration stops at a step below the square root of this, or below 1e-5 if
   * that is less. It is above 0, and 1e-4 by default.
   */
  public ControlSel withEpsilon(double value) {
    return new ControlSel(values.with(EPSILON, value));
  }

  /** Limits the iterations, from 1 to 100,000; 500 by default. A fit that needs more fails. */
  public ControlSel withMaxit(int value) {
    return new ControlSel(values.with(MAXIT, value));
  }

  /** Reports each iteration to {@link Progress#trace}; off by default. */
  public ControlSel withTrace(boolean value) {
    return new ControlSel(values.with(TRACE, value));
  }

  /** Chooses the penalty of variable selection; {@link Penalty#SCAD} by default. */
  public ControlSel withPenalty(Penalty value) {
    return new ControlSel(values.with(PENALTY, value));
  }

  /** Gives the concavity of SCAD, above 2; 3.7 by default. */
  public ControlSel withAScad(double value) {
    return new ControlSel(values.with(A_SCAD, value));
  }

  /** Gives the concavity of MCP, above 1; 3 by default. */
  public ControlSel withAMcp(double value) {
    return new ControlSel(values.with(A_MCP, value));
  }

  /**
   * Tries up to 10,000 lambdas of zero or more in place of the grid, which is the default. One
   * skips the cross-validation.
   */
  public ControlSel withLambda(List<Double> value) {
    return new ControlSel(values.with(LAMBDA, value));
  }

  /**
   * Gives the smallest lambda of the grid as a share of the largest, above 0 and below 1; 0.001 by
   * default.
   */
  public ControlSel withLambdaMin(double value) {
    return new ControlSel(values.with(LAMBDA_MIN, value));
  }

  /** Gives the number of lambdas in the grid, from 2 to 10,000; 50 by default. */
  public ControlSel withNlambda(int value) {
    return new ControlSel(values.with(NLAMBDA, value));
  }

  /** Gives the number of cross-validation folds, from 2 to 1,000; 10 by default. */
  public ControlSel withNfolds(int value) {
    return new ControlSel(values.with(NFOLDS, value));
  }

  /** Returns the detail of reporting; above 0 it equals trace. The default is 0. */
  public int printLevel() {
    return values.get(PRINT_LEVEL);
  }

  /**
   * Reports each iteration when above 0, as {@link #withTrace} does. It runs from 0, the default,
   * to 3.
   */
  public ControlSel withPrintLevel(int value) {
    return new ControlSel(values.with(PRINT_LEVEL, value));
  }

  /** Returns the least and the greatest raked weight; 0 and infinity by default. */
  public List<Double> bounds() {
    return values.get(BOUNDS);
  }

  /**
   * Keeps raked weights within these multiples of their mean; 0 and infinity by default. The
   * margins are still met exactly.
   *
   * @throws BadInputException unless 0 ≤ lower &lt; 1 &lt; upper
   */
  public ControlSel withBounds(double lower, double upper) {
    return new ControlSel(values.with(BOUNDS, List.of(lower, upper)));
  }
}
