package org.nonprobj;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.nonprobj.internal.estimate.Engine;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Problem;

/**
 * Estimates population means from a non-probability sample, as {@code nonprob()} does in R.
 *
 * <p>{@link #selection} and {@link #target} give inverse probability weighting, {@link #outcome}
 * gives mass imputation, and {@link #selection} with {@link #outcome} gives a doubly robust
 * estimate. The reference is one of {@link #svydesign}, {@link #popTotals} and {@link #popMeans}.
 * Each method returns a copy, so a half-made request can be shared and reused.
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

  /** Starts from the non-probability sample. */
  public static Nonprob data(Table data) {
    return new Nonprob(new Request(Objects.requireNonNull(data, "data")));
  }

  /** Returns the version of this library. */
  public static String version() {
    try (InputStream in =
        Objects.requireNonNull(Nonprob.class.getResourceAsStream("version.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Nonprob with(Consumer<Request> change) {
    Request copy = request.copy();
    change.accept(copy);
    return new Nonprob(copy);
  }

  /** Sets the propensity model, such as {@code "~ region + size"}. */
  public Nonprob selection(String formula) {
    return with(r -> r.selection = oneSided("selection", formula));
  }

  /** Sets the targets of inverse probability weighting, such as {@code "~ y1 + y2"}. */
  public Nonprob target(String formula) {
    return with(r -> r.target = oneSided("target", formula));
  }

  /**
   * Sets the outcome model, such as {@code "y1 + y2 ~ region + size"}. Several formulas for one
   * target give multiply robust matching under {@link OutcomeMethod#PMM}.
   */
  public Nonprob outcome(String... formulas) {
    List<Formula> parsed =
        Arrays.stream(formulas).map(text -> Formula.parse("outcome", text)).toList();
    if (!parsed.stream().allMatch(Formula::hasResponse)) {
      throw new BadInputException(
          "`outcome` needs its targets left of the tilde, as in 'y ~ region + size'.");
    }
    return with(r -> r.outcomes = parsed);
  }

  /** Asks for an estimate in each domain too, such as {@code "~ region"}. */
  public Nonprob strata(String formula) {
    return with(r -> r.strata = oneSided("strata", formula));
  }

  /** Takes a probability sample as the reference. */
  public Nonprob svydesign(SurveyDesign design) {
    return with(r -> r.svydesign = Objects.requireNonNull(design, "design"));
  }

  /** Takes known totals as the reference, by column name, with N under {@code "(Intercept)"}. */
  public Nonprob popTotals(Map<String, ? extends Number> totals) {
    return with(r -> r.popTotals = asDoubles(totals));
  }

  /** Takes known means as the reference, by column name. They need {@link #popSize}. */
  public Nonprob popMeans(Map<String, ? extends Number> means) {
    return with(r -> r.popMeans = asDoubles(means));
  }

  /** Sets N, so that every mean divides by it and not by the sum of its own weights. */
  public Nonprob popSize(double size) {
    return with(r -> r.popSize = size);
  }

  /** Sets the link of the propensity model; logit by default. */
  public Nonprob methodSelection(Link link) {
    return with(r -> r.link = Objects.requireNonNull(link, "link"));
  }

  /** Sets the method of mass imputation; a GLM by default. */
  public Nonprob methodOutcome(OutcomeMethod method) {
    return with(r -> r.method = Objects.requireNonNull(method, "method"));
  }

  /** Sets the family of the outcome model; gaussian by default. */
  public Nonprob familyOutcome(Family family) {
    return with(r -> r.family = Objects.requireNonNull(family, "family"));
  }

  /** Keeps the sample's rows where an R condition such as {@code "age >= 18"} holds. */
  public Nonprob subset(String condition) {
    return with(r -> r.subset = Objects.requireNonNull(condition, "condition"));
  }

  /** Names the column of case weights. They are frequencies: a row of weight 3 is three rows. */
  public Nonprob caseWeights(String column) {
    return with(
        r -> {
          r.caseWeightColumn = Objects.requireNonNull(column, "column");
          r.caseWeights = null;
        });
  }

  /** Gives a case weight for each row of the data. */
  public Nonprob caseWeights(double[] weights) {
    if (weights.length != request.data.rows()) {
      throw new BadInputException(
          "`case_weights` has "
              + weights.length
              + " values, and `data` has "
              + request.data.rows()
              + " rows. Give one for each row.");
    }
    return with(
        r -> {
          r.caseWeightColumn = null;
          r.caseWeights = weights.clone();
        });
  }

  /** Sets what happens to sample rows with missing values; they are dropped by default. */
  public Nonprob naAction(NaAction action) {
    return with(r -> r.naAction = Objects.requireNonNull(action, "action"));
  }

  /** Sets the options of the propensity model. */
  public Nonprob controlSelection(ControlSel control) {
    return with(r -> r.controlSelection = Objects.requireNonNull(control, "control"));
  }

  /** Sets the options of the outcome model. */
  public Nonprob controlOutcome(ControlOut control) {
    return with(r -> r.controlOutcome = Objects.requireNonNull(control, "control"));
  }

  /** Sets the options of inference. */
  public Nonprob controlInference(ControlInf control) {
    return with(r -> r.controlInference = Objects.requireNonNull(control, "control"));
  }

  /** Starts the propensity model from these coefficients, one for each column. */
  public Nonprob startSelection(double... coefficients) {
    return with(r -> r.startSelection = coefficients.clone());
  }

  /** Starts the outcome model from these coefficients, one for each column. */
  public Nonprob startOutcome(double... coefficients) {
    return with(r -> r.startOutcome = coefficients.clone());
  }

  /** Reports each iteration to {@link Progress#trace}. */
  public Nonprob verbose(boolean verbose) {
    return with(r -> r.verbose = verbose);
  }

  /** Sets whether variances are estimated; they are by default. */
  public Nonprob se(boolean se) {
    return with(r -> r.se = se);
  }

  /** Fixes every random result. Without a seed one is drawn, and the result reports it. */
  public Nonprob seed(long seed) {
    return with(r -> r.seed = seed);
  }

  /** Sets who hears about long work. */
  public Nonprob progress(Progress progress) {
    return with(r -> r.progress = Objects.requireNonNull(progress, "progress"));
  }

  /**
   * Fits the models and estimates the means.
   *
   * @throws BadInputException when the data or the options are wrong
   * @throws EstimationException when a model has no solution or does not converge
   * @throws java.util.concurrent.CancellationException when this thread is interrupted
   */
  public NonprobResult fit() {
    long seed =
        request.seed != null
            ? request.seed
            : ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);
    Run run = new Run(request.controlInference.cores(), seed, request.progress);
    ProblemReader reader = new ProblemReader(request);
    Problem problem = reader.read(run);
    Solution solution = Engine.solve(problem, run);
    return new NonprobResult(
        solution,
        new NonprobResult.Source(
            problem.rows(),
            problem.rowNumbers(),
            reader.rowsOutsideSubset(),
            reader.rowsWithMissing(),
            problem.reference().weights(),
            request.svydesign != null,
            seed,
            request.options()),
        run.warnings());
  }

  private static Formula oneSided(String option, String text) {
    Formula formula = Formula.parse(option, text);
    if (formula.hasResponse()) {
      throw new BadInputException(
          "`"
              + option
              + "` takes nothing left of the tilde, as in '~ region + size', but it is "
              + Words.quote(text)
              + ".");
    }
    return formula;
  }

  private static Map<String, Double> asDoubles(Map<String, ? extends Number> values) {
    Map<String, Double> copy = new LinkedHashMap<>();
    values.forEach((name, value) -> copy.put(name, value.doubleValue()));
    return copy;
  }
}
