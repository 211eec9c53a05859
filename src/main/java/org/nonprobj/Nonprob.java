package org.nonprobj;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.nonprobj.internal.csv.MarginCells;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.input.FrameLearner;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.input.Solver;
import org.nonprobj.internal.input.Survey;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.Resources;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.questions.QuestionTable;
import org.nonprobj.internal.table.Frame;

/**
 * Estimates population means from a non-probability sample, as {@code nonprob()} does in R.
 *
 * <p>{@link #selection} and {@link #target} give inverse probability weighting, {@link #outcome}
 * gives mass imputation, and {@link #selection} with {@link #outcome} gives a doubly robust
 * estimate. {@link #selection} alone gives weights. The reference is one of {@link #svydesign},
 * {@link #popMargins}, {@link #popTotals} and {@link #popMeans}; raking can combine several. Each
 * method returns a copy, so a half-made request can be shared and reused.
 *
 * <pre>{@code
 * Nonprob.data(panel).selection("~ region + size").outcome("y ~ region + size").svydesign(survey).fit();
 * }</pre>
 */
public final class Nonprob {
  private final Request request;

  private Nonprob(Request request) {
    this.request = request;
  }

  /**
   * Starts from the non-probability sample, with no model, no reference and every option at its
   * default.
   */
  public static Nonprob data(Table data) {
    return start(Request.DEFAULTS, data);
  }

  /**
   * Starts from a poll with the pollster's defaults, as the command {@code weight} does. It rakes
   * to every margin, keeps the rows that skipped a question, gives adjusted intervals, and adds
   * total error where that can be measured. Any of these can then be changed.
   *
   * @param margins as {@link #popMargins(Table)} takes them
   * @throws BadInputException if the margins cannot be read
   */
  public static Nonprob poll(Table data, Table margins) {
    Nonprob poll = start(Request.POLL, data).popMargins(margins);
    return poll.selection(poll.request.get(Request.MARGINS).formula(data.frame()));
  }

  private static Nonprob start(Request defaults, Table data) {
    Frame sample = Objects.requireNonNull(data, "data").frame().describedAs("the sample");
    return new Nonprob(defaults.with(Request.DATA, sample));
  }

  /** Returns the version of this library. */
  public static String version() {
    return Resources.VERSION;
  }

  <T> Nonprob with(Option<T> option, T value) {
    return new Nonprob(request.with(option, value));
  }

  private Nonprob without(Option<?> option) {
    return new Nonprob(new Request(request.values().without(option.name())));
  }

  /**
   * Weights the sample on the terms of a formula such as {@code "~ region + size"}, by a propensity
   * model or by raking. By default there is no weighting.
   *
   * @throws BadInputException if the formula cannot be read, or has a left side
   */
  public Nonprob selection(String formula) {
    return with(Request.SELECTION, Formula.oneSided("selection", formula));
  }

  /**
   * Names what a weighting estimates, such as {@code "~ y1 + y2"}. A factor of two levels gives the
   * share of its second, and a factor of more gives the share of each. The counts {@code cbind(yes,
   * no)} make each row two, here and in {@link #outcome}.
   *
   * @throws BadInputException if the formula cannot be read, or has a left side
   */
  public Nonprob target(String formula) {
    return with(Request.TARGET, Formula.oneSided("target", formula));
  }

  /**
   * Estimates a whole questionnaire, beside any {@link #target}. The table has a row for each
   * question, and the columns question, title, type, columns, base, missing, nets and scores, of
   * which only the first is needed. Estimates are named as in {@code "vote=Green"}, {@code
   * "trust=Agree"} and {@code "trust=mean"}. {@link org.nonprobj.io.Questions#draft} writes a first
   * table.
   *
   * @throws BadInputException if a column or a type is unknown, or a name is missing or repeats
   */
  public Nonprob questions(Table questions) {
    return with(Request.QUESTIONS, new QuestionTable(questions.frame()));
  }

  /**
   * Rakes each wave, country or vendor by itself, as with {@code "~ wave"}; by default all rows are
   * raked together. A survey or a table of margins that has that column gives each group its own
   * goals. Call it before {@link #popMargins(Table)} unless that table lists variables and levels.
   *
   * @throws BadInputException if the formula cannot be read, or has a left side
   */
  public Nonprob within(String formula) {
    return with(Request.WITHIN, Formula.oneSided("within", formula)).withMarginsRead();
  }

  /**
   * Models the targets, as in {@code "y1 + y2 ~ region + size"}; by default there is no outcome
   * model. Several formulas for one target give multiply robust matching under {@link
   * OutcomeMethod#PMM}. Terms such as {@code (1 | state)} are random intercepts, which make it
   * multilevel regression and poststratification.
   *
   * @throws BadInputException if a formula cannot be read, or has no left side
   */
  public Nonprob outcome(String... formulas) {
    List<Formula> parsed =
        Arrays.stream(formulas).map(text -> Formula.parse("outcome", text)).toList();
    if (!parsed.stream().allMatch(Formula::hasResponse)) {
      throw badInput("`outcome` needs its targets left of the tilde, as in 'y ~ region + size'.");
    }
    return with(Request.OUTCOMES, parsed);
  }

  /**
   * Asks for an estimate in each domain too, such as {@code "~ region"}, or {@code "~ region +
   * sex"} for their combinations.
   *
   * @throws BadInputException if the formula cannot be read, or has a left side
   */
  public Nonprob strata(String formula) {
    return strata(new String[] {formula});
  }

  /**
   * Asks for several breakdowns from one fit, such as {@code "~ region", "~ sex"}.
   *
   * @throws BadInputException if a formula cannot be read, or has a left side
   */
  public Nonprob strata(String... formulas) {
    return with(
        Request.STRATA,
        Arrays.stream(formulas).map(text -> Formula.oneSided("strata", text)).toList());
  }

  /**
   * Takes a probability sample or a census as the reference, in place of any earlier one. It needs
   * the covariates under the sample's names, and is checked at the fit.
   */
  public Nonprob svydesign(SurveyDesign design) {
    return svydesign(new SurveyDesign[] {Objects.requireNonNull(design, "design")});
  }

  /**
   * Takes independent probability samples as the references of raking. Each term takes its means
   * from the margins if they have it, and otherwise from the first survey that has its variables.
   */
  public Nonprob svydesign(SurveyDesign... designs) {
    List<Survey> surveys = new ArrayList<>();
    for (SurveyDesign design : designs) {
      String name = designs.length == 1 ? "the survey" : "survey " + (surveys.size() + 1);
      surveys.add(design.survey(design.frame().describedAs(name)));
    }
    return with(Request.SURVEYS, List.copyOf(surveys));
  }

  /**
   * Takes margins as the reference, from a table of three columns: the variable, the level, and its
   * share, percentage or count. The other layouts of a file of margins serve too. {@code age:sex}
   * with levels such as {@code 18-29:F} is a crossing, and an amount without a level is a mean.
   * Levels such as {@code 18-29} and {@code 65+} band a numeric column that a formula names bare.
   * Counts give N; with shares and no {@link #popSize}, only proportions count.
   *
   * @throws BadInputException if an amount is negative, missing or repeated, or the sums are off
   */
  public Nonprob popMargins(Table margins) {
    return with(Request.MARGIN_CELLS, margins.frame()).withMarginsRead();
  }

  private Nonprob withMarginsRead() {
    Frame cells = request.find(Request.MARGIN_CELLS);
    Formula within = request.find(Request.WITHIN);
    Set<String> groups = within == null ? Set.of() : within.targetColumns();
    return cells == null
        ? this
        : with(Request.MARGINS, MarginCells.margins(cells, request.get(Request.DATA), groups));
  }

  /**
   * Takes margins by variable and then by level, as {@link #popMargins(Table)} does. The amount of
   * the empty level is a mean.
   *
   * @throws BadInputException if an amount is negative or missing, or the sums are off
   */
  public Nonprob popMargins(Map<String, ? extends Map<String, ? extends Number>> margins) {
    List<String> variables = new ArrayList<>();
    List<String> levels = new ArrayList<>();
    DoubleStream.Builder amounts = DoubleStream.builder();
    // Sorted, since the order of Map.of changes from run to run, and sums with it.
    for (var margin : new TreeMap<>(margins).entrySet()) {
      for (var level : new TreeMap<>(margin.getValue()).entrySet()) {
        variables.add(margin.getKey());
        levels.add(level.getKey());
        amounts.add(level.getValue().doubleValue());
      }
    }
    return with(Request.MARGINS, Margins.of(variables, levels, amounts.build().toArray()))
        .without(Request.MARGIN_CELLS);
  }

  /**
   * Takes known totals as the reference, by the names of the model's columns, such as {@code
   * "regionNorth"}, with N under {@code "(Intercept)"}. The map is copied, and checked at the fit.
   */
  public Nonprob popTotals(Map<String, ? extends Number> totals) {
    return with(Request.TOTALS, asDoubles(totals));
  }

  /**
   * Takes known means as the reference, by the names of the model's columns. They need {@link
   * #popSize}. The map is copied, and checked at the fit.
   */
  public Nonprob popMeans(Map<String, ? extends Number> means) {
    return with(Request.MEANS, asDoubles(means));
  }

  /**
   * Gives N, so that every mean divides by it and not by the sum of its own weights. Infinity says
   * that only proportions count, as when the survey's weights have a mean of 1. By default N comes
   * from the reference. It must be positive, which the fit checks.
   */
  public Nonprob popSize(double size) {
    return with(Request.SIZE, size);
  }

  /** Chooses the link of the propensity model; {@link Link#LOGIT} by default. */
  public Nonprob methodSelection(Link link) {
    return with(Settings.LINK, link);
  }

  /**
   * Chooses how {@link #outcome} predicts, in place of any {@link Learner}; {@link
   * OutcomeMethod#GLM} by default.
   */
  public Nonprob methodOutcome(OutcomeMethod method) {
    return with(Settings.METHOD, method).without(Request.LEARNER);
  }

  /**
   * Takes your own outcome model for a doubly robust estimate, in place of a GLM. The fit then
   * needs {@link #selection}, one {@link #outcome} formula and one survey.
   */
  public Nonprob methodOutcome(Learner learner) {
    Objects.requireNonNull(learner, "learner");
    FrameLearner onFrames =
        (x, y, weights, newx) ->
            learner.predict(new Table(x.renumbered()), y, weights, new Table(newx.renumbered()));
    return without(Settings.METHOD).with(Request.LEARNER, onFrames);
  }

  /**
   * Asks for this many sets of replicate weights, which carry the variance of both samples into
   * other statistics. By default there are none.
   *
   * @throws BadInputException if the count is negative or 1
   */
  public Nonprob replicates(int count) {
    if (count < 0 || count == 1) {
      throw badInput("`replicates` must be at least 2, or 0 for none, not %s.", count);
    }
    return count == 0 ? without(Settings.REPLICATES) : with(Settings.REPLICATES, count);
  }

  /**
   * Chooses the family of the outcome model, in whose range every target must lie; {@link
   * Family#GAUSSIAN} by default.
   */
  public Nonprob familyOutcome(Family family) {
    return with(Settings.FAMILY, family);
  }

  /**
   * Keeps the sample's rows where an R condition such as {@code "age >= 18"} is TRUE, in place of
   * any earlier condition; all rows by default. It is read at the fit.
   */
  public Nonprob subset(String condition) {
    return with(
        Request.SUBSET, new Request.ByRow<>(Objects.requireNonNull(condition, "condition"), null));
  }

  /**
   * Names the column of case weights; by default each is 1. They are frequencies: a row of weight 3
   * is three rows. The fit checks that they are finite and not negative.
   */
  public Nonprob caseWeights(String column) {
    return with(
        Request.CASE_WEIGHTS, new Request.ByRow<>(Objects.requireNonNull(column, "column"), null));
  }

  /**
   * Gives a case weight for each row of the data, as {@link #caseWeights(String)} does from a
   * column. The array is copied.
   *
   * @throws BadInputException unless there is one for each row
   */
  public Nonprob caseWeights(double[] weights) {
    return withNumbers(Request.CASE_WEIGHTS, weights);
  }

  /**
   * Names the column of the weights that the sample arrives with, such as design weights. They
   * count no units, so their scale changes nothing. A row of weight zero is left out, and the fit
   * refuses a negative or missing one. With a {@link #target} and no model or reference, the fit
   * tabulates the sample under these weights.
   */
  public Nonprob baseWeights(String column) {
    return with(
        Request.BASE_WEIGHTS, new Request.ByRow<>(Objects.requireNonNull(column, "column"), null));
  }

  /**
   * Gives a base weight for each row of the data, as {@link #baseWeights(String)} does from a
   * column. The array is copied.
   *
   * @throws BadInputException unless there is one for each row
   */
  public Nonprob baseWeights(double[] weights) {
    return withNumbers(Request.BASE_WEIGHTS, weights);
  }

  private Nonprob withNumbers(Option<Request.ByRow<double[]>> option, double[] weights) {
    if (weights.length != request.get(Request.DATA).rows()) {
      throw badInput(
          "%s has %s values, and `data` has %s rows. Give one for each row.",
          Message.ofOptions(List.of(option.name())),
          weights.length,
          request.get(Request.DATA).rows());
    }
    return with(option, new Request.ByRow<>(weights.length + " values", weights.clone()));
  }

  /**
   * Chooses what happens to the sample's rows with a missing value in a used column; {@link
   * NaAction#OMIT} by default.
   */
  public Nonprob naAction(NaAction action) {
    return with(Settings.NA_ACTION, action);
  }

  /** Replaces all the options of the weighting; {@link ControlSel#defaults} by default. */
  public Nonprob controlSelection(ControlSel control) {
    return with(Settings.SELECTION, control);
  }

  /** Changes some options of the propensity model, as in {@code c -> c.withBounds(0.3, 3)}. */
  public Nonprob controlSelection(UnaryOperator<ControlSel> change) {
    return controlSelection(change.apply(request.get(Settings.SELECTION)));
  }

  /** Replaces all the options of the outcome model; {@link ControlOut#defaults} by default. */
  public Nonprob controlOutcome(ControlOut control) {
    return with(Settings.OUTCOME, control);
  }

  /** Replaces all the options of inference; {@link ControlInf#defaults} by default. */
  public Nonprob controlInference(ControlInf control) {
    return with(Settings.INFERENCE, control);
  }

  /** Changes some options of inference, as in {@code c -> c.withAlpha(0.1)}. */
  public Nonprob controlInference(UnaryOperator<ControlInf> change) {
    return controlInference(change.apply(request.get(Settings.INFERENCE)));
  }

  /**
   * Starts the propensity model from these coefficients, one for each column of its matrix, which
   * the fit checks. By default the solver finds its own start.
   */
  public Nonprob startSelection(double... coefficients) {
    return with(Settings.START_SELECTION, coefficients.clone());
  }

  /**
   * Starts the outcome model from these coefficients, one for each column of its matrix, which the
   * fit checks. By default the solver finds its own start.
   */
  public Nonprob startOutcome(double... coefficients) {
    return with(Settings.START_OUTCOME, coefficients.clone());
  }

  /** Reports each iteration of every model to {@link Progress#trace}; off by default. */
  public Nonprob verbose(boolean verbose) {
    return with(Settings.VERBOSE, verbose);
  }

  /**
   * Says whether variances are estimated, as they are by default. Without them, standard errors and
   * bounds are NaN.
   */
  public Nonprob se(boolean se) {
    return with(Settings.SE, se);
  }

  /** Fixes every random result. Without a seed one is drawn, and the result reports it. */
  public Nonprob seed(long seed) {
    return with(Request.SEED, seed);
  }

  /**
   * Tells this listener of each stage of long work, and of the lines that tracing asks for; {@link
   * Progress#NONE} by default.
   */
  public Nonprob progress(Progress progress) {
    return with(Request.PROGRESS, progress);
  }

  /**
   * Fits the models and estimates the means.
   *
   * @throws BadInputException when the data or the options are wrong
   * @throws EstimationException when a model has no solution or does not converge
   * @throws java.util.concurrent.CancellationException when this thread is interrupted
   */
  public NonprobResult fit() {
    return new NonprobResult(Solver.IN_MEMORY.solve(request, request.run()));
  }

  /**
   * Fits through a back end that holds the sample.
   *
   * @deprecated Its argument is an internal type. Use {@link #fit()}, or {@code SparkFit.of}.
   */
  @Deprecated
  public NonprobResult fit(Solver solver) {
    return new NonprobResult(solver.solve(request, request.run()));
  }

  private static Map<String, Double> asDoubles(Map<String, ? extends Number> values) {
    Map<String, Double> copy = new LinkedHashMap<>();
    values.forEach((name, value) -> copy.put(name, value.doubleValue()));
    return copy;
  }
}
