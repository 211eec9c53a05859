package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.EstMethod;
import org.nonprobj.NaAction;
import org.nonprobj.internal.formula.Condition;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.GroupCoding;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.formula.TargetCoding;
import org.nonprobj.internal.formula.WeightedRows;
import org.nonprobj.internal.formula.WholeSample;
import org.nonprobj.internal.formula.Witnesses;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.FoldLearner;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.table.Frame;

/**
 * Evaluates a request's formulas on its tables, giving the engine's numeric problem.
 *
 * <p>A sample that is held in chunks is read from its {@link #witnesses}. Each chunk's text columns
 * must then have the levels of the whole, and so must the request's data, which need no rows.
 */
public final class ProblemReader {
  private final Request request;
  private final Formulas formulas;

  /** A problem, with how its sample's rows were coded and how many went. */
  public record Reading(Problem problem, SampleCoding coding, Dropped dropped) {}

  /** Checks that the request has the formulas of some estimator. */
  public ProblemReader(Request request) {
    this.request = request;
    formulas = Formulas.of(request);
  }

  /**
   * Returns the sample's columns that a fit reads. Only their names need be known.
   *
   * @throws BadInputException if the sample lacks one, or the request cannot be read in chunks
   */
  public Set<String> columns() {
    if (request.caseWeights != null
        || (request.subset != null && Condition.readsOtherRows("subset", request.subset))) {
      throw badInput(
          "On a sample in chunks, `case_weights` must name a column, and `subset` cannot use"
              + " scale().");
    }
    return formulas.columns(request.data.describedAs("the sample"));
  }

  /** Returns those of the columns that tell rows in use apart, but for their weights. */
  public Set<String> variables() {
    return formulas.variables(request.data);
  }

  /** Returns what picks the rows in use. */
  public RowFilter filter() {
    return new RowFilter(formulas);
  }

  /** Returns what picks, from a chunk's rows in use, those that a coding is learned on. */
  public Witnesses witnesses() {
    return new Witnesses(
        request.data.describedAs("the sample"),
        request.surveys.stream().map(Survey::frame).toList(),
        request.margins,
        formulas.targets(),
        Stream.concat(formulas.models().stream(), Stream.ofNullable(formulas.benchmarks()))
            .toList(),
        formulas.strata());
  }

  /** Reads the request's data. */
  public Reading read(Run run) {
    List<Design> designs = designs(run);
    Reference reference = givenReference(designs);
    RowFilter.Kept kept = filter().apply(request.data);
    return read(kept.rows(), kept.dropped(), null, designs, reference, run);
  }

  /**
   * Reads a sample that is held in chunks. The problem has the witnesses in place of its rows.
   *
   * @param dropped the sum of the chunks' counts
   * @param chunks sums over the chunks before they are filtered; only scale() and poly() call it
   */
  public Reading read(Frame witnesses, Dropped dropped, WholeSample chunks, Run run) {
    List<Design> designs = designs(run);
    RowFilter filter = filter();
    WholeSample inUse = kernel -> chunks.sum(chunk -> kernel.sums(filter.apply(chunk).rows()));
    return read(
        witnesses.describedAs("the sample"), dropped, inUse, designs, givenReference(designs), run);
  }

  private Reading read(
      Frame sample,
      Dropped dropped,
      @Nullable WholeSample whole,
      List<Design> designs,
      @Nullable Reference given,
      Run run) {
    dropped.review(run);
    warnOfIgnoredTarget(run);
    Samples samples = samples(sample, dropped.kept(), whole, designs);
    RawColumns.review(formulas, samples, run);
    Formula named = formulas.targets();
    List<TargetCoding> targets = named == null ? List.of() : TargetCoding.of(named, samples, run);
    ModelReader models = new ModelReader(formulas, samples, request.controlInference.totalError());
    Reference reference =
        given != null ? given : marginReference(models, designs, dropped.kept(), run);
    List<List<GroupCoding.Learned>> intercepts =
        formulas.outcomes().stream()
            .map(outcome -> GroupCoding.intercepts(outcome, samples))
            .toList();
    List<Model> outcomes = new ArrayList<>();
    for (int k = 0; k < intercepts.size(); k++) {
      Model fixed = models.model(formulas.outcomes().get(k), reference);
      outcomes.add(
          intercepts.get(k).isEmpty() ? fixed : fixed.withGroups(domains(intercepts.get(k))));
    }
    // Weighting averages over the sample alone, so the survey need not know the domains.
    List<GroupCoding.Learned> breakdowns =
        formulas.strata().stream()
            .map(strata -> GroupCoding.domains(strata, samples, !outcomes.isEmpty()))
            .toList();
    refuseRepeats(domains(breakdowns));
    int[] rowNumbers =
        whole != null || dropped.kept() == dropped.all()
            ? null
            : IntStream.range(0, sample.rows()).map(i -> sample.rowNumber(i) - 1).toArray();
    Formula selection = formulas.selection();
    return new Reading(
        new Problem(
            targets.stream().map(target -> target.apply(sample)).toList(),
            caseWeights(sample, rowNumbers),
            rowNumbers,
            selection == null ? null : models.model(selection, reference),
            outcomes,
            reference,
            domains(breakdowns),
            models.auxiliaries(reference),
            request.settings(learner(samples))),
        new SampleCoding(
            filter(),
            formulas.caseWeights(),
            targets,
            selection == null ? null : models.coding(selection),
            formulas.outcomes().stream().map(models::coding).toList(),
            intercepts.stream().map(ProblemReader::codings).toList(),
            codings(breakdowns),
            models.auxiliaryCodings()),
        dropped);
  }

  private List<Design> designs(Run run) {
    return request.surveys.stream().map(survey -> survey.design().apply(run)).toList();
  }

  /** Returns the reference, unless it is of margins, whose means wait for the models' columns. */
  private @Nullable Reference givenReference(List<Design> designs) {
    if (request.margins == null) {
      return Reference.of(designs, request.popTotals, request.popMeans, request.popSize);
    }
    if (request.popTotals != null || request.popMeans != null) {
      throw badInput(
          "Give only one of `pop_margins`, `pop_totals` and `pop_means`. A margin without a level"
              + " is a mean.");
    }
    return null;
  }

  private Reference marginReference(ModelReader models, List<Design> designs, long rows, Run run) {
    Margins margins = Objects.requireNonNull(request.margins);
    Map<String, Double> means = models.means(margins, run);
    return Reference.of(
        designs, null, means, margins.popSize(request.popSize, !designs.isEmpty(), rows));
  }

  private Samples samples(
      Frame sample, long rows, @Nullable WholeSample whole, List<Design> designs) {
    List<WeightedRows> surveys = new ArrayList<>();
    for (int s = 0; s < designs.size(); s++) {
      String name = designs.size() == 1 ? "the survey" : "survey " + (s + 1);
      surveys.add(
          WeightedRows.of(
              request.surveys.get(s).frame().describedAs(name), designs.get(s).weights()));
    }
    boolean known =
        request.margins != null || request.popTotals != null || request.popMeans != null;
    // Only raking pools a survey with known means. Any other estimator reads the survey alone.
    boolean rakes =
        formulas.selection() != null && request.controlSelection.estMethod() == EstMethod.RAKING;
    return new Samples(
        sample,
        surveys,
        request.margins,
        surveys.size() > 1 || (known && rakes),
        request.naAction == NaAction.PASS,
        whole,
        rows);
  }

  private void warnOfIgnoredTarget(Run run) {
    Formula used = formulas.targets();
    if (request.target != null && used != null && !Formulas.sameTargets(used, request.target)) {
      run.warn(
          "target_ignored",
          "`target` names %s, but is ignored, because `outcome` names the targets: %s. Put every"
              + " target left of its tilde.",
          request.target.targetNames(),
          used.targetNames());
    }
  }

  private @Nullable FoldLearner learner(Samples samples) {
    if (request.learner == null) {
      return null;
    }
    if (formulas.outcomes().size() != 1) {
      throw badInput(
          "A learner as `method_outcome` needs one `outcome` formula, which names its variables.");
    }
    return request.learner.bind(formulas.outcomes().get(0), samples);
  }

  private double[] caseWeights(Frame sample, int @Nullable [] rowNumbers) {
    if (request.caseWeightColumn != null) {
      return sample.numbers(request.caseWeightColumn);
    }
    double[] given = request.caseWeights;
    if (given == null) {
      return Vectors.filled(sample.rows(), 1);
    }
    return rowNumbers == null ? given : Vectors.gather(given, rowNumbers);
  }

  private static void refuseRepeats(List<Domains> breakdowns) {
    Set<String> seen = new HashSet<>();
    for (Domains breakdown : breakdowns) {
      if (!seen.add(breakdown.name())) {
        throw badInput("`strata` has '%s' twice. Give it once.", breakdown.name());
      }
    }
  }

  private static List<Domains> domains(List<GroupCoding.Learned> groups) {
    return groups.stream().map(GroupCoding.Learned::domains).toList();
  }

  private static List<GroupCoding> codings(List<GroupCoding.Learned> groups) {
    return groups.stream().map(GroupCoding.Learned::coding).toList();
  }
}
