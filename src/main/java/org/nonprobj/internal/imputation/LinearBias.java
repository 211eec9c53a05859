package org.nonprobj.internal.imputation;

import java.util.Arrays;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Judges the bias of matching on covariates by a linear regression of the target on them.
 *
 * @param gaps each domain's Σ d·z − Σ κ·z
 */
record LinearBias(Covariates z, Cholesky gram, double[][] gaps) {
  /** Prepares for the targets of a pairing, which the same rows answered. */
  static LinearBias of(
      Covariates z, Sample donors, Pairing pairing, NumberedDomains domains, Run run) {
    int target = pairing.targets().get(0);
    Cholesky gram = Cholesky.of(z.gram((block, own) -> block.answered(target), run));
    Regression linear = Regression.linear(z.view(), z.reference(), gram::solve, target);
    return new LinearBias(
        z, gram, linear.gaps(new Effect.Use(donors, domains, pairing.usage()), run));
  }

  double[] coefficients(int target, Run run) {
    return gram.solve(z.total((block, own) -> block.weightedTarget(target), run));
  }

  /** Returns each domain's total of the regression over donors, less that over recipients. */
  double[] bias(int target, Run run) {
    double[] beta = coefficients(target, run);
    return Arrays.stream(gaps).mapToDouble(gap -> -Vectors.dot(beta, gap)).toArray();
  }
}
