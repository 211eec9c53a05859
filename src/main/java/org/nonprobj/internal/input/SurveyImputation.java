package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Family;
import org.nonprobj.internal.formula.Expr;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.ModelMatrices;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.formula.TargetCoding;
import org.nonprobj.internal.formula.WeightedRows;
import org.nonprobj.internal.imputation.CandidateModel;
import org.nonprobj.internal.imputation.Completion;
import org.nonprobj.internal.imputation.MultiplyRobust;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.table.Frame;

/** Reads a survey with gaps in one column, and has multiply robust matching fill them. */
public final class SurveyImputation {
  private SurveyImputation() {}

  /** A formula with its family, which is null for loess. */
  public record Candidate(Formula formula, @Nullable Family family) {}

  /** The column that was filled, and the outcome. */
  public record Imputed(Target target, int respondents, Completion completion) {}

  /** Imputes in the one survey of a request, under its controls. */
  public static Imputed of(Request request, List<Candidate> candidates, Run run) {
    Survey survey = request.get(Request.SURVEYS).get(0);
    Frame frame = survey.frame();
    List<Formula> formulas = candidates.stream().map(Candidate::formula).toList();
    Map<Choice, Boolean> facts = ReferenceReader.facts(request);
    facts.put(Choice.ONE_SURVEY_ONLY, true);
    facts.put(
        Choice.GROUP_TERMS, formulas.stream().anyMatch(f -> !f.groupVariables(frame).isEmpty()));
    Plan plan = Plan.of(request.values(), facts);
    Target target = target(formulas, frame, run);
    Design design = survey.design().apply(run);
    WeightedRows active = WeightedRows.of(frame, design.weights());
    int[] answered = MultiplyRobust.respondents(target.name(), target.values(), design.weights());
    Frame respondents = frame.selectRows(answered).describedAs("the respondents");
    List<Expr> covariates =
        formulas.stream().flatMap(formula -> formula.variables(frame).stream()).toList();
    new RawColumns(Samples.of(active.frame()), formulas.get(0).targets(), covariates, List.of())
        .review(run);
    for (var gap : RowFilter.gaps(covariates, active.frame()).entrySet()) {
      if (!gap.getValue().isEmpty()) {
        throw badInput(
            "The covariate '%s' is missing in %s. Only the target may have gaps: fill the covariate"
                + " in, or drop it from the model.",
            gap.getKey(), active.frame().place(gap.getValue().nextSetBit(0)));
      }
    }
    List<CandidateModel> models = new ArrayList<>();
    for (Candidate each : candidates) {
      ModelMatrices x = ModelMatrices.of(each.formula, Samples.of(respondents, active), false, run);
      models.add(new CandidateModel(x.surveys().get(0), each.family));
    }
    plan.warnOfUnused(run);
    Completion completion =
        MultiplyRobust.impute(
            target.name(), target.values(), models, design, plan.outcome(), plan.inference(), run);
    return new Imputed(target, respondents.rows(), completion);
  }

  private static Target target(List<Formula> formulas, Frame frame, Run run) {
    List<Target> targets =
        formulas.stream()
            .flatMap(formula -> TargetCoding.of(formula, Samples.of(frame), run).stream())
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
    return targets.get(0).asNumber();
  }
}
