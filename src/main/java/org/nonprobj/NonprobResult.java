package org.nonprobj;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.nonprobj.internal.estimate.Bounds;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.estimate.Variance;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.problem.Target;

/**
 * The immutable result of {@link Nonprob#fit}. Read {@link #warnings} before publishing it.
 *
 * <p>Arrays are copies. Those of the sample have one value for each of {@link #rowsUsed}; those of
 * the reference have one for each row of the survey, or a single one with known totals. A survey
 * row of weight zero is never read, and gets NaN. A method that takes a target throws {@link
 * BadInputException} for a name that is not among those of {@link #estimates}.
 */
public final class NonprobResult {
  private final Fitted fitted;
  private final Solution solution;
  private final Results results;
  private final List<Estimate> estimates;
  private final List<DomainEstimate> domains;

  NonprobResult(Fitted fitted) {
    this.fitted = fitted;
    solution = fitted.solution();
    results = solution.results();
    estimates = results.overall().stream().map(NonprobResult::estimate).toList();
    domains =
        rows(Results.MEAN).filter(row -> row.label() != null).map(NonprobResult::inDomain).toList();
  }

  private Stream<Row> rows(String estimand) {
    return results.rows(estimand).stream();
  }

  private static DomainEstimate inDomain(Row row) {
    Row.Support sizes = row.support();
    return new DomainEstimate(
        String.valueOf(row.label()),
        (int) sizes.rows(),
        (int) sizes.referenceRows(),
        estimate(row));
  }

  private static Estimate estimate(Row row) {
    Variance variance = row.variance();
    return new Estimate(
        row.target(),
        row.value(),
        variance.se(),
        Math.sqrt(variance.survey()),
        Math.sqrt(variance.sample()),
        row.bounds().lower(),
        row.bounds().upper(),
        row.support().naive());
  }

  /** Returns "ipw", "mi" or "dr". */
  public String estimator() {
    return fitted.plan().estimator();
  }

  /** Returns a label of the method, such as "logit (mle)" or "glm (binomial)". */
  public String estimatorMethod() {
    return solution.method();
  }

  /** Returns the estimate of each target, in the formula's order. */
  public List<Estimate> estimates() {
    return estimates;
  }

  /**
   * Returns a target's estimate in the whole population.
   *
   * @param target such as {@code "wage"}, or {@code "vote=Green"} for one of three or more levels
   * @throws BadInputException for an unknown target
   */
  public Estimate estimate(String target) {
    return estimates().get(position(target));
  }

  /**
   * Returns a target's estimate in one domain.
   *
   * @param domain such as {@code "North"}, or {@code "region=North"} with several breakdowns
   * @throws BadInputException for an unknown target or domain
   */
  public Estimate estimate(String target, String domain) {
    return estimate(results.row(Results.MEAN, target + ":" + domain));
  }

  /** Returns the estimates by target and domain; none without {@link Nonprob#strata}. */
  public List<DomainEstimate> domains() {
    return domains;
  }

  /** Returns each breakdown's name with the labels of its domains, in order. */
  public Map<String, List<String>> breakdowns() {
    Map<String, List<String>> breakdowns = new LinkedHashMap<>();
    results
        .breakdowns()
        .forEach((name, all) -> breakdowns.put(name, all.stream().map(Row.Domain::label).toList()));
    return Collections.unmodifiableMap(breakdowns);
  }

  /**
   * Returns each variable that was named as a target, with its levels; none for a number. Of two
   * levels, the estimate under the variable's own name is the share of the second. Of more, each
   * has an estimate named {@code variable=level}.
   */
  public Map<String, List<String>> levels() {
    Map<String, List<String>> levels = new LinkedHashMap<>();
    for (Target target : solution.problem().targets()) {
      levels.put(target.variable(), List.copyOf(target.levels()));
    }
    return Collections.unmodifiableMap(levels);
  }

  /**
   * Says whether a target is 0 or 1 in every row, so that its mean is a share.
   *
   * @throws BadInputException for an unknown target
   */
  public boolean isShare(String target) {
    return results.overall().get(position(target)).support().share();
  }

  /** Returns the rows behind each of {@link #estimates} and then each of {@link #domains}. */
  public List<Base> bases() {
    return rows(Results.MEAN).map(NonprobResult::base).toList();
  }

  private static Base base(Row row) {
    Row.Support support = row.support();
    return new Base(row.target(), row.label(), (long) support.answers(), support.effective());
  }

  /** Returns the covariances of {@link #estimates} and {@link #domains}. */
  public Covariance covariance() {
    return new Covariance(results, Results.MEAN);
  }

  /**
   * Estimates a smooth function of the means, as {@link Covariance#contrast} does.
   *
   * @throws BadInputException for an unknown name, or a covariance that the fit does not have
   */
  public Contrast contrast(String name, String expression) {
    return covariance().contrast(name, expression);
  }

  /**
   * Returns the totals, overall and then by domain.
   *
   * @throws BadInputException when only proportions count, so that there is no population size
   */
  public List<Total> totals() {
    solution.requireSize();
    return rows(Results.TOTAL).map(NonprobResult::total).toList();
  }

  private static Total total(Row row) {
    Bounds ends = row.bounds();
    double se = row.variance().se();
    return new Total(row.target(), row.label(), row.value(), se, ends.lower(), ends.upper());
  }

  /** Returns the covariances of {@link #totals}. */
  public Covariance totalCovariance() {
    return new Covariance(results, Results.TOTAL);
  }

  /** Returns the quantiles that {@link ControlInf#quantiles} asked for. */
  public List<Quantile> quantiles() {
    return rows(Results.QUANTILE).map(NonprobResult::quantile).toList();
  }

  private static Quantile quantile(Row row) {
    Bounds ends = row.bounds();
    double p = row.key().p();
    return new Quantile(row.target(), row.label(), p, row.value(), ends.lower(), ends.upper());
  }

  /**
   * Returns an interval of total error for each of {@link #estimates} and then each of {@link
   * #domains}; none without {@link ControlInf#totalError}.
   */
  public List<TotalError> totalErrors() {
    return rows(Results.MEAN)
        .filter(row -> row.totalError() != null)
        .map(NonprobResult::totalError)
        .toList();
  }

  private static TotalError totalError(Row row) {
    Row.Bias bias = Objects.requireNonNull(row.totalError());
    Bounds ends = bias.bounds();
    double se = row.variance().se();
    return new TotalError(
        row.target(), row.label(), row.value(), se, bias.sd(), ends.lower(), ends.upper());
  }

  /** Returns the held-out errors behind {@link #totalErrors}. */
  public List<Holdout> holdouts() {
    return solution.holdouts();
  }

  /** Returns each covariate's distribution before and after weighting, with every level. */
  public List<Distribution> distributions() {
    return List.copyOf(solution.distributions());
  }

  /**
   * Returns the random intercepts of a target's outcome model, in the formula's order.
   *
   * @throws BadInputException for an unknown target
   */
  public List<RandomIntercept> randomIntercepts(String target) {
    return imputation(target).map(Imputation::intercepts).orElse(List.of());
  }

  /**
   * Returns the weight to use for each row of the data that the fit started from, so that {@code
   * data.withColumn("weight", result.weights())} is the weighted sample. It includes the case
   * weight and the base weight, and is NaN for a row that was left out. On Spark there are none.
   *
   * @throws BadInputException for mass imputation, which has no weights
   */
  public double[] weights() {
    if (solution.propensities() == null) {
      throw badInput("Mass imputation has no weights. Add `selection`.");
    }
    return fitted.onDataRows(
        Vectors.times(ipwWeights(), fitted.ofSample(solution.problem().caseWeights())));
  }

  /**
   * Returns Kish's design effect: the sample's size over its effective size. NaN without weights.
   */
  public double designEffect() {
    return solution.designEffect();
  }

  /**
   * Returns the final weights of the sample's rows in one replicate, counted from 0.
   *
   * @throws IndexOutOfBoundsException unless it is below the length of {@link #replicateScales}
   */
  public double[] replicateWeights(int replicate) {
    return solution.replicates().sets().get(replicate).clone();
  }

  /**
   * Returns a factor for each replicate that was asked for and did not fail. The variance of any
   * statistic is the sum of these times its squared deviations from the full sample's value.
   */
  public double[] replicateScales() {
    return solution.replicates().rscales().clone();
  }

  /** Returns everything to know before the estimates are published. */
  public List<Warning> warnings() {
    return fitted.notices().stream().map(Notice::warning).toList();
  }

  /** Returns the figures on weights, overlap and balance. */
  public Diagnostics diagnostics() {
    return solution.diagnostics();
  }

  /** Returns the propensity model; under {@code bias_correction}, the first target's. */
  public Optional<ModelFit> selection() {
    return propensities().map(Propensities::model);
  }

  /** Returns a target's outcome model, if that is a GLM. */
  public Optional<ModelFit> outcome(String target) {
    return imputation(target).map(Imputation::model);
  }

  /** Returns π for the sample's rows; none for mass imputation. */
  public double[] samplePropensities() {
    return ofSample(propensities().map(Propensities::sample));
  }

  /** Returns the design weight d of the reference's rows; N with known totals. */
  public double[] referenceWeights() {
    return fitted.referenceWeights().clone();
  }

  /** Returns π for the reference's rows; none for mass imputation. */
  public double[] referencePropensities() {
    return fitted.ofReference(copy(propensities().map(Propensities::reference)));
  }

  /**
   * Returns 1/π for the sample's rows, times any base weights but without their case weights; none
   * for mass imputation. When only proportions count, they are scaled to a mean of 1.
   */
  public double[] ipwWeights() {
    return ofSample(propensities().map(Propensities::weights));
  }

  /** Returns a target's predictions for the sample's rows; none for IPW. */
  public double[] samplePredictions(String target) {
    return ofSample(imputation(target).map(Imputation::sample));
  }

  /** Returns a target's imputed values for the reference's rows; none for IPW. */
  public double[] referencePredictions(String target) {
    return fitted.ofReference(copy(imputation(target).map(Imputation::reference)));
  }

  /** Returns the number of donors that matching used for a target; 0 without matching. */
  public int k(String target) {
    return imputation(target).map(Imputation::k).orElse(0);
  }

  /** Returns the criterion of {@link PmmKChoice#MIN_VAR} for k = 1, 2, ...; else none. */
  public double[] kCurve(String target) {
    return copy(imputation(target).map(Imputation::kCurve));
  }

  /** Returns the weight of each of several outcome models in the matching score; else none. */
  public double[] modelWeights(String target) {
    return copy(imputation(target).map(Imputation::modelWeights));
  }

  /** Returns a target's estimate in each bootstrap replicate, if those were kept. */
  public double[] bootSample(String target) {
    int position = position(target);
    return solution.bootSample().isEmpty()
        ? new double[0]
        : solution.bootSample().get(position).clone();
  }

  /** Returns the positions, from 0, of the data's rows that were used. */
  public int[] rowsUsed() {
    return fitted.rowsUsed();
  }

  /** Returns the number of rows that {@link Nonprob#subset} left out. */
  public int rowsOutsideSubset() {
    return capped(fitted.reading().dropped().outsideSubset());
  }

  /** Returns the number of rows dropped for a base weight of zero. */
  public int rowsWithZeroWeight() {
    return capped(fitted.reading().dropped().weightless());
  }

  /** Returns the number of rows dropped for missing values. */
  public int rowsWithMissing() {
    return capped(fitted.reading().dropped().withMissing());
  }

  /** Returns the number of rows used of the non-probability sample. */
  public int nonprobSize() {
    return capped(fitted.reading().dropped().kept());
  }

  /** Returns the number of survey rows with a weight; 0 with known totals. */
  public int probSize() {
    return fitted.surveyRows();
  }

  /** Returns N, or the sum of the survey's weights when N is unknown. */
  public double popSize() {
    return solution.popSize();
  }

  /** Says whether N was given. */
  public boolean popSizeFixed() {
    return solution.popSizeFixed();
  }

  /** Returns the seed that reproduces this result. */
  public long seed() {
    return fitted.seed();
  }

  /** Returns the choices behind this result by their R names, such as "control_outcome.k". */
  public Map<String, String> options() {
    return fitted.request().options();
  }

  @Override
  public String toString() {
    StringJoiner lines = new StringJoiner(System.lineSeparator());
    String dropped =
        rowsWithMissing() > 0 ? " (" + rowsWithMissing() + " dropped for missing values)" : "";
    lines.add(estimator() + ", " + estimatorMethod() + ", on " + nonprobSize() + " rows" + dropped);
    for (Estimate e : estimates()) {
      lines.add(
          String.format(
              Locale.ROOT,
              "%s: %.6g (SE %.4g, interval %.6g to %.6g; naive %.6g)",
              e.target(),
              e.mean(),
              e.se(),
              e.lowerBound(),
              e.upperBound(),
              e.naiveMean()));
    }
    warnings().forEach(warning -> lines.add("Warning: " + warning.message()));
    return lines.toString();
  }

  private Optional<Propensities> propensities() {
    return Optional.ofNullable(solution.propensities());
  }

  private Optional<Imputation> imputation(String target) {
    int position = position(target);
    return solution.imputations().isEmpty()
        ? Optional.empty()
        : Optional.of(solution.imputations().get(position));
  }

  private int position(String target) {
    List<String> names = estimates().stream().map(Estimate::target).toList();
    if (!names.contains(target)) {
      throw badInput("There is no target '%s'.%s", target, Words.suggest(target, names));
    }
    return names.indexOf(target);
  }

  private static double[] copy(Optional<double[]> values) {
    return values.map(double[]::clone).orElseGet(() -> new double[0]);
  }

  private double[] ofSample(Optional<double[]> values) {
    return fitted.ofSample(values.orElseGet(() -> new double[0]));
  }

  private static int capped(long rows) {
    return (int) Math.max(0, Math.min(rows, Integer.MAX_VALUE));
  }
}
