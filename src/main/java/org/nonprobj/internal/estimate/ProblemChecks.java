package org.nonprobj.internal.estimate;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import org.nonprobj.BadInputException;
import org.nonprobj.Family;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.internal.matrix.Cell;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.outcome.ExponentialFamily;
import org.nonprobj.internal.problem.CaseWeights;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Target;

/** Refuses a problem that no estimator can serve, and warns of one that is doubtful. */
final class ProblemChecks {
  private static final double SIZE_MISMATCH = 0.1;

  private static final Pattern LEARNED_BASIS =
      Pattern.compile("\\b(poly|scale|ns|bs)\\((?!.*raw = T)");

  private ProblemChecks() {}

  static void check(Problem problem, Run run) {
    checkEstimator(problem);
    checkSample(problem);
    checkSizes(problem, run);
    if (problem.reference().design() == null) {
      checkTotals(problem, run);
    }
    UnusedOptions.warn(problem, run);
  }

  private static void checkEstimator(Problem problem) {
    OutcomeMethod method = problem.settings().method();
    if (problem.selection() != null
        && !problem.outcomes().isEmpty()
        && method != OutcomeMethod.GLM) {
      throw new BadInputException(
          "A doubly robust estimate takes only `method_outcome = \"glm\"`. Drop `selection` to use "
              + method
              + " for mass imputation.");
    }
    if (problem.outcomes().size() > 1 && method != OutcomeMethod.PMM) {
      throw new BadInputException(
          "A list of `outcome` formulas needs `method_outcome = \"pmm\"`, without `selection`.");
    }
    Set<String> names = new HashSet<>();
    for (Target target : problem.targets()) {
      if (!names.add(target.name())) {
        throw new BadInputException(
            "The target " + Words.quote(target.name()) + " is named twice. Name it once.");
      }
    }
  }

  private static void checkSample(Problem problem) {
    double[] w = problem.caseWeights();
    for (Model model : problem.models()) {
      if (model.sample().rows() != w.length
          || model.reference().rows() != problem.reference().weights().length) {
        throw new BadInputException(
            "The model has "
                + model.sample().rows()
                + " and "
                + model.reference().rows()
                + " rows in the two samples, which have "
                + w.length
                + " and "
                + problem.reference().weights().length
                + " weights. Give one weight for each row.");
      }
    }
    int used = 0;
    for (int i = 0; i < w.length; i++) {
      if (!(w[i] >= 0 && w[i] < Double.POSITIVE_INFINITY)) {
        throw new BadInputException(
            "`case_weights` must be finite and not negative, but row "
                + problem.rowNumber(i)
                + " has "
                + (Double.isNaN(w[i]) ? "none" : Words.number(w[i]))
                + ". Correct or drop that row.");
      }
      used += w[i] > 0 ? 1 : 0;
    }
    if (used == 0) {
      throw new BadInputException(
          "The non-probability sample is empty: no row with a positive weight is left. Check"
              + " `data`, `subset`, `case_weights` and missing values.");
    }
    if (problem.settings().se() && CaseWeights.units(w) < 2) {
      throw new BadInputException(
          "The non-probability sample has one unit, which gives no variance. Add rows, or set `se ="
              + " FALSE`.");
    }
    problem.targets().forEach(target -> checkTarget(problem, target));
  }

  private static void checkTarget(Problem problem, Target target) {
    ExponentialFamily family = ExponentialFamily.of(problem.settings().family());
    double[] y = target.values();
    if (y.length != problem.rows()) {
      throw new BadInputException(
          "The target "
              + Words.quote(target.name())
              + " has "
              + y.length
              + " values for "
              + problem.rows()
              + " rows. Give one for each row.");
    }
    for (int i = 0; i < y.length; i++) {
      if (!family.admits(y[i]) || Math.abs(y[i]) > 1e100) {
        throw new BadInputException(
            "The target "
                + Words.quote(target.name())
                + " is "
                + Words.number(y[i])
                + " in row "
                + problem.rowNumber(i)
                + (family.admits(y[i])
                    ? ", above the limit of 1e100. Rescale it."
                    : ", but the "
                        + problem.settings().family()
                        + " family takes "
                        + family.range()
                        + ". Correct the value, or change `family_outcome`."));
      }
    }
  }

  private static void checkSizes(Problem problem, Run run) {
    Reference reference = problem.reference();
    double n = Vectors.sum(problem.caseWeights());
    double weights = Vectors.sum(reference.weights());
    String sample = "the " + Words.number(n) + " units of the non-probability sample";
    // A propensity of 1 for everyone has no finite coefficients either.
    DoublePredicate tooSmall = size -> size < n || (size == n && problem.selection() != null);
    if (reference.sizeKnown() && tooSmall.test(reference.popSize())) {
      throw new BadInputException(
          "The population size "
              + Words.number(reference.popSize())
              + " is not above "
              + sample
              + ". Check `pop_size` or the total of '(Intercept)', and `case_weights`, which are"
              + " frequencies.");
    }
    if (tooSmall.test(weights)) {
      throw new BadInputException(
          "The survey's weights add up to a population size of "
              + Words.number(weights)
              + ", which is not above "
              + sample
              + ". Was `svydesign` declared without weights, or with weights scaled to the sample"
              + " size? Give weights that add up to the population.");
    }
    if (reference.sizeKnown() && Math.abs(weights / reference.popSize() - 1) > SIZE_MISMATCH) {
      run.warn(
          "pop_size_mismatch",
          "`pop_size` is "
              + Words.number(reference.popSize())
              + ", but the survey's weights add up to "
              + Words.number(weights)
              + ". Means are divided by `pop_size`, so they scale with that ratio. Check both, or"
              + " drop `pop_size`.");
    }
  }

  private static void checkTotals(Problem problem, Run run) {
    Reference reference = problem.reference();
    Set<String> columns = new LinkedHashSet<>(List.of(ModelMatrix.INTERCEPT));
    problem.models().forEach(model -> columns.addAll(model.sample().names()));
    List<String> extra =
        reference.totals().keySet().stream().filter(name -> !columns.contains(name)).toList();
    if (!extra.isEmpty()) {
      throw new BadInputException(
          "`pop_totals` or `pop_means` names "
              + Words.list(extra)
              + ", but the model's columns are "
              + Words.list(columns)
              + ". Leave out baseline levels and unused variables. If it is a level that the sample"
              + " lacks, nobody represents those units: merge it with another.");
    }
    List<String> learned = columns.stream().filter(LEARNED_BASIS.asPredicate()).toList();
    if (!learned.isEmpty()) {
      run.warn(
          "totals_on_learned_basis",
          "The columns "
              + Words.list(learned)
              + " are centred and scaled on the sample, and the estimate is wrong unless the totals"
              + " use that same basis. Use plain terms, such as x + I(x^2).");
    }
    for (Model model : problem.models()) {
      double[] totals = Passes.transposeTimes(model.reference(), reference.weights(), run);
      for (Cell cell :
          Cell.of(model.sample(), problem.caseWeights(), totals, reference.popSize(), run)) {
        if (cell.categorical() && cell.population() < -1e-6 * reference.popSize()) {
          throw new BadInputException(
              "The totals leave "
                  + Words.number(cell.population())
                  + " units with "
                  + cell.name()
                  + " in a population of "
                  + Words.number(reference.popSize())
                  + ". `pop_totals` takes counts, and `pop_means` shares from 0 to 1.");
        }
      }
    }
    if (problem.outcomes().isEmpty()) {
      return;
    }
    if (problem.domains() != null) {
      throw new BadInputException(
          "With known totals, only inverse probability weighting has domains (`strata`). Use"
              + " `selection` and `target`, or give `svydesign`.");
    }
    if (problem.settings().method() == OutcomeMethod.GLM
        && problem.settings().family() != Family.GAUSSIAN) {
      run.warn(
          "prediction_at_means",
          "With known totals, the "
              + problem.settings().family()
              + " model predicts at the population means, which is biased. Use `family_outcome ="
              + " \"gaussian\"`, or calibrated weighting (`selection` and `target`).");
    }
  }
}
