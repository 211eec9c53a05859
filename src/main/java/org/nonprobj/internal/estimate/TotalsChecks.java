package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.nonprobj.Family;
import org.nonprobj.internal.matrix.LevelCount;
import org.nonprobj.internal.matrix.Moments;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Term;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;

/** Checks known totals against the sample and against each other. */
final class TotalsChecks {
  private static final Pattern LEARNED_BASIS =
      Pattern.compile("\\b(poly|scale|ns|bs)\\((?!.*raw = T)");

  /** An estimated total may fall a little short of the sample's count, but not by half. */
  private static final double LEAST_SHARE_OF_COUNT = 0.5;

  private static final double ROUNDING = 2e-3;
  private static final String UNITS =
      "`pop_totals` takes counts, `pop_means` shares from 0 to 1, and `pop_margins` percentages"
          + " too.";

  private TotalsChecks() {}

  static void check(Problem problem, Run run) {
    Model model = problem.union();
    List<String> learned =
        model.sample().names().stream()
            .filter(LEARNED_BASIS.asPredicate())
            .filter(problem.reference().means()::containsKey)
            .toList();
    if (!learned.isEmpty()) {
      run.warn(
          "totals_on_learned_basis",
          "The columns %s are centred and scaled on the sample, and the estimate is wrong unless"
              + " the totals use that same basis. Use plain terms, such as x + I(x^2).",
          learned);
    }
    double[] means = Passes.transposeTimes(model.reference(), new double[] {1}, run);
    model.terms().stream().filter(Term::factor).forEach(term -> checkLevels(problem, model, term));
    checkCounts(problem, model, means, run);
    Plan plan = problem.plan();
    if (plan.has(Choice.GLM) && plan.family() != Family.GAUSSIAN) {
      run.warn(
          "prediction_at_means",
          "With known totals, the %s model predicts at the population means, which is biased. Use"
              + " `family_outcome = \"gaussian\"`, or calibrated weighting (`selection` and"
              + " `target`).",
          plan.family());
    }
  }

  /**
   * Totals that the model does not use are harmless, unless they show that the population has a
   * level which the sample lacks.
   */
  private static void checkLevels(Problem problem, Model model, Term term) {
    Map<String, Double> known = problem.reference().means();
    List<String> own = term.levels().stream().map(level -> term.label() + level).toList();
    String advice =
        " Nobody in the sample represents those units: merge their level with another in both"
            + " sources, or restrict the population.";
    if (known.keySet().containsAll(own)) {
      double left = 1 - own.stream().mapToDouble(known::get).sum();
      if (Math.abs(left) < ROUNDING) {
        return;
      }
      List<String> others = strangers(known, model, term, own);
      throw badInput(
          "The totals of the levels of '%s' that the sample has, %s, add up to %s of the"
              + " population.%s",
          term.label(),
          term.levels(),
          Words.percent(1 - left),
          left < 0 || left > 0.9
              ? " " + UNITS
              : " The rest is "
                  + (others.isEmpty()
                      ? "a level that the totals leave out as their baseline"
                      : Words.list(others))
                  + ", which the sample lacks."
                  + advice);
    }
    List<String> others = strangers(known, model, term, own);
    if (!others.isEmpty()) {
      throw badInput(
          "`pop_totals` or `pop_means` names %s, but the sample's levels of '%s' are %s. If it is"
              + " another variable, leave it out; else it is a level that the sample lacks.%s",
          others, term.label(), term.levels(), advice);
    }
  }

  private static List<String> strangers(
      Map<String, Double> known, Model model, Term term, List<String> own) {
    // A longer name of another term, or an interaction, is no level of this one.
    return known.entrySet().stream()
        .filter(entry -> entry.getValue() != 0)
        .map(Map.Entry::getKey)
        .filter(
            name ->
                name.startsWith(term.label())
                    && !own.contains(name)
                    && !model.sample().names().contains(name))
        .filter(name -> own.stream().noneMatch(level -> name.startsWith(level + ":")))
        .filter(
            name ->
                model.terms().stream()
                    .noneMatch(
                        other ->
                            other.label().length() > term.label().length()
                                && name.startsWith(other.label())))
        .toList();
  }

  private static void checkCounts(Problem problem, Model model, double[] means, Run run) {
    Reference reference = problem.reference();
    Moments moments = Moments.unweighted(problem.sample(), problem.columns(problem.models()), run);
    for (LevelCount cell :
        LevelCount.of(model.terms(), moments, problem.tally(run).size(), means, reference.size())) {
      String found =
          "The totals leave "
              + (reference.infinite()
                  ? Words.percent(cell.population() / reference.size())
                      + " of the population with "
                      + cell.name()
                  : Words.number(cell.population())
                      + " units with "
                      + cell.name()
                      + " in a population of "
                      + Words.number(reference.size()));
      if (cell.categorical() && cell.population() < -1e-6 * reference.size()) {
        throw badInput("%s. " + UNITS, found);
      }
      // A propensity model says for itself that it has no solution.
      boolean propensity = problem.plan().has(Choice.PROPENSITY);
      if (!propensity
          && !reference.infinite()
          && problem.gaps() == null
          && cell.population() < cell.sample() * (1 - 1e-9)) {
        Message message =
            Message.of("%s, but the sample alone has %s. " + UNITS, found, cell.sample());
        if (cell.population() < LEAST_SHARE_OF_COUNT * cell.sample()) {
          throw badInput("%s", message);
        }
        run.warn("total_below_sample", "%s", message);
      }
    }
  }
}
