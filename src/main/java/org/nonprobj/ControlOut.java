package org.nonprobj;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.OptionValues;

/**
 * Immutable options of the outcome model, as {@code control_out()} in R. Each {@code with} method
 * returns a copy, and throws {@link BadInputException} for a value out of range.
 */
public final class ControlOut {
  private static final Option<Double> EPSILON =
      Option.between(
          "epsilon",
          1e-8,
          0,
          Double.POSITIVE_INFINITY,
          "the largest last step that counts as converged; never looser than 1e-5");
  private static final Option<Integer> MAXIT =
      Option.whole("maxit", 100, 1, 100_000, "the most Newton iterations");
  private static final Option<Boolean> TRACE =
      Option.flag("trace", false, "whether each iteration is reported");
  private static final Option<Integer> K =
      Option.whole("k", 5, 1, Integer.MAX_VALUE, "the number of donors for each recipient");
  private static final Option<Penalty> PENALTY =
      Option.choice("penalty", List.of(Penalty.values()), "the penalty of variable selection");
  private static final Option<Double> A_SCAD =
      Option.between("a_SCAD", 3.7, 2, Double.POSITIVE_INFINITY, "the concavity of SCAD");
  private static final Option<Double> A_MCP =
      Option.between("a_MCP", 3, 1, Double.POSITIVE_INFINITY, "the concavity of MCP");
  private static final Option<Double> LAMBDA_MIN =
      Option.between(
          "lambda_min", 0.001, 0, 1, "the smallest lambda of the grid, as a share of the largest");
  private static final Option<Integer> NLAMBDA =
      Option.whole("nlambda", 100, 2, 10_000, "the number of lambdas in the grid");
  private static final Option<Integer> NFOLDS =
      Option.whole("nfolds", 10, 2, 1_000, "the number of cross-validation folds");
  private static final Option<Integer> PMM_MATCH_TYPE =
      Option.whole(
          "pmm_match_type",
          1,
          1,
          2,
          "what a prediction is matched to: 1 the predictions of donors, 2 their targets");
  private static final Option<PmmWeights> PMM_WEIGHTS =
      Option.choice("pmm_weights", List.of(PmmWeights.values()), "the weights of the k donors");
  private static final Option<PmmKChoice> PMM_K_CHOICE =
      Option.choice("pmm_k_choice", List.of(PmmKChoice.values()), "the rule that chooses k");
  private static final Option<PmmRegEngine> PMM_REG_ENGINE =
      Option.choice("pmm_reg_engine", List.of(PmmRegEngine.values()), "the regression behind pmm");
  private static final Option<Ties> TIES =
      Option.choice(
          "ties", List.of(Ties.values()), "the rule for donors tied at the k-th distance");
  private static final Option<List<Double>> LAMBDA =
      Option.grid("lambda", "the lambdas to try in place of the grid; one skips cross-validation");
  private static final Option<Integer> PMM_K_MAX =
      Option.whole(
          "pmm_k_max",
          0,
          0,
          Integer.MAX_VALUE,
          "the largest k that min_var tries; 0 tries every k");
  private static final Option<Boolean> NN_ADJUST =
      Option.flag(
          "nn_adjust", false, "whether a linear regression removes the matching bias of nn");
  private static final Option<SdPrior> SD_PRIOR =
      Option.choice(
          "sd_prior",
          List.of(SdPrior.values()),
          "the prior on the standard deviation of a random intercept");

  private static final ControlOut DEFAULTS =
      new ControlOut(
          OptionValues.defaults(
              List.of(
                  EPSILON,
                  MAXIT,
                  TRACE,
                  K,
                  PENALTY,
                  A_SCAD,
                  A_MCP,
                  LAMBDA_MIN,
                  NLAMBDA,
                  NFOLDS,
                  Option.solver("treetype", "kd", "rp", "ball", "bd"),
                  Option.solver("searchtype", "standard", "priority"),
                  PMM_MATCH_TYPE,
                  PMM_WEIGHTS,
                  PMM_K_CHOICE,
                  PMM_REG_ENGINE,
                  Option.solverTolerance("eps"),
                  TIES,
                  LAMBDA,
                  PMM_K_MAX,
                  NN_ADJUST,
                  SD_PRIOR)));

  private final OptionValues values;

  private ControlOut(OptionValues values) {
    this.values = values;
  }

  /** Returns the default options. */
  public static ControlOut defaults() {
    return DEFAULTS;
  }

  /** Sets any option by its R name, from text such as {@code "0.5"} or {@code "TRUE"}. */
  public ControlOut with(String name, String value) {
    return new ControlOut(values.parse(name, value));
  }

  /** Returns every option by its R name, as text that {@link #with} reads back. */
  public Map<String, String> asMap() {
    return values.asMap();
  }

  /** Returns one line about the option with this R name. */
  public static String describe(String name) {
    return DEFAULTS.values.describe(name);
  }

  /** Returns the largest last step that counts as converged; never looser than 1e-5. */
  public double epsilon() {
    return values.get(EPSILON);
  }

  /** Sets {@link #epsilon()}. */
  public ControlOut withEpsilon(double value) {
    return new ControlOut(values.with(EPSILON, value));
  }

  /** Returns the most Newton iterations. */
  public int maxit() {
    return values.get(MAXIT);
  }

  /** Sets {@link #maxit()}. */
  public ControlOut withMaxit(int value) {
    return new ControlOut(values.with(MAXIT, value));
  }

  /** Returns whether each iteration is reported. */
  public boolean trace() {
    return values.get(TRACE);
  }

  /** Sets {@link #trace()}. */
  public ControlOut withTrace(boolean value) {
    return new ControlOut(values.with(TRACE, value));
  }

  /** Returns the number of donors for each recipient. */
  public int k() {
    return values.get(K);
  }

  /** Sets {@link #k()}. */
  public ControlOut withK(int value) {
    return new ControlOut(values.with(K, value));
  }

  /** Returns the penalty of variable selection. */
  public Penalty penalty() {
    return values.get(PENALTY);
  }

  /** Sets {@link #penalty()}. */
  public ControlOut withPenalty(Penalty value) {
    return new ControlOut(values.with(PENALTY, value));
  }

  /** Returns the concavity of SCAD. */
  public double aScad() {
    return values.get(A_SCAD);
  }

  /** Sets {@link #aScad()}. */
  public ControlOut withAScad(double value) {
    return new ControlOut(values.with(A_SCAD, value));
  }

  /** Returns the concavity of MCP. */
  public double aMcp() {
    return values.get(A_MCP);
  }

  /** Sets {@link #aMcp()}. */
  public ControlOut withAMcp(double value) {
    return new ControlOut(values.with(A_MCP, value));
  }

  /** Returns the smallest lambda of the grid, as a share of the largest. */
  public double lambdaMin() {
    return values.get(LAMBDA_MIN);
  }

  /** Sets {@link #lambdaMin()}. */
  public ControlOut withLambdaMin(double value) {
    return new ControlOut(values.with(LAMBDA_MIN, value));
  }

  /** Returns the number of lambdas in the grid. */
  public int nlambda() {
    return values.get(NLAMBDA);
  }

  /** Sets {@link #nlambda()}. */
  public ControlOut withNlambda(int value) {
    return new ControlOut(values.with(NLAMBDA, value));
  }

  /** Returns the number of cross-validation folds. */
  public int nfolds() {
    return values.get(NFOLDS);
  }

  /** Sets {@link #nfolds()}. */
  public ControlOut withNfolds(int value) {
    return new ControlOut(values.with(NFOLDS, value));
  }

  /** Returns what a prediction is matched to: 1 the predictions of donors, 2 their targets. */
  public int pmmMatchType() {
    return values.get(PMM_MATCH_TYPE);
  }

  /** Sets {@link #pmmMatchType()}. */
  public ControlOut withPmmMatchType(int value) {
    return new ControlOut(values.with(PMM_MATCH_TYPE, value));
  }

  /** Returns the weights of the k donors. */
  public PmmWeights pmmWeights() {
    return values.get(PMM_WEIGHTS);
  }

  /** Sets {@link #pmmWeights()}. */
  public ControlOut withPmmWeights(PmmWeights value) {
    return new ControlOut(values.with(PMM_WEIGHTS, value));
  }

  /** Returns the rule that chooses k. */
  public PmmKChoice pmmKChoice() {
    return values.get(PMM_K_CHOICE);
  }

  /** Sets {@link #pmmKChoice()}. */
  public ControlOut withPmmKChoice(PmmKChoice value) {
    return new ControlOut(values.with(PMM_K_CHOICE, value));
  }

  /** Returns the regression behind pmm. */
  public PmmRegEngine pmmRegEngine() {
    return values.get(PMM_REG_ENGINE);
  }

  /** Sets {@link #pmmRegEngine()}. */
  public ControlOut withPmmRegEngine(PmmRegEngine value) {
    return new ControlOut(values.with(PMM_REG_ENGINE, value));
  }

  /** Returns the rule for donors tied at the k-th distance. */
  public Ties ties() {
    return values.get(TIES);
  }

  /** Sets {@link #ties()}. */
  public ControlOut withTies(Ties value) {
    return new ControlOut(values.with(TIES, value));
  }

  /** Returns the lambdas that replace the grid; none by default. */
  public List<Double> lambda() {
    return values.get(LAMBDA);
  }

  /**
   * Tries these lambdas in place of the grid. One skips the cross-validation.
   *
   * @throws BadInputException for a negative value
   */
  public ControlOut withLambda(double... lambdas) {
    return new ControlOut(values.with(LAMBDA, Arrays.stream(lambdas).boxed().toList()));
  }

  /** Returns the largest k that {@link PmmKChoice#MIN_VAR} tries, or 0 for every k. */
  public int pmmKMax() {
    return values.get(PMM_K_MAX);
  }

  /**
   * Stops the search of {@link PmmKChoice#MIN_VAR} at this k.
   *
   * @throws BadInputException for a negative value
   */
  public ControlOut withPmmKMax(int value) {
    return new ControlOut(values.with(PMM_K_MAX, value));
  }

  /** Says whether nearest neighbours donate residuals of a linear regression. */
  public boolean nnAdjust() {
    return values.get(NN_ADJUST);
  }

  /**
   * Removes the matching bias of nearest neighbours by a linear regression (Abadie and Imbens
   * 2011).
   */
  public ControlOut withNnAdjust(boolean value) {
    return new ControlOut(values.with(NN_ADJUST, value));
  }

  /** Returns the prior on the standard deviations of random intercepts. */
  public SdPrior sdPrior() {
    return values.get(SD_PRIOR);
  }

  /** Chooses the prior of terms such as {@code (1 | state)}. */
  public ControlOut withSdPrior(SdPrior value) {
    return new ControlOut(values.with(SD_PRIOR, value));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ControlOut that && asMap().equals(that.asMap());
  }

  @Override
  public int hashCode() {
    return asMap().hashCode();
  }

  @Override
  public String toString() {
    return "ControlOut" + asMap();
  }
}
