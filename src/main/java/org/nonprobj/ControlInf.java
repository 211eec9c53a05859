package org.nonprobj;

import java.util.Arrays;
import java.util.List;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.OptionValues;

/**
 * Immutable options of inference, as {@code control_inf()} in R. Each {@code with} method returns a
 * copy, and throws {@link BadInputException} for a value out of range.
 */
public final class ControlInf extends Control {
  private static final Option<VarMethod> VAR_METHOD =
      Option.choice("var_method", List.of(VarMethod.values()), "the variance estimator");
  private static final Option<RepType> REP_TYPE =
      Option.choice(
          "rep_type",
          List.of(RepType.values()),
          "the replicate weights of the survey in the bootstrap");
  private static final Option<Boolean> VARS_SELECTION =
      Option.flag(
          "vars_selection", false, "whether columns are selected by penalised cross-validation");
  private static final Option<Boolean> VARS_COMBINE =
      Option.flag(
          "vars_combine",
          false,
          "whether both doubly robust models are refitted on the union of their selected columns");
  private static final Option<Boolean> BIAS_CORRECTION =
      Option.flag("bias_correction", false, "whether the doubly robust models are fitted jointly");
  private static final Option<Integer> NUM_BOOT =
      Option.whole("num_boot", 500, 2, 1_000_000, "the number of bootstrap replicates");
  private static final Option<Double> ALPHA =
      Option.between("alpha", 0.05, 0, 1, "one minus the confidence level");
  private static final Option<Integer> CORES =
      Option.whole(
          "cores",
          Runtime.getRuntime().availableProcessors(),
          1,
          4_096,
          "the number of threads; it never changes a result");
  private static final Option<Boolean> KEEP_BOOT =
      Option.flag("keep_boot", true, "whether the replicate estimates are kept");
  private static final Option<Boolean> NN_EXACT_SE =
      Option.flag(
          "nn_exact_se",
          false,
          "whether matching takes its non-probability variance from 50 resamples");
  private static final Option<Double> FAY_RHO =
      Option.fraction("fay_rho", 0.3, "the perturbation of Fay replicates");
  private static final Option<List<Double>> QUANTILES =
      Option.probabilities("quantiles", "the quantiles to estimate for each numeric target");
  private static final Option<Interval> INTERVAL =
      Option.choice(
          "interval",
          List.of(Interval.values()),
          "the interval: adjusted uses t, and Korn-Graubard for shares");
  private static final String WHERE_POSSIBLE = "auto";
  private static final Option<String> TOTAL_ERROR =
      Option.choice(
          "total_error",
          List.of("FALSE", "TRUE", WHERE_POSSIBLE),
          "whether held-out variables measure the bias that is left; auto does where it can");
  private static final Option<String> BENCHMARKS =
      Option.text(
          "benchmarks",
          "a formula of variables, in both samples and in no model, that measure total error");

  private static final List<Option<?>> OPTIONS =
      List.of(
          VAR_METHOD,
          REP_TYPE,
          VARS_SELECTION,
          VARS_COMBINE,
          BIAS_CORRECTION,
          NUM_BOOT,
          ALPHA,
          CORES,
          KEEP_BOOT,
          NN_EXACT_SE,
          FAY_RHO,
          QUANTILES,
          INTERVAL,
          TOTAL_ERROR,
          BENCHMARKS);
  private static final ControlInf DEFAULTS = new ControlInf(OptionValues.defaults(OPTIONS));

  private ControlInf(OptionValues values) {
    super(values);
  }

  /** Returns the default options. */
  public static ControlInf defaults() {
    return DEFAULTS;
  }

  /**
   * Returns a copy with the option of this R name read from text, as in {@code with("num_boot",
   * "1000")}. A choice is spelled as in R, in any case; a flag is TRUE or FALSE; and several
   * numbers are separated by commas, with -1 for none.
   *
   * @throws BadInputException for an unknown name, or a value outside the option's range
   */
  public ControlInf with(String name, String value) {
    return new ControlInf(values.parse(name, value));
  }

  /**
   * Returns a copy in which the option with this R name has its default.
   *
   * @throws BadInputException for an unknown name
   */
  public ControlInf without(String name) {
    return new ControlInf(values.without(name));
  }

  /**
   * Returns one line with the purpose and the allowed values of the option with this R name.
   *
   * @throws BadInputException for an unknown name
   */
  public static String describe(String name) {
    return DEFAULTS.values.describe(name);
  }

  /** Returns the variance estimator; {@link VarMethod#ANALYTIC} by default. */
  public VarMethod varMethod() {
    return values.get(VAR_METHOD);
  }

  /** Chooses the variance estimator; {@link VarMethod#ANALYTIC} by default. */
  public ControlInf withVarMethod(VarMethod value) {
    return new ControlInf(values.with(VAR_METHOD, value));
  }

  /**
   * Returns the replicate weights of the survey in the bootstrap; {@link RepType#SUBBOOTSTRAP} by
   * default.
   */
  public RepType repType() {
    return values.get(REP_TYPE);
  }

  /**
   * Chooses how a survey without replicate weights is resampled, in the bootstrap and for exported
   * replicates; {@link RepType#SUBBOOTSTRAP} by default.
   */
  public ControlInf withRepType(RepType value) {
    return new ControlInf(values.with(REP_TYPE, value));
  }

  /** Returns whether columns are selected by penalised cross-validation; off by default. */
  public boolean varsSelection() {
    return values.get(VARS_SELECTION);
  }

  /**
   * Selects each model's columns by penalised cross-validation (Yang, Kim and Song 2020); off by
   * default.
   */
  public ControlInf withVarsSelection(boolean value) {
    return new ControlInf(values.with(VARS_SELECTION, value));
  }

  /**
   * Returns whether both doubly robust models are refitted on the union of their selected columns;
   * off by default.
   */
  public boolean varsCombine() {
    return values.get(VARS_COMBINE);
  }

  /**
   * Fits both doubly robust models on the union of their columns, or of the selected ones; off by
   * default.
   */
  public ControlInf withVarsCombine(boolean value) {
    return new ControlInf(values.with(VARS_COMBINE, value));
  }

  /** Returns whether the doubly robust models are fitted jointly; off by default. */
  public boolean biasCorrection() {
    return values.get(BIAS_CORRECTION);
  }

  /** Fits the two doubly robust models jointly, so as to minimise the bias; off by default. */
  public ControlInf withBiasCorrection(boolean value) {
    return new ControlInf(values.with(BIAS_CORRECTION, value));
  }

  /** Returns the number of bootstrap replicates; 500 by default. */
  public int numBoot() {
    return values.get(NUM_BOOT);
  }

  /** Gives the number of bootstrap replicates, from 2 to 1,000,000; 500 by default. */
  public ControlInf withNumBoot(int value) {
    return new ControlInf(values.with(NUM_BOOT, value));
  }

  /** Returns one minus the confidence level; 0.05 by default. */
  public double alpha() {
    return values.get(ALPHA);
  }

  /** Gives one minus the confidence level, above 0 and below 1; 0.05 by default. */
  public ControlInf withAlpha(double value) {
    return new ControlInf(values.with(ALPHA, value));
  }

  /** Returns the number of threads; it never changes a result. The default is all processors. */
  public int cores() {
    return values.get(CORES);
  }

  /**
   * Gives the number of threads, from 1 to 4,096; all processors by default. It never changes a
   * result.
   */
  public ControlInf withCores(int value) {
    return new ControlInf(values.with(CORES, value));
  }

  /** Returns whether the replicate estimates are kept; on by default. */
  public boolean keepBoot() {
    return values.get(KEEP_BOOT);
  }

  /** Keeps each bootstrap replicate's estimates in the result; on by default. */
  public ControlInf withKeepBoot(boolean value) {
    return new ControlInf(values.with(KEEP_BOOT, value));
  }

  /**
   * Returns whether matching takes its non-probability variance from 50 resamples; off by default.
   */
  public boolean nnExactSe() {
    return values.get(NN_EXACT_SE);
  }

  /**
   * Takes matching's variance from the non-probability sample from 50 resamples, in place of a
   * formula; off by default.
   */
  public ControlInf withNnExactSe(boolean value) {
    return new ControlInf(values.with(NN_EXACT_SE, value));
  }

  /** Returns the perturbation of Fay replicates; 0.3 by default. */
  public double fayRho() {
    return values.get(FAY_RHO);
  }

  /** Gives the perturbation of {@link RepType#FAY}, from 0 to below 1; 0.3 by default. */
  public ControlInf withFayRho(double value) {
    return new ControlInf(values.with(FAY_RHO, value));
  }

  /** Returns the probabilities of the quantiles to estimate; none by default. */
  public List<Double> quantiles() {
    return values.get(QUANTILES);
  }

  /**
   * Asks an estimator with weights for up to 100 quantiles of each numeric target; none by default.
   *
   * @throws BadInputException for a probability that is not above 0 and below 1
   */
  public ControlInf withQuantiles(double... probabilities) {
    return new ControlInf(values.with(QUANTILES, Arrays.stream(probabilities).boxed().toList()));
  }

  /** Returns the kind of confidence interval; {@link Interval#NORMAL} by default. */
  public Interval interval() {
    return values.get(INTERVAL);
  }

  /**
   * Chooses the kind of confidence interval; {@link Interval#NORMAL} by default. Standard errors do
   * not change.
   */
  public ControlInf withInterval(Interval value) {
    return new ControlInf(values.with(INTERVAL, value));
  }

  /** Says whether total error is estimated, where it can be or in any case; off by default. */
  public boolean totalError() {
    return !values.get(TOTAL_ERROR).equals("FALSE");
  }

  /**
   * Asks for intervals that count the bias left after adjustment, as measured on held-out
   * variables; off by default. A fit that cannot have them then fails; under {@code
   * with("total_error", "auto")} it warns and goes on.
   */
  public ControlInf withTotalError(boolean value) {
    return with("total_error", String.valueOf(value));
  }

  /**
   * Says whether a fit that cannot have total error goes on without it, with a warning; off by
   * default.
   */
  public boolean totalErrorOptional() {
    return values.get(TOTAL_ERROR).equals(WHERE_POSSIBLE);
  }

  /** Returns the formula of the benchmarks; empty by default. */
  public String benchmarks() {
    return values.get(BENCHMARKS);
  }

  /**
   * Measures total error on variables such as {@code "~ smokes + voted"}, which both samples have
   * and no model uses. The default, an empty text, measures it on the covariates. The formula is
   * checked at the fit.
   */
  public ControlInf withBenchmarks(String value) {
    return new ControlInf(values.with(BENCHMARKS, value));
  }
}
