package org.nonprobj.internal.imputation;

import static org.nonprobj.internal.options.Faults.badInput;

import org.nonprobj.BadInputException;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.matching.Points;
import org.nonprobj.internal.matching.Summary;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.problem.Problem;

/** What matching can do when the sample's rows are not in memory. */
public final class Distributed {
  private Distributed() {}

  /** Summarises every donor where that is of use and they are few enough, else the nearest. */
  static Pool pool(Problem problem, Pool.Space space, Basis basis, Points recipients, Run run) {
    Plan plan = problem.plan();
    boolean nn = basis == Basis.COVARIATES;
    boolean residuals = plan.se() && basis != Basis.TARGET;
    Pool all =
        residuals || (nn && !problem.breakdowns().isEmpty())
            ? SummaryPool.ofAll(problem.sample(), space, run)
            : null;
    if (all != null) {
      return all;
    }
    if (residuals) {
      checkVariance(plan, nn);
    }
    return SummaryPool.nearest(
        problem.sample(), space, recipients, plan.outcome().k(), residuals && nn, run);
  }

  private static void checkVariance(Plan plan, boolean nn) {
    boolean analytic = plan.inference().varMethod() == VarMethod.ANALYTIC;
    if (nn && plan.outcome().nnAdjust()) {
      throw tooMany(
          "The variance under `nn_adjust`", "Leave it off and use `var_method = \"sandwich\"`");
    }
    if (nn && analytic) {
      throw tooMany("The analytic variance of `nn`", "Use `var_method = \"sandwich\"`");
    }
    if (!nn && !analytic) {
      throw tooMany(
          "The sandwich variance of `pmm` with `pmm_match_type = 1`",
          "Use `method_outcome = \"nn\"`, `method_outcome = \"glm\"` or `pmm_match_type = 2`");
    }
  }

  private static BadInputException tooMany(String variance, String advice) {
    return badInput(
        "%s needs every donor's own neighbours, which a distributed sample gives for up to %s"
            + " distinct points, and this one has more. %s, or round the covariates.",
        variance, Summary.MOST_POINTS, advice);
  }
}
