package org.nonprobj.internal.imputation;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matching.LeaveOneOut;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.plan.MatchingRequest;
import org.nonprobj.internal.plan.Neighbours;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Problem;

/** The neighbours that a user brings as {@code nn_matches}. */
final class GivenMatches {
  private GivenMatches() {}

  static void check(Problem problem) {
    MatchingRequest request = problem.plan().get(Settings.MATCHES);
    check("rand", request.reference(), problem.reference().weights().length, problem.rows());
    check("nons", request.sample(), problem.rows(), problem.rows());
  }

  private static void check(String part, @Nullable Neighbours given, int rows, int donors) {
    if (given == null) {
      return;
    }
    long cells = (long) rows * given.k();
    if (given.k() < 1
        || given.k() > donors
        || given.indices().length != cells
        || given.distances().length != cells) {
      throw badInput(
          "`nn_matches$%s` needs `nn.idx` and `nn.dists` with %s rows and the same 1 to %s"
              + " columns.",
          part, rows, donors);
    }
    for (int at = 0; at < cells; at++) {
      int donor = given.indices()[at];
      double distance = given.distances()[at];
      if (donor < 0 || donor >= donors || !(distance >= 0 && Double.isFinite(distance))) {
        throw badInput(
            "Row %s of `nn_matches$%s` needs donors from 1 to %s, at finite distances of zero or"
                + " more.",
            at / given.k() + 1, part, donors);
      }
    }
  }

  /**
   * Takes each donor's fitted value from its listed neighbours. A list of k includes the donor and
   * so lacks one of its k others: the residuals then come from a search.
   */
  static LeaveOneOut leaveOneOut(
      Problem problem,
      List<double[]> targets,
      Neighbours given,
      int k,
      Supplier<Kernel<LeaveOneOut>> search,
      Run run) {
    List<double[]> fitted = new ArrayList<>();
    List<double[]> residuals = new ArrayList<>();
    for (double[] y : targets) {
      fitted.add(means(given, y, Math.min(k, given.k()), false));
      if (given.k() > k) {
        residuals.add(Vectors.plus(y, -1, means(given, y, k, true)));
      }
    }
    if (given.k() > k || !problem.plan().se()) {
      return new LeaveOneOut(residuals, fitted, Vectors.filled(problem.rows(), k / (k + 1.0)));
    }
    LeaveOneOut searched = search.get().on(problem.sample().rows(), run);
    return new LeaveOneOut(searched.residuals(), fitted, searched.shrinkage());
  }

  private static double[] means(Neighbours given, double[] y, int k, boolean othersOnly) {
    double[] means = new double[y.length];
    for (int j = 0; j < y.length; j++) {
      int taken = 0;
      for (int at = j * given.k(); taken < k && at < (j + 1) * given.k(); at++) {
        if (!othersOnly || given.indices()[at] != j) {
          means[j] += y[given.indices()[at]] / k;
          taken++;
        }
      }
    }
    return means;
  }
}
