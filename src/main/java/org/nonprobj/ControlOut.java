package org.nonprobj;

import java.util.Arrays;
import java.util.List;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.OptionValues;

/**
 * Immutable options of the outcome model, as {@code control_out()} in R. Each {@code with} method
 * returns a copy, and throws {@link BadInputException} for a value out of range.
 */
public final class ControlOut extends ModelControl {
  private static final Option<Integer> K =
      Option.whole("k", 5, 1, Integer.MAX_VALUE, "the number of donors for each recipient");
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

  private static final List<Option<?>> OPTIONS =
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
          SD_PRIOR);
  private static final ControlOut DEFAULTS = new ControlOut(OptionValues.defaults(OPTIONS));

  private ControlOut(OptionValues values) {
    super(values);
  }

  /** Returns the default options. */
  public static ControlOut defaults() {
    return DEFAULTS;
  }

  /**
   * Returns a copy with the option of this R name read from text, as in {@code with("k", "3")}. A
   * choice is spelled as in R, in any case; a flag is TRUE or FALSE; and several numbers are
   * separated by commas, with -1 for none.
   *
   * @throws BadInputException for an unknown name, or a value outside the option's range
   */
  public ControlOut with(String name, String value) {
    return new ControlOut(values.parse(name, value));
  }

  /**
   * Returns a copy in which the option with this R name has its default.
   *
   * @throws BadInputException for an unknown name
   */
  public ControlOut without(String name) {
    return new ControlOut(values.without(name));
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
   * Tightens convergence: iteration stops at a step below the square root of this, or below 1e-5 if
   * that is less. It is above 0, and 1e-8 by default.
   */
  public ControlOut withEpsilon(double value) {
    return new ControlOut(values.with(EPSILON, value));
  }

  /** Limits the iterations, from 1 to 100,000; 100 by default. A fit that needs more fails. */
  public ControlOut withMaxit(int value) {
    return new ControlOut(values.with(MAXIT, value));
  }

  /** Reports each iteration to {@link Progress#trace}; off by default. */
  public ControlOut withTrace(boolean value) {
    return new ControlOut(values.with(TRACE, value));
  }

  /** Returns the number of donors for each recipient; 5 by default. */
  public int k() {
    return values.get(K);
  }

  /**
   * Gives the number of donors for each recipient, from 1 to the number of donors; 5 by default.
   */
  public ControlOut withK(int value) {
    return new ControlOut(values.with(K, value));
  }

  /** Chooses the penalty of variable selection; {@link Penalty#SCAD} by default. */
  public ControlOut withPenalty(Penalty value) {
    return new ControlOut(values.with(PENALTY, value));
  }

  /** Gives the concavity of SCAD, above 2; 3.7 by default. */
  public ControlOut withAScad(double value) {
    return new ControlOut(values.with(A_SCAD, value));
  }

  /** Gives the concavity of MCP, above 1; 3 by default. */
  public ControlOut withAMcp(double value) {
    return new ControlOut(values.with(A_MCP, value));
  }

  /**
   * Gives the smallest lambda of the grid as a share of the largest, above 0 and below 1; 0.001 by
   * default.
   */
  public ControlOut withLambdaMin(double value) {
    return new ControlOut(values.with(LAMBDA_MIN, value));
  }

  /** Gives the number of lambdas in the grid, from 2 to 10,000; 100 by default. */
  public ControlOut withNlambda(int value) {
    return new ControlOut(values.with(NLAMBDA, value));
  }

  /** Gives the number of cross-validation folds, from 2 to 1,000; 10 by default. */
  public ControlOut withNfolds(int value) {
    return new ControlOut(values.with(NFOLDS, value));
  }

  /**
   * Returns what a prediction is matched to: 1 the predictions of donors, 2 their targets. The
   * default is 1.
   */
  public int pmmMatchType() {
    return values.get(PMM_MATCH_TYPE);
  }

  /**
   * Chooses what a recipient's prediction is matched to: 1, the default, the donors' predictions,
   * and 2 their targets.
   */
  public ControlOut withPmmMatchType(int value) {
    return new ControlOut(values.with(PMM_MATCH_TYPE, value));
  }

  /** Returns the weights of the k donors; {@link PmmWeights#NONE} by default. */
  public PmmWeights pmmWeights() {
    return values.get(PMM_WEIGHTS);
  }

  /** Chooses how a recipient's k donors are weighted; equally by default. */
  public ControlOut withPmmWeights(PmmWeights value) {
    return new ControlOut(values.with(PMM_WEIGHTS, value));
  }

  /** Returns the rule that chooses k; {@link PmmKChoice#NONE} by default. */
  public PmmKChoice pmmKChoice() {
    return values.get(PMM_K_CHOICE);
  }

  /** Chooses the rule for k in predictive mean matching; by default it is {@link #k()}. */
  public ControlOut withPmmKChoice(PmmKChoice value) {
    return new ControlOut(values.with(PMM_K_CHOICE, value));
  }

  /** Returns the regression behind pmm; {@link PmmRegEngine#GLM} by default. */
  public PmmRegEngine pmmRegEngine() {
    return values.get(PMM_REG_ENGINE);
  }

  /** Chooses the regression behind predictive mean matching; a GLM by default. */
  public ControlOut withPmmRegEngine(PmmRegEngine value) {
    return new ControlOut(values.with(PMM_REG_ENGINE, value));
  }

  /** Returns the rule for donors tied at the k-th distance; {@link Ties#RANDOM} by default. */
  public Ties ties() {
    return values.get(TIES);
  }

  /**
   * Chooses what becomes of donors tied at the k-th distance; by default the seed draws among them.
   */
  public ControlOut withTies(Ties value) {
    return new ControlOut(values.with(TIES, value));
  }

  /**
   * Tries up to 10,000 lambdas in place of the grid, which is the default. One skips the
   * cross-validation.
   *
   * @throws BadInputException for a value that is negative or not finite
   */
  public ControlOut withLambda(double... lambdas) {
    return new ControlOut(values.with(LAMBDA, Arrays.stream(lambdas).boxed().toList()));
  }

  /**
   * Returns the largest k that {@link PmmKChoice#MIN_VAR} tries, or 0 for every k; 0 by default.
   */
  public int pmmKMax() {
    return values.get(PMM_K_MAX);
  }

  /**
   * Stops the search of {@link PmmKChoice#MIN_VAR} at this k. The default, 0, tries every k.
   *
   * @throws BadInputException for a negative value
   */
  public ControlOut withPmmKMax(int value) {
    return new ControlOut(values.with(PMM_K_MAX, value));
  }

  /** Says whether nearest neighbours donate residuals of a linear regression; off by default. */
  public boolean nnAdjust() {
    return values.get(NN_ADJUST);
  }

  /**
   * Removes the matching bias of nearest neighbours by a linear regression (Abadie and Imbens
   * 2011); off by default.
   */
  public ControlOut withNnAdjust(boolean value) {
    return new ControlOut(values.with(NN_ADJUST, value));
  }

  /**
   * Returns the prior on the standard deviations of random intercepts; {@link SdPrior#GAMMA} by
   * default.
   */
  public SdPrior sdPrior() {
    return values.get(SD_PRIOR);
  }

  /**
   * Chooses the prior on the standard deviation of terms such as {@code (1 | state)}; {@link
   * SdPrior#GAMMA} by default.
   */
  public ControlOut withSdPrior(SdPrior value) {
    return new ControlOut(values.with(SD_PRIOR, value));
  }
}
