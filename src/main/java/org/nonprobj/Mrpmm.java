package org.nonprobj;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.ModelMatrices;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.formula.TargetCoding;
import org.nonprobj.internal.formula.WeightedRows;
import org.nonprobj.internal.imputation.CandidateModel;
import org.nonprobj.internal.imputation.Completion;
import org.nonprobj.internal.imputation.MultiplyRobust;
import org.nonprobj.internal.input.RawColumns;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.table.Frame;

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
  private final List<Outcome> outcomes;
  private final ControlOut controlOutcome;
  private final ControlInf controlInference;
  private final @Nullable Long seed;
  private final Progress progress;

  /** A formula with its family, which is null for loess. */
  private record Outcome(Formula formula, @Nullable Family family) {}

  private Mrpmm(
      SurveyDesign survey,
      List<Outcome> outcomes,
      ControlOut controlOutcome,
      ControlInf controlInference,
      @Nullable Long seed,
      Progress progress) {
    this.survey = Objects.requireNonNull(survey, "survey");
    this.outcomes = outcomes;
    this.controlOutcome = Objects.requireNonNull(controlOutcome, "control");
    this.controlInference = Objects.requireNonNull(controlInference, "control");
    this.seed = seed;
    this.progress = Objects.requireNonNull(progress, "progress");
  }

  /** Starts from a survey whose target is missing for nonrespondents. */
  public static Mrpmm svydesign(SurveyDesign survey) {
    return new Mrpmm(
        survey, List.of(), defaultControlOutcome(), ControlInf.defaults(), null, Progress.NONE);
  }

  /** Returns the default outcome options, which here have k = 1. */
  public static ControlOut defaultControlOutcome() {
    return ControlOut.defaults().withK(1);
  }

  /** Adds a linear model. Every model has the same column on the left of its formula. */
  public Mrpmm outcome(String formula) {
    return add(formula, Family.GAUSSIAN);
  }

  /** Adds a model with this family's link, fitted by weighted least squares. */
  public Mrpmm outcome(String formula, Family family) {
    return add(formula, Objects.requireNonNull(family, "family"));
  }

  /** Adds a loess model of one to four numeric predictors. */
  public Mrpmm loess(String formula) {
    return add(formula, null);
  }

  private Mrpmm add(String text, @Nullable Family family) {
    Formula formula = Formula.parse("outcome", text);
    if (!formula.hasResponse()) {
      throw badInput("`outcome` needs the variable to impute on the left of '%s'.", text);
    }
    List<Outcome> more =
        Stream.concat(outcomes.stream(), Stream.of(new Outcome(formula, family))).toList();
    return new Mrpmm(survey, more, controlOutcome, controlInference, seed, progress);
  }

  /**
   * Sets k, the tie rule and convergence. Start from {@link #defaultControlOutcome} to keep k = 1.
   */
  public Mrpmm controlOutcome(ControlOut control) {
    return new Mrpmm(survey, outcomes, control, controlInference, seed, progress);
  }

  /** Sets the variance: linearised by default, or replicated under {@link VarMethod#BOOTSTRAP}. */
  public Mrpmm controlInference(ControlInf control) {
    return new Mrpmm(survey, outcomes, controlOutcome, control, seed, progress);
  }

  /** Fixes ties and replicates. Without it a seed is drawn, and the result reports it. */
  public Mrpmm seed(long value) {
    return new Mrpmm(survey, outcomes, controlOutcome, controlInference, value, progress);
  }

  /** Sets who hears of the fit's progress. */
  public Mrpmm progress(Progress listener) {
    return new Mrpmm(survey, outcomes, controlOutcome, controlInference, seed, listener);
  }

  /**
   * Imputes the missing values and estimates the mean.
   *
   * @throws BadInputException if the data or the options are wrong
   * @throws EstimationException if a model cannot be fitted
   * @throws java.util.concurrent.CancellationException if this thread is interrupted
   */
  public MrpmmResult fit() {
    long used = seed == null ? ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE) : seed;
    Run run = new Run(controlInference.cores(), used, progress);
    Frame frame = survey.frame();
    Target target = target(frame, run);
    Design design = survey.design(run);
    double[] d = design.weights();
    Frame respondents =
        frame
            .selectRows(MultiplyRobust.respondents(target.name(), target.values(), d))
            .describedAs("the respondents");
    Set<String> columns = new LinkedHashSet<>(List.of(target.name()));
    outcomes.forEach(outcome -> columns.addAll(outcome.formula.covariates(frame)));
    RawColumns.review(columns, WeightedRows.of(frame, d).frame(), run);
    List<CandidateModel> models = new ArrayList<>();
    for (Outcome outcome : outcomes) {
      checkComplete(outcome.formula, frame, d);
      ModelMatrices matrices = ModelMatrices.of(outcome.formula, respondents, frame, d, false);
      models.add(new CandidateModel(matrices.survey(), outcome.family));
    }
    Completion completion =
        MultiplyRobust.impute(
            target.name(), target.values(), models, design, controlOutcome, controlInference, run);
    return new MrpmmResult(
        target.name(),
        survey.table(),
        completion,
        respondents.rows(),
        controlOutcome,
        controlInference,
        used,
        run.notices());
  }

  private Target target(Frame frame, Run run) {
    List<Target> targets =
        outcomes.stream()
            .flatMap(o -> TargetCoding.of(o.formula, Samples.of(frame), run).stream())
            .map(coding -> coding.apply(frame))
            .toList();
    List<String> names = targets.stream().map(Target::name).distinct().toList();
    if (names.isEmpty()) {
      throw badInput("`outcome` needs at least one model, such as 'y ~ x1 + x2'.");
    }
    if (names.size() > 1 || !frame.has(names.get(0))) {
      throw badInput(
          "Every `outcome` needs the same single column on its left, and they have %s. Impute one"
              + " column at a time.",
          names);
    }
    if (targets.get(0).categorical()) {
      throw badInput(
          "The target '%s' must be numeric, logical or a factor of two levels, but it holds %s.",
          names.get(0), targets.get(0).levels());
    }
    return targets.get(0);
  }

  private static void checkComplete(Formula formula, Frame frame, double[] d) {
    if (!formula.groupColumns(frame).isEmpty()) {
      throw badInput(
          "Multiply robust matching takes no random intercepts, which '%s' has. Write the group as"
              + " a plain term.",
          formula.toString());
    }
    OptionalInt row =
        formula.missingCovariates(frame).values().stream()
            .flatMapToInt(BitSet::stream)
            .filter(i -> d[i] != 0)
            .min();
    if (row.isPresent()) {
      throw badInput(
          "A covariate of '%s' is missing in %s. Only the target may have gaps: fill the covariate"
              + " in, or drop it from the model.",
          formula.toString(), frame.place(row.getAsInt()));
    }
  }
}
