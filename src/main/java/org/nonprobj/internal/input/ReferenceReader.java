package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.formula.WeightedRows;
import org.nonprobj.internal.formula.WholeSample;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.table.Frame;

/** Reads what a request knows of the population, and keeps the part that its plan uses. */
public final class ReferenceReader {
  private final Request request;
  private final Plan plan;
  private final List<Design> designs;
  private final @Nullable Margins margins;

  /** Null under margins, whose means wait for the models' columns. */
  private final @Nullable Reference given;

  /** Reads the designs, and checks any totals. */
  public ReferenceReader(Request request, Plan plan, Run run) {
    this.request = request;
    this.plan = plan;
    designs =
        request.get(Request.SURVEYS).stream().map(survey -> survey.design().apply(run)).toList();
    margins = request.find(Request.MARGINS);
    if (margins != null && (request.has(Request.TOTALS) || request.has(Request.MEANS))) {
      throw badInput(
          "Give only one of `pop_margins`, `pop_totals` and `pop_means`. A margin without a level"
              + " is a mean.");
    }
    given =
        margins != null
            ? null
            : Reference.of(
                designs,
                request.find(Request.TOTALS),
                request.find(Request.MEANS),
                request.find(Request.SIZE));
  }

  /** Returns the facts about a request's references. */
  public static Set<Choice> facts(Request request) {
    List<Survey> surveys = request.get(Request.SURVEYS);
    boolean known =
        request.has(Request.MARGINS) || request.has(Request.TOTALS) || request.has(Request.MEANS);
    if (surveys.isEmpty() && !known) {
      throw badInput(
          "Give exactly one reference: `svydesign`, `pop_margins`, `pop_totals`, or `pop_means`"
              + " with `pop_size`.");
    }
    Map<Choice, Boolean> facts =
        new EnumMap<>(
            Map.of(
                Choice.SURVEY,
                !surveys.isEmpty(),
                Choice.SEVERAL_SURVEYS,
                surveys.size() > 1,
                Choice.SAMPLED_REFERENCE,
                !surveys.stream().allMatch(Survey::census),
                Choice.KNOWN_VALUES,
                known));
    facts.values().removeIf(holds -> !holds);
    return new HashSet<>(facts.keySet());
  }

  Samples samples(Frame sample, @Nullable WholeSample whole, long rows) {
    List<WeightedRows> surveys = new ArrayList<>();
    for (Survey survey : request.get(Request.SURVEYS)) {
      surveys.add(WeightedRows.of(survey.frame(), designs.get(surveys.size()).weights()));
    }
    Set<String> totals =
        given != null && plan.has(Choice.TOTALS) ? given.means().keySet() : Set.of();
    return new Samples(
        sample,
        surveys,
        margins,
        totals,
        plan.has(Choice.POOLED),
        plan.has(Choice.GAPS),
        whole,
        rows);
  }

  /** Returns the reference of a request that has no margins. */
  public Reference reference() {
    Reference all = Objects.requireNonNull(given);
    return plan.has(Choice.TOTALS)
        ? all
        : Reference.of(designs, null, null, Double.isNaN(all.popSize()) ? null : all.popSize());
  }

  /** Returns the reference, with the means of the models' columns where those are known. */
  Reference reference(ModelReader models, long rows) {
    if (margins != null) {
      return Reference.of(
          designs,
          null,
          plan.has(Choice.TOTALS) ? models.means(margins) : null,
          margins.popSize(request.find(Request.SIZE), !designs.isEmpty(), rows));
    }
    Reference all = reference();
    return all.means().isEmpty()
        ? all
        : new Reference(designs, models.withImplied(all.means()), all.popSize(), all.size());
  }
}
