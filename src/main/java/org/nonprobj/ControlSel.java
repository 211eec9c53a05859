package org.nonprobj;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.OptionValues;

/**
 * Immutable options of the propensity model, as {@code control_sel()} in R. Each {@code with}
 * method returns a copy, and throws {@link BadInputException} for a value out of range.
 */
public final class ControlSel {
  private static final Option<EstMethod> EST_METHOD =
      Option.choice(
          "est_method",
          List.of(EstMethod.values()),
          "the estimating equation; known totals always use gee");
  private static final Option<Integer> GEE_H_FUN =
      Option.whole(
          "gee_h_fun", 1, 1, 2, "the form of gee: 1 calibrates the weights, 2 the propensities");
  private static final Option<Double> EPSILON =
      Option.between(
          "epsilon",
          1e-4,
          0,
          Double.POSITIVE_INFINITY,
          "the largest last step that counts as converged; never looser than 1e-5");
  private static final Option<Integer> MAXIT =
      Option.whole("maxit", 500, 1, 100_000, "the most Newton iterations");
  private static final Option<Boolean> TRACE =
      Option.flag("trace", false, "whether each iteration is reported");
  private static final Option<Penalty> PENALTY =
      Option.choice("penalty", List.of(Penalty.values()), "the penalty of variable selection");
  private static final Option<Double> A_SCAD =
      Option.between("a_SCAD", 3.7, 2, Double.POSITIVE_INFINITY, "the concavity of SCAD");
  private static final Option<Double> A_MCP =
      Option.between("a_MCP", 3, 1, Double.POSITIVE_INFINITY, "the concavity of MCP");
  private static final Option<List<Double>> LAMBDA =
      Option.grid("lambda", "the lambdas to try in place of the grid; one skips cross-validation");
  private static final Option<Double> LAMBDA_MIN =
      Option.between(
          "lambda_min", 0.001, 0, 1, "the smallest lambda of the grid, as a share of the largest");
  private static final Option<Integer> NLAMBDA =
      Option.whole("nlambda", 50, 2, 10_000, "the number of lambdas in the grid");
  private static final Option<Integer> NFOLDS =
      Option.whole("nfolds", 10, 2, 1_000, "the number of cross-validation folds");
  private static final Option<Integer> PRINT_LEVEL =
      Option.whole("print_level", 0, 0, 3, "the detail of reporting; above 0 it equals trace");
  private static final Option<List<Double>> BOUNDS =
      Option.bounds(
          "bounds", "the least and greatest raked weight, as multiples of the mean weight");

  private static final ControlSel DEFAULTS =
      new ControlSel(
          OptionValues.defaults(
              List.of(
                  EST_METHOD,
                  GEE_H_FUN,
                  Option.solver("optimizer", "maxLik", "optim"),
                  Option.solver("maxlik_method", "NR", "BFGS", "NM"),
                  Option.solver("optim_method", "BFGS", "Nelder-Mead"),
                  EPSILON,
                  MAXIT,
                  TRACE,
                  PENALTY,
                  A_SCAD,
                  A_MCP,
                  LAMBDA,
                  LAMBDA_MIN,
                  NLAMBDA,
                  NFOLDS,
                  PRINT_LEVEL,
                  Option.solver("start_type", "zero", "mle", "naive"),
                  Option.solver("nleqslv_method", "Broyden", "Newton"),
                  Option.solver(
                      "nleqslv_global",
                      "dbldog",
                      "pwldog",
                      "cline",
                      "qline",
                      "gline",
                      "hook",
                      "none"),
                  Option.solver("nleqslv_xscalm", "fixed", "auto"),
                  Option.unsupported(
                      "dependence", "samples that overlap cannot be linked; leave it FALSE"),
                  BOUNDS)));

  private final OptionValues values;

  private ControlSel(OptionValues values) {
    this.values = values;
  }

  /** Returns the default options. */
  public static ControlSel defaults() {
    return DEFAULTS;
  }

  /** Sets any option by its R name, from text such as {@code "0.5"} or {@code "TRUE"}. */
  public ControlSel with(String name, String value) {
    return new ControlSel(values.parse(name, value));
  }

  /** Returns every option by its R name, as text that {@link #with} reads back. */
  public Map<String, String> asMap() {
    return values.asMap();
  }

  /** Returns one line about the option with this R name. */
  public static String describe(String name) {
    return DEFAULTS.values.describe(name);
  }

  /** Returns the estimating equation; known totals always use gee. */
  public EstMethod estMethod() {
    return values.get(EST_METHOD);
  }

  /** Sets {@link #estMethod()}. */
  public ControlSel withEstMethod(EstMethod value) {
    return new ControlSel(values.with(EST_METHOD, value));
  }

  /** Returns the form of gee: 1 calibrates the weights, 2 the propensities. */
  public int geeHFun() {
    return values.get(GEE_H_FUN);
  }

  /** Sets {@link #geeHFun()}. */
  public ControlSel withGeeHFun(int value) {
    return new ControlSel(values.with(GEE_H_FUN, value));
  }

  /** Returns the largest last step that counts as converged; never looser than 1e-5. */
  public double epsilon() {
    return values.get(EPSILON);
  }

  /** Sets {@link #epsilon()}. */
  public ControlSel withEpsilon(double value) {
    return new ControlSel(values.with(EPSILON, value));
  }

  /** Returns the most Newton iterations. */
  public int maxit() {
    return values.get(MAXIT);
  }

  /** Sets {@link #maxit()}. */
  public ControlSel withMaxit(int value) {
    return new ControlSel(values.with(MAXIT, value));
  }

  /** Returns whether each iteration is reported. */
  public boolean trace() {
    return values.get(TRACE);
  }

  /** Sets {@link #trace()}. */
  public ControlSel withTrace(boolean value) {
    return new ControlSel(values.with(TRACE, value));
  }

  /** Returns the penalty of variable selection. */
  public Penalty penalty() {
    return values.get(PENALTY);
  }

  /** Sets {@link #penalty()}. */
  public ControlSel withPenalty(Penalty value) {
    return new ControlSel(values.with(PENALTY, value));
  }

  /** Returns the concavity of SCAD. */
  public double aScad() {
    return values.get(A_SCAD);
  }

  /** Sets {@link #aScad()}. */
  public ControlSel withAScad(double value) {
    return new ControlSel(values.with(A_SCAD, value));
  }

  /** Returns the concavity of MCP. */
  public double aMcp() {
    return values.get(A_MCP);
  }

  /** Sets {@link #aMcp()}. */
  public ControlSel withAMcp(double value) {
    return new ControlSel(values.with(A_MCP, value));
  }

  /** Returns the lambdas to try in place of the grid; one skips cross-validation. */
  public List<Double> lambda() {
    return values.get(LAMBDA);
  }

  /** Sets {@link #lambda()}. */
  public ControlSel withLambda(List<Double> value) {
    return new ControlSel(values.with(LAMBDA, value));
  }

  /** Returns the smallest lambda of the grid, as a share of the largest. */
  public double lambdaMin() {
    return values.get(LAMBDA_MIN);
  }

  /** Sets {@link #lambdaMin()}. */
  public ControlSel withLambdaMin(double value) {
    return new ControlSel(values.with(LAMBDA_MIN, value));
  }

  /** Returns the number of lambdas in the grid. */
  public int nlambda() {
    return values.get(NLAMBDA);
  }

  /** Sets {@link #nlambda()}. */
  public ControlSel withNlambda(int value) {
    return new ControlSel(values.with(NLAMBDA, value));
  }

  /** Returns the number of cross-validation folds. */
  public int nfolds() {
    return values.get(NFOLDS);
  }

  /** Sets {@link #nfolds()}. */
  public ControlSel withNfolds(int value) {
    return new ControlSel(values.with(NFOLDS, value));
  }

  /** Returns the detail of reporting; above 0 it equals trace. */
  public int printLevel() {
    return values.get(PRINT_LEVEL);
  }

  /** Sets {@link #printLevel()}. */
  public ControlSel withPrintLevel(int value) {
    return new ControlSel(values.with(PRINT_LEVEL, value));
  }

  /** Returns the least and the greatest raked weight; 0 and infinity by default. */
  public List<Double> bounds() {
    return values.get(BOUNDS);
  }

  /**
   * Keeps raked weights within these multiples of their mean. The margins are still met exactly.
   *
   * @throws BadInputException unless 0 ≤ lower &lt; 1 &lt; upper
   */
  public ControlSel withBounds(double lower, double upper) {
    return new ControlSel(values.with(BOUNDS, List.of(lower, upper)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ControlSel that && asMap().equals(that.asMap());
  }

  @Override
  public int hashCode() {
    return asMap().hashCode();
  }

  @Override
  public String toString() {
    return "ControlSel" + asMap();
  }
}
