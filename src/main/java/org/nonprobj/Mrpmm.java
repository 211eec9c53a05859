package org.nonprobj;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.input.SurveyImputation;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.plan.Settings;

/**
 * Multiply robust predictive mean matching, which fills the gaps in one variable of a survey (Chen,
 * Haziza and Stubblefield 2021). The estimate is consistent if any one of the models is right.
 * Immutable: each method returns a copy.
 *
 * <pre>{@code
 * MrpmmResult result = Mrpmm.svydesign(SurveyDesign.of(table).weights("weight"))
 *     .outcome("wage ~ region + size")
 *     .outcome("wage ~ log(employees)", Family.POISSON)
 *     .loess("wage ~ age + employees")
 *     .seed(2024)
 *     .fit();
 * }</pre>
 */
public final class Mrpmm {
  private final SurveyDesign survey;
  private final List<SurveyImputation.Candidate> outcomes;
  private final Request request;

  private Mrpmm(SurveyDesign survey, List<SurveyImputation.Candidate> outcomes, Request request) {
    this.survey = survey;
    this.outcomes = outcomes;
    this.request = request;
  }

  private <T> Mrpmm with(Option<T> option, T value) {
    return new Mrpmm(survey, outcomes, request.with(option, value));
  }

  /** Starts from a survey whose target is missing for nonrespondents. */
  public static Mrpmm svydesign(SurveyDesign survey) {
    return new Mrpmm(survey, List.of(), Request.of(survey.frame()))
        .with(Request.SURVEYS, List.of(survey.survey(survey.frame())))
        .controlOutcome(defaultControlOutcome());
  }

  /** Returns the default outcome options, which here have k = 1. */
  public static ControlOut defaultControlOutcome() {
    return ControlOut.defaults().withK(1);
  }

  /**
   * Adds a linear model. Every model has the same column on the left of its formula.
   *
   * @throws BadInputException if the formula cannot be read, or has no left side
   */
  public Mrpmm outcome(String formula) {
    return add(formula, Family.GAUSSIAN);
  }

  /**
   * Adds a model with this family's link, fitted by weighted least squares.
   *
   * @throws BadInputException if the formula cannot be read, or has no left side
   */
  public Mrpmm outcome(String formula, Family family) {
    return add(formula, Objects.requireNonNull(family, "family"));
  }

  /**
   * Adds a loess model of one to four numeric predictors.
   *
   * @throws BadInputException if the formula cannot be read, or has no left side
   */
  public Mrpmm loess(String formula) {
    return add(formula, null);
  }

  private Mrpmm add(String text, @Nullable Family family) {
    Formula formula = Formula.parse("outcome", text);
    if (!formula.hasResponse()) {
      throw badInput("`outcome` needs the variable to impute on the left of '%s'.", text);
    }
    List<SurveyImputation.Candidate> more = new ArrayList<>(outcomes);
    more.add(new SurveyImputation.Candidate(formula, family));
    return new Mrpmm(survey, more, request);
  }

  /**
   * Replaces the options that give k, the tie rule and convergence. The default is {@link
   * #defaultControlOutcome}; start from it to keep k = 1.
   */
  public Mrpmm controlOutcome(ControlOut control) {
    return with(Settings.OUTCOME, control);
  }

  /**
   * Replaces the options of inference; {@link ControlInf#defaults} by default. The variance is
   * linearised, or replicated under {@link VarMethod#BOOTSTRAP}.
   */
  public Mrpmm controlInference(ControlInf control) {
    return with(Settings.INFERENCE, control);
  }

  /** Fixes ties and replicates. Without it a seed is drawn, and the result reports it. */
  public Mrpmm seed(long value) {
    return with(Request.SEED, value);
  }

  /** Tells this listener of each stage of long work; {@link Progress#NONE} by default. */
  public Mrpmm progress(Progress listener) {
    return with(Request.PROGRESS, listener);
  }

  /**
   * Imputes the missing values and estimates the mean.
   *
   * @throws BadInputException if the data or the options are wrong
   * @throws EstimationException if a model cannot be fitted
   * @throws java.util.concurrent.CancellationException if this thread is interrupted
   */
  public MrpmmResult fit() {
    Run run = request.run();
    return new MrpmmResult(
        survey.table(), SurveyImputation.of(request, outcomes, run), request, run);
  }
}
