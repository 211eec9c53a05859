package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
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
  private final Run run;

  /** Null under margins, whose means wait for the models' columns. */
  private final @Nullable Reference given;

  /** The margins in the sample's spelling, once {@link #samples} has seen it. */
  private @Nullable Margins margins;

  /** Reads the designs, and checks any totals. */
  public ReferenceReader(Request request, Plan plan, Run run) {
    this.request = request;
    this.plan = plan;
    designs =
        request.get(Request.SURVEYS).stream().map(survey -> survey.design().apply(run)).toList();
    this.run = run;
    Map<String, Double> totals = request.find(Request.TOTALS);
    Map<String, Double> means = request.find(Request.MEANS);
    given =
        request.has(Request.MARGINS)
            ? null
            : Reference.of(designs, totals, means, request.find(Request.SIZE));
  }

  /** Says which facts hold of a request's references, in a map that takes further ones. */
  public static Map<Choice, Boolean> facts(Request request) {
    List<Survey> surveys = request.get(Request.SURVEYS);
    long known =
        Stream.of(Request.MARGINS, Request.TOTALS, Request.MEANS).filter(request::has).count();
    if (known > 1 || (known == 0 && surveys.isEmpty())) {
      throw badInput(
          "Give exactly one reference: `svydesign`, or only one of `pop_margins`, `pop_totals` and"
              + " `pop_means` with `pop_size`. A margin without a level is a mean.");
    }
    Map<Choice, Boolean> facts = new EnumMap<>(Choice.class);
    facts.put(Choice.SURVEY, !surveys.isEmpty());
    facts.put(Choice.SEVERAL_SURVEYS, surveys.size() > 1);
    facts.put(Choice.SAMPLED_REFERENCE, !surveys.stream().allMatch(Survey::census));
    facts.put(Choice.KNOWN_VALUES, known > 0);
    return facts;
  }

  Samples samples(Frame sample, @Nullable WholeSample whole, long rows) {
    List<WeightedRows> surveys = new ArrayList<>();
    for (Survey survey : request.get(Request.SURVEYS)) {
      surveys.add(WeightedRows.of(survey.frame(), designs.get(surveys.size()).weights()));
    }
    Set<String> totals =
        given != null && plan.has(Choice.TOTALS) ? given.means().keySet() : Set.of();
    boolean pooled = plan.has(Choice.POOLED);
    boolean gaps = plan.has(Choice.GAPS);
    Margins known = request.find(Request.MARGINS);
    if (known != null && !known.groups().isEmpty() && !plan.has(Choice.WITHIN)) {
      throw known.ungrouped();
    }
    margins = known == null ? null : known.on(sample, run);
    return new Samples(sample, surveys, margins, totals, pooled, gaps, whole, rows);
  }

  List<Design> designs() {
    return designs;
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
      Map<String, Double> means = plan.has(Choice.TOTALS) ? models.means(margins) : null;
      Double size = margins.popSize(request.find(Request.SIZE), !designs.isEmpty(), rows, run);
      return Reference.of(designs, null, means, size);
    }
    Reference all = reference();
    return all.means().isEmpty()
        ? all
        : new Reference(designs, models.withImplied(all.means()), all.popSize(), all.size());
  }
}
