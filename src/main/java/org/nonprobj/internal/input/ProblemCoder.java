package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.GroupCoding;
import org.nonprobj.internal.formula.LearnerFrame;
import org.nonprobj.internal.formula.MatrixCoding;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.formula.TargetCoding;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Models;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.table.Frame;

/** Codes a request's models, reference and domains on the rows in use, around given targets. */
record ProblemCoder(Request request, Formulas formulas, Plan plan, ReferenceReader references) {
  /** Codes the whole, or under {@code within} each group. */
  Coded code(List<Target> targets, double[] w, Samples samples, Run run) {
    return plan.has(Choice.WITHIN)
        ? byGroup(targets, w, samples, run)
        : modelled(targets, w, samples, run);
  }

  private RowFilter filter() {
    return new RowFilter(formulas);
  }

  /** A problem, and the coding of its sample given that of the targets. */
  record Coded(Problem problem, Function<List<TargetCoding>, SampleCoding> coding) {}

  private Coded byGroup(List<Target> targets, double[] w, Samples samples, Run run) {
    GroupReader groups = new GroupReader(request, samples, references.designs(), run);
    Reference reference = groups.reference(references);
    Models none = new Models(groups.model(reference), List.of(), List.of(), null, null);
    List<GroupCoding.Learned> breakdowns = breakdowns(samples, run);
    Frame sample = samples.sample();
    Problem whole =
        Problem.inMemory(targets, w, sample.positions(), none, reference, domains(breakdowns), plan)
            .withBase(filter().baseWeights(sample));
    GroupReader.Alone alone =
        (single, rows, weights, own) -> {
          ReferenceReader known = new ReferenceReader(single, plan, own);
          Request undivided = single.with(Request.STRATA, List.of());
          return new ProblemCoder(undivided, Formulas.of(undivided), plan, known)
              .modelled(List.of(), weights, known.samples(rows, null, rows.rows()), own)
              .problem;
        };
    return new Coded(
        whole.withGroups(groups.groups(whole, Objects.requireNonNull(formulas.selection()), alone)),
        codings ->
            new SampleCoding(
                filter(), codings, List.of(), List.of(), codings(breakdowns), List.of()));
  }

  private Coded modelled(List<Target> targets, double[] w, Samples samples, Run run) {
    Frame sample = samples.sample();
    ModelReader models = new ModelReader(formulas, samples, run);
    Reference reference = reference(models, samples, run);
    List<List<GroupCoding>> intercepts = new ArrayList<>();
    List<Model> outcomes = new ArrayList<>();
    for (Formula outcome : formulas.outcomes()) {
      List<GroupCoding.Learned> groups = GroupCoding.intercepts(outcome, samples, run);
      Model fixed = models.model(outcome, reference);
      outcomes.add(groups.isEmpty() ? fixed : fixed.withGroups(domains(groups)));
      intercepts.add(codings(groups));
    }
    List<GroupCoding.Learned> breakdowns = breakdowns(samples, run);
    if (plan.has(Choice.RAKING, Choice.FITTED_WEIGHTS) && !plan.has(Choice.WITHIN)) {
      GroupReader.warnOfPooledWaves(formulas, sample, run);
    }

    Formula selection = formulas.selection();
    FrameLearner learner = request.find(Request.LEARNER);
    Models all =
        new Models(
            selection == null ? null : models.model(selection, reference),
            outcomes,
            models.auxiliaries(reference),
            learner == null || outcomes.isEmpty()
                ? null
                : learner.bind(LearnerFrame.of(formulas.outcomes().get(0), samples), sample.rows()),
            null);
    Problem problem =
        Problem.inMemory(targets, w, sample.positions(), all, reference, domains(breakdowns), plan)
            .withBase(filter().baseWeights(sample));
    List<MatrixCoding> matrices =
        formulas.models().stream().map(model -> models.matrices(model).coding()).toList();
    return new Coded(
        problem,
        codings ->
            new SampleCoding(
                filter(),
                codings,
                matrices,
                intercepts,
                codings(breakdowns),
                models.heldOutCodings()));
  }

  // Weighting averages over the sample alone, so the survey need not know the domains.
  private List<GroupCoding.Learned> breakdowns(Samples samples, Run run) {
    List<GroupCoding.Learned> breakdowns =
        formulas.strata().stream()
            .map(
                strata -> GroupCoding.domains(strata, samples, plan.has(Choice.OUTCOME_MODEL), run))
            .toList();
    checkBreakdowns(domains(breakdowns));
    return breakdowns;
  }

  /** Returns the reference, which must know the held-out columns too. */
  private Reference reference(ModelReader models, Samples samples, Run run) {
    Formula compared = request.find(Request.COMPARED);
    if (compared != null) {
      models.compare("x", compared);
    } else if (plan.has(Choice.TOTAL_ERROR)) {
      try {
        models.holdOut();
        Reference reference = references.reference(models, samples.rows());
        models.auxiliaries(reference);
        return reference;
      } catch (BadInputException e) {
        if (plan.has(Choice.TOTAL_ERROR_REQUIRED) || formulas.benchmarks() != null) {
          throw e;
        }
        models.holdNothing();
        Reference reference = references.reference(models, samples.rows());
        run.warn(
            "no_total_error", "The intervals count sampling error alone. %s", Faults.messageOf(e));
        return reference;
      }
    }
    return references.reference(models, samples.rows());
  }

  private static void checkBreakdowns(List<Domains> breakdowns) {
    Set<String> seen = new HashSet<>();
    for (Domains breakdown : breakdowns) {
      if (!seen.add(breakdown.name())) {
        throw badInput("`strata` has '%s' twice. Give it once.", breakdown.name());
      }
    }
    int domains = breakdowns.stream().mapToInt(each -> each.labels().size()).sum();
    if (domains > Domains.MOST) {
      throw badInput(
          "`strata` gives %s domains, and the limit is %s. Group by a categorical column.",
          domains, Domains.MOST);
    }
  }

  private static List<Domains> domains(List<GroupCoding.Learned> groups) {
    return groups.stream().map(GroupCoding.Learned::domains).toList();
  }

  private static List<GroupCoding> codings(List<GroupCoding.Learned> groups) {
    return groups.stream().map(GroupCoding.Learned::coding).toList();
  }
}
