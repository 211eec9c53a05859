package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.formula.Expr;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.LevelRows;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.formula.TargetCoding;
import org.nonprobj.internal.formula.WholeSample;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.questions.QuestionLayout;
import org.nonprobj.internal.questions.QuestionTable;
import org.nonprobj.internal.questions.Questionnaire;
import org.nonprobj.internal.table.Frame;

/**
 * The one coder: resolves a request into its plan, and evaluates its formulas on its tables, giving
 * the engine's numeric problem.
 *
 * <p>A sample that is held in chunks is read from its {@link #levelRows}. Each chunk's text columns
 * must then have the levels of the whole, and so must the request's data, which need no rows.
 */
public final class ProblemReader {
  private final Request request;
  private final Frame data;
  private final Formulas formulas;
  private final Map<Choice, Boolean> facts;

  /** All but the targets' levels, which only the rows show. */
  private final Plan early;

  /** A problem, with how its sample's rows were coded, how many went, and any questions. */
  public record Reading(
      Problem problem, SampleCoding coding, Dropped dropped, List<QuestionLayout> questions) {}

  /**
   * Refuses what can be refused without reading a row.
   *
   * @param where {@link Choice#DISTRIBUTED} for a sample in chunks
   */
  public ProblemReader(Request asked, Choice... where) {
    request = asked.alreadyWeighted() ? asked.withoutAdjustment() : asked;
    data = request.get(Request.DATA);
    formulas = Formulas.of(request);
    facts = ReferenceReader.facts(request);
    Stream.of(where).forEach(fact -> facts.put(fact, true));
    facts.put(Choice.WEIGHTS, formulas.selection() != null);
    facts.put(Choice.BASE_WEIGHTS, request.has(Request.BASE_WEIGHTS));
    facts.put(Choice.ALREADY_WEIGHTED, asked.alreadyWeighted());
    facts.put(Choice.TWO_COUNTS, TwoCounts.asked(formulas, request.get(Settings.FAMILY)));
    facts.put(Choice.OUTCOME_MODEL, !formulas.outcomes().isEmpty());
    facts.put(Choice.SEVERAL_MODELS, formulas.outcomes().size() > 1);
    facts.put(Choice.GROUP_TERMS, !formulas.intercepts(data).isEmpty());
    facts.put(Choice.OWN_MODEL, request.has(Request.LEARNER));
    facts.put(Choice.DOMAINS, !formulas.strata().isEmpty());
    QuestionTable questions = request.find(Request.QUESTIONS);
    facts.put(Choice.QUESTIONS, questions != null);
    facts.put(Choice.QUESTION_BASES, questions != null && questions.hasBases());
    facts.put(Choice.WITHIN, formulas.within() != null);
    facts.put(Choice.NO_TARGET, formulas.targets() == null && questions == null);
    early = Plan.of(request.values(), facts);
  }

  /** Returns the plan as far as it is known without reading a row. */
  public Plan plan() {
    return early;
  }

  /**
   * Returns the sample's columns that a fit reads. Only their names need be known.
   *
   * @throws BadInputException if the sample lacks one, or the request cannot be read in chunks
   */
  public Set<String> columns() {
    if (Stream.of(formulas.caseWeights(), formulas.baseWeights())
            .anyMatch(weights -> weights != null && weights.given() != null)
        || (formulas.subset() != null
            && Condition.readsOtherRows("subset", formulas.subset().text()))) {
      throw badInput(
          "On a sample in chunks, `case_weights` and `base_weights` must name columns, and `subset`"
              + " cannot use scale().");
    }
    return formulas.columns(data);
  }

  /** Returns those of the columns that tell rows in use apart, but for their case weights. */
  public Set<String> variables() {
    Set<String> names = formulas.variables(data);
    names.addAll(Formulas.column(formulas.baseWeights()));
    return names;
  }

  /** Returns what picks the rows in use. */
  public RowFilter filter() {
    return new RowFilter(formulas);
  }

  /** Returns what picks, from a chunk's rows in use, those that a coding is learned on. */
  public LevelRows levelRows() {
    return new LevelRows(
        data,
        request.get(Request.SURVEYS).stream().map(Survey::frame).toList(),
        request.find(Request.MARGINS),
        formulas.targets(),
        Stream.concat(formulas.models().stream(), Stream.ofNullable(formulas.benchmarks()))
            .toList(),
        formulas.strata());
  }

  /** Reads the request's data. */
  public Reading read(Run run) {
    ReferenceReader references = new ReferenceReader(request, early, run);
    RowFilter.Kept kept = filter().apply(data);
    return read(kept.rows(), kept.dropped(), null, references, run);
  }

  /**
   * Reads a sample that is held in chunks. The problem has its level rows in place of all.
   *
   * @param dropped the sum of the chunks' counts
   * @param chunks sums over the chunks before they are filtered; only scale() and poly() call it
   */
  public Reading read(Frame levelRows, Dropped dropped, WholeSample chunks, Run run) {
    RowFilter filter = filter();
    WholeSample inUse = kernel -> chunks.sum(chunk -> kernel.sums(filter.apply(chunk).rows()));
    Frame sample = levelRows.describedAs(data.description());
    return read(sample, dropped, inUse, new ReferenceReader(request, early, run), run);
  }

  private Reading read(
      Frame kept,
      Dropped dropped,
      @Nullable WholeSample whole,
      ReferenceReader references,
      Run run) {
    dropped.review(run);
    warnOfIgnoredTarget(run);
    TwoCounts counts = early.has(Choice.TWO_COUNTS) ? TwoCounts.of(formulas, kept) : null;
    Frame sample = counts == null ? kept : counts.rows();
    Samples samples = references.samples(sample, whole, dropped.kept());
    List<Expr> estimated = formulas.targetVariables();
    new RawColumns(samples, estimated, formulas.compared(sample), formulas.groups(sample))
        .review(run);
    formulas.ofRows().forEach(name -> sample.notes(name).warnings().forEach(run::warn));
    if (formulas.subset() != null && formulas.subset().given() == null) {
      Condition.review("subset", formulas.subset().text(), sample, whole, run);
    }
    List<TargetCoding> codings =
        formulas.targets() == null || counts != null
            ? List.of()
            : TargetCoding.of(formulas.targets(), samples, run);
    List<Target> targets =
        new ArrayList<>(
            counts != null
                ? List.of(counts.target())
                : codings.stream().map(target -> target.apply(sample)).toList());
    Questionnaire questionnaire = questionnaire(samples, targets, run);
    targets.addAll(questionnaire.targets());
    Map<Choice, Boolean> known = new EnumMap<>(facts);
    known.put(Choice.LEVELS, targets.stream().anyMatch(Target::categorical));
    Plan plan = Plan.of(request.values(), known);

    double[] cases = filter().caseWeights(sample);
    double[] w = counts == null ? cases : Vectors.times(cases, counts.frequencies());
    ProblemCoder.Coded coded =
        new ProblemCoder(request, formulas, plan, references).code(targets, w, samples, run);
    return new Reading(
        coded.problem(),
        coded.coding().apply(codings),
        counts == null ? dropped : dropped.withRowsTwice(),
        questionnaire.questions());
  }

  private Questionnaire questionnaire(Samples samples, List<Target> others, Run run) {
    QuestionTable table = request.find(Request.QUESTIONS);
    if (table == null) {
      return Questionnaire.NONE;
    }
    Set<String> taken = new HashSet<>();
    others.forEach(target -> taken.add(target.name()));
    others.forEach(
        target -> target.answers().forEach(level -> taken.add(target.name() + "=" + level)));
    return Questionnaire.of(
        table, data, samples, early.has(Choice.OUTCOME_MODEL), taken, formulas.waves(data), run);
  }

  private void warnOfIgnoredTarget(Run run) {
    Formula given = request.find(Request.TARGET);
    Formula used = formulas.outcomes().isEmpty() ? null : formulas.outcomes().get(0);
    if (given != null && used != null && !Formulas.sameTargets(used, given)) {
      run.warn(
          "target_ignored",
          "`target` names %s, but is ignored, because `outcome` names the targets: %s. Put every"
              + " target left of its tilde.",
          given.targetNames(),
          used.targetNames());
    }
  }
}
