package org.nonprobj.internal.imputation;

import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Problem;

/** Judges the bias of matching on covariates by a linear regression of the target on them. */
record LinearBias(Covariates z, double[] weights, Cholesky gram) {
  static LinearBias of(Problem problem, Run run) {
    Covariates z = problem.covariates(problem.outcomes().get(0), run);
    double[] w = problem.caseWeights();
    return new LinearBias(z, w, Cholesky.of(z.sample().gram(w, run)));
  }

  /** Returns the regression's mean over the donors, as they are used, less that over recipients. */
  double bias(double[] y, double[] shares, double[] kappa, Run run) {
    double[] beta = gram.solve(z.sample().total(Vectors.times(weights, y), run));
    return Vectors.dot(
        beta, Vectors.plus(z.sample().total(kappa, run), -1, z.reference().total(shares, run)));
  }
}
