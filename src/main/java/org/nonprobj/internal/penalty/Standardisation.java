package org.nonprobj.internal.penalty;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Moments;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The weighted centre and root mean square of each column. A constant column has scale zero, and
 * the intercept has centre zero and scale one.
 */
public record Standardisation(int intercept, double[] centres, double[] scales) {
  /** Standardises the equations' columns under their weights. */
  public static Standardisation of(Penalisable equations, Run run) {
    ModelMatrix x = equations.matrix();
    if (x.intercept() < 0) {
      throw badInput("`vars_selection` needs an intercept. Remove the 0 or -1 from the formula.");
    }
    Moments moments = Moments.of(x, equations.weights(), run);
    double[] centres = moments.means().clone();
    double[] scales = Vectors.of(x.columns(), j -> Math.sqrt(moments.variance(j)));
    centres[x.intercept()] = 0;
    scales[x.intercept()] = 1;
    return new Standardisation(x.intercept(), centres, scales);
  }

  /** Returns the standardisation of these columns, the first of which is the intercept. */
  Standardisation on(int[] columns) {
    return new Standardisation(
        0, Vectors.gather(centres, columns), Vectors.gather(scales, columns));
  }

  /** Turns standardised coefficients into those of the matrix. */
  double[] original(double[] theta) {
    double[] beta = Vectors.of(theta.length, j -> theta[j] == 0 ? 0 : theta[j] / scales[j]);
    beta[intercept] -= Vectors.dot(beta, centres);
    return beta;
  }

  /** Turns the matrix's coefficients into standardised ones. */
  double[] standardised(double[] beta) {
    double[] theta = Vectors.times(beta, scales);
    theta[intercept] += Vectors.dot(beta, centres);
    return theta;
  }

  /** Turns Σ v·x into the same sum over standardised columns, divided by the size. */
  public double[] score(double[] score, double size) {
    double[] result = new double[score.length];
    for (int j = 0; j < result.length; j++) {
      result[j] =
          scales[j] == 0 ? 0 : (score[j] - centres[j] * score[intercept]) / (scales[j] * size);
    }
    return result;
  }

  /** Does the same for Σ v·xx'. */
  double[][] curvature(DMatrixRMaj sums, double size) {
    int p = scales.length;
    double[] ofIntercept = Arrays.copyOfRange(sums.data, intercept * p, (intercept + 1) * p);
    double[][] result = new double[p][];
    for (int j = 0; j < p; j++) {
      double[] row = Arrays.copyOfRange(sums.data, j * p, (j + 1) * p);
      result[j] = score(Vectors.plus(row, -centres[j], ofIntercept), size * scales[j]);
    }
    return result;
  }

  /** Returns the diagonal of {@link #curvature}, from the diagonal and the intercept's row. */
  double[] diagonal(DMatrixRMaj sums, double size) {
    return Vectors.of(
        scales.length,
        j ->
            (sums.get(j, j)
                    - centres[j]
                        * (2 * sums.get(intercept, j)
                            - centres[j] * sums.get(intercept, intercept)))
                / (scales[j] * scales[j] * size));
  }
}
