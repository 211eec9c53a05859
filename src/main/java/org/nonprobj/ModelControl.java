package org.nonprobj;

import java.util.List;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.OptionValues;

/** The options of convergence and of variable selection, which both kinds of model have. */
abstract class ModelControl extends Control {
  static final Option<Double> EPSILON =
      Option.between(
          "epsilon",
          1e-8,
          0,
          Double.POSITIVE_INFINITY,
          "the largest last step that counts as converged; never looser than 1e-5");
  static final Option<Integer> MAXIT =
      Option.whole("maxit", 100, 1, 100_000, "the most Newton iterations");
  static final Option<Boolean> TRACE =
      Option.flag("trace", false, "whether each iteration is reported");
  static final Option<Penalty> PENALTY =
      Option.choice("penalty", List.of(Penalty.values()), "the penalty of variable selection");
  static final Option<Double> A_SCAD =
      Option.between("a_SCAD", 3.7, 2, Double.POSITIVE_INFINITY, "the concavity of SCAD");
  static final Option<Double> A_MCP =
      Option.between("a_MCP", 3, 1, Double.POSITIVE_INFINITY, "the concavity of MCP");
  static final Option<List<Double>> LAMBDA =
      Option.grid("lambda", "the lambdas to try in place of the grid; one skips cross-validation");
  static final Option<Double> LAMBDA_MIN =
      Option.between(
          "lambda_min", 0.001, 0, 1, "the smallest lambda of the grid, as a share of the largest");
  static final Option<Integer> NLAMBDA =
      Option.whole("nlambda", 100, 2, 10_000, "the number of lambdas in the grid");
  static final Option<Integer> NFOLDS =
      Option.whole("nfolds", 10, 2, 1_000, "the number of cross-validation folds");

  ModelControl(OptionValues values) {
    super(values);
  }

  /**
   * Returns the tolerance of convergence; by default 1e-4 for a propensity model, and 1e-8 for an
   * outcome model.
   */
  public double epsilon() {
    return values.get(EPSILON);
  }

  /**
   * Returns the most Newton iterations; by default 500 for a propensity model, and 100 for an
   * outcome model.
   */
  public int maxit() {
    return values.get(MAXIT);
  }

  /** Returns whether each iteration is reported; off by default. */
  public boolean trace() {
    return values.get(TRACE);
  }

  /** Returns the penalty of variable selection; {@link Penalty#SCAD} by default. */
  public Penalty penalty() {
    return values.get(PENALTY);
  }

  /** Returns the concavity of SCAD; 3.7 by default. */
  public double aScad() {
    return values.get(A_SCAD);
  }

  /** Returns the concavity of MCP; 3 by default. */
  public double aMcp() {
    return values.get(A_MCP);
  }

  /** Returns the lambdas that replace the grid; none by default. */
  public List<Double> lambda() {
    return values.get(LAMBDA);
  }

  /** Returns the smallest lambda of the grid, as a share of the largest; 0.001 by default. */
  public double lambdaMin() {
    return values.get(LAMBDA_MIN);
  }

  /**
   * Returns the number of lambdas in the grid; by default 50 for a propensity model, and 100 for an
   * outcome model.
   */
  public int nlambda() {
    return values.get(NLAMBDA);
  }

  /** Returns the number of cross-validation folds; 10 by default. */
  public int nfolds() {
    return values.get(NFOLDS);
  }
}
