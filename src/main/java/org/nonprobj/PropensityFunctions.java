package org.nonprobj;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.nonprobj.internal.input.DenseRows;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.propensity.Equation;
import org.nonprobj.internal.propensity.LinkFunction;
import org.nonprobj.internal.propensity.PropensityEquations;

/**
 * A propensity model's link, its derivatives and its pseudo-likelihood, from {@link Methods#ps}.
 */
public final class PropensityFunctions {
  private final LinkFunction link;

  PropensityFunctions(Link link) {
    this.link = LinkFunction.of(link);
  }

  /** Returns the linear predictor η at a probability between 0 and 1. */
  public double link(double probability) {
    return link.link(probability);
  }

  /** Returns dη/dπ at a probability between 0 and 1. */
  public double linkDer(double probability) {
    return 1 / linkInvDer(link(probability));
  }

  /** Returns π at η. */
  public double linkInv(double eta) {
    return link.probability(eta);
  }

  /** Returns dπ/dη. */
  public double linkInvDer(double eta) {
    return link.at(eta).density();
  }

  /** Returns the first derivative of 1/π in η. */
  public double linkInvRev(double eta) {
    return link.at(eta).weightSlope();
  }

  /** Returns the second derivative of 1/π in η. */
  public double linkInvRevDer(double eta) {
    return link.at(eta).weightBend();
  }

  /**
   * Returns the pseudo log-likelihood Σ w·log(π/(1 − π)) + Σ d·log(1 − π) of two samples' rows,
   * with the case weights w and the design weights d. The arrays are copied.
   *
   * @throws BadInputException if a matrix is empty or ragged, or the lengths do not match
   */
  public Likelihood likelihood(
      double[][] xNons, double[][] xRand, double[] weights, double[] weightsRand) {
    if (weights.length != xNons.length || weightsRand.length != xRand.length) {
      throw badInput(
          "`weights` and `weights_rand` need one value for each row of `X_nons` and `X_rand`.");
    }
    List<String> names = DenseRows.names(xNons, "X_nons");
    return new Likelihood(
        new PropensityEquations(
            link,
            Equation.MLE,
            DenseRows.matrix(xNons, names, "X_nons"),
            weights.clone(),
            DenseRows.matrix(xRand, names, "X_rand"),
            weightsRand.clone()));
  }

  /**
   * A pseudo log-likelihood as a function of the coefficients γ. Each method throws {@link
   * BadInputException} unless there is one for each column.
   */
  public static final class Likelihood {
    private final PropensityEquations equations;

    private Likelihood(PropensityEquations equations) {
      this.equations = equations;
    }

    /** Returns its value at γ. */
    public double value(double... gamma) {
      return equations.logLikelihood(checked(gamma), Run.serial(0));
    }

    /** Returns its first derivatives at γ, one for each column. */
    public double[] gradient(double... gamma) {
      return equations.at(checked(gamma), Curvature.NONE, Run.serial(0)).score();
    }

    /** Returns its second derivatives at γ, as a square matrix. */
    public double[][] hessian(double... gamma) {
      DMatrixRMaj hessian = equations.exact(checked(gamma), Run.serial(0)).curvature();
      CommonOps_DDRM.changeSign(hessian);
      return hessian.get2DData();
    }

    private double[] checked(double[] gamma) {
      if (gamma.length != equations.matrix().columns()) {
        throw badInput(
            "There are %s coefficients for %s columns. Give one for each.",
            gamma.length, equations.matrix().columns());
      }
      return gamma;
    }
  }
}
