package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Target;

/**
 * Adds a share of zero for each labelled answer that nobody chose. No estimator sees those answers,
 * so they change no other result and raise no warning.
 */
final class UnchosenRows {
  /**
   * One target of the result.
   *
   * @param fitted the position of its fitted twin, or for an unchosen answer that of another level
   */
  private record Slot(Target target, int fitted, boolean chosen) {}

  private final Solution solution;
  private final List<Slot> slots = new ArrayList<>();

  private UnchosenRows(List<Target> given, Solution solution) {
    this.solution = solution;
    List<Target> fitted = solution.problem().targets();
    int first = 0;
    for (Target variable : given) {
      List<String> answers = variable.answers();
      if (!variable.categorical()) {
        slots.add(new Slot(fitted.get(first), first, true));
      }
      for (int k = 0; variable.categorical() && k < answers.size(); k++) {
        int level = variable.levels().indexOf(answers.get(k));
        int twin = first + Math.max(0, level);
        double[] values = fitted.get(twin).values();
        String name = variable.name() + "=" + answers.get(k);
        Target target = new Target(name, level < 0 ? zeros(values) : values, answers, k);
        slots.add(new Slot(target, twin, level >= 0));
      }
      first += fitted.get(first).span();
    }
  }

  /** Returns the solution of some targets, as the user gave them, with those shares. */
  static Solution added(List<Target> given, Solution solution) {
    return given.stream().allMatch(target -> target.answers().size() == target.levels().size())
        ? solution
        : new UnchosenRows(given, solution).solution();
  }

  private Solution solution() {
    Problem problem = solution.problem();
    return new Solution(
        problem.withTargets(slots.stream().map(Slot::target).toList(), problem.sample()),
        solution.method(),
        solution.results().with(rows()),
        solution.holdouts(),
        solution.propensities(),
        spread(
            solution.imputations(),
            other -> Imputation.of(zeros(other.sample()), zeros(other.reference()), null)),
        spread(solution.bootSample(), UnchosenRows::zeros),
        solution.bootWeights(),
        solution.replicates(),
        solution.diagnostics(),
        solution.designEffect(),
        solution.distributions());
  }

  /** Returns something of each fitted target, if there is such a thing, for each slot. */
  private <T> List<T> spread(List<T> fitted, UnaryOperator<T> zero) {
    return fitted.isEmpty()
        ? fitted
        : slots.stream()
            .map(
                slot -> slot.chosen ? fitted.get(slot.fitted) : zero.apply(fitted.get(slot.fitted)))
            .toList();
  }

  private List<Row> rows() {
    Results results = solution.results();
    List<Row> rows = new ArrayList<>(results.rows(Results.QUANTILE));
    for (String estimand : List.of(Results.MEAN, Results.TOTAL)) {
      Map<Target, List<Row>> byTarget = new HashMap<>();
      for (Row row : results.rows(estimand)) {
        byTarget.computeIfAbsent(row.key().target(), target -> new ArrayList<>()).add(row);
      }
      List<Row> inDomains = new ArrayList<>();
      for (Slot slot : slots) {
        for (Row row :
            byTarget.getOrDefault(solution.problem().targets().get(slot.fitted), List.of())) {
          (row.key().domain() == null ? rows : inDomains).add(row(slot, row));
        }
      }
      rows.addAll(inDomains);
    }
    return rows;
  }

  // Times zero, what another level lacks stays missing: an empty domain's value, or a variance.
  private Row row(Slot slot, Row twin) {
    Row.Key key = new Row.Key(twin.key().estimand(), slot.target, twin.key().domain(), Double.NaN);
    if (slot.chosen) {
      return new Row(
          key,
          twin.value(),
          twin.variance(),
          twin.bounds(),
          twin.support(),
          twin.cell(),
          twin.totalError());
    }
    double value = zero(twin.value());
    Variance other = twin.variance();
    Variance variance =
        new Variance(zero(other.total()), zero(other.survey()), zero(other.sample()));
    Row.Support base = twin.support();
    Intervals intervals = solution.results().intervals();
    Bounds bounds =
        key.estimand().equals(Results.MEAN)
            ? intervals.ofShare(value, variance, base.effective())
            : intervals.around(value, variance);
    return new Row(
        key,
        value,
        variance,
        bounds,
        new Row.Support(
            base.rows(),
            base.answers(),
            base.weighted(),
            base.effective(),
            zero(base.naive()),
            true,
            base.referenceRows()),
        null,
        twin.totalError() == null ? null : new Row.Bias(0, bounds));
  }

  private static double zero(double like) {
    return 0 * Math.abs(like);
  }

  private static double[] zeros(double[] like) {
    return Vectors.of(like.length, i -> zero(like[i]));
  }
}
