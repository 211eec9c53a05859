package org.nonprobj.internal.propensity;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.nonprobj.EstMethod;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Influence;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Sensitivity;
import org.nonprobj.internal.problem.SmoothWeighting;
import org.nonprobj.internal.problem.Weights;

/**
 * A fitted propensity model, whose weights are 1/π.
 *
 * @param gamma the coefficients, in the basis of the model's covariates
 */
public record PropensityFit(
    PropensityModel model,
    PropensityEquations equations,
    double[] gamma,
    int iterations,
    View<double[]> weights,
    View<double[]> slopes,
    Lazy<Derivatives> derivatives)
    implements SmoothWeighting {

  /** The multipliers a of the sample and b of the reference, and what follows from them. */
  record Derivatives(View<double[]> a, double[] b, Sensitivity sensitivity) {}

  static PropensityFit of(
      PropensityModel model, PropensityEquations equations, double[] gamma, int iterations) {
    LinkFunction link = model.link();
    View<double[]> weights = model.covariates().predict(gamma, eta -> 1 / link.probability(eta));
    // Under the logit the slope follows from the weight, with no second exponential.
    View<double[]> slopes =
        link == LinkFunction.LOGIT
            ? new View<>(
                (block, run) ->
                    Vectors.plus(Vectors.filled(block.size(), 1), -1, weights.on(block, run)))
            : model.covariates().predict(gamma, eta -> link.at(eta).weightSlope());
    return new PropensityFit(model, equations, gamma, iterations, weights, slopes, new Lazy<>());
  }

  @Override
  public String label() {
    return model.problem().plan().get(Settings.LINK)
        + " ("
        + (model.equation() == Equation.MLE ? EstMethod.MLE : EstMethod.GEE)
        + ")";
  }

  @Override
  public Covariates columns(Run run) {
    return derivatives(run).sensitivity.columns();
  }

  @Override
  public void account(double[][] gradients, double[] growth, Influence into, Run run) {
    derivatives(run).sensitivity.account(gradients, into);
  }

  @Override
  public PropensityFit refit(Weights replicate, Run run) {
    return model.refit(replicate, gamma, run);
  }

  private Derivatives derivatives(Run run) {
    return derivatives.get(
        () -> {
          LinkFunction link = model.link();
          Equation equation = model.equation();
          Covariates x = model.covariates();
          double[] d = model.problem().reference().weights();
          View<double[]> a =
              equation == Equation.CALIBRATED
                  ? weights
                  : equation.constantA(link)
                      ? View.ones()
                      : x.predict(gamma, eta -> equation.a(link.at(eta)));
          double[] b = x.reference().predict(gamma, eta -> equation.b(link.at(eta)), run);
          Arrays.setAll(b, i -> d[i] == 0 ? 0 : b[i]);
          Sensitivity sensitivity =
              new Sensitivity(
                  x,
                  gamma,
                  List.of(a),
                  b,
                  (columns, theta) ->
                      (columns.columns() == x.columns()
                              ? equations
                              : PropensityEquations.of(link, equation, columns, x.rows(), d))
                          .exact(theta, run),
                  SymmetricPoint.SINGULAR,
                  model.problem().gaps());
          BitSet singular = sensitivity.jacobian().dependentColumns();
          if (!singular.isEmpty()) {
            throw estimationError(
                "The propensity model is singular in %s at its solution, so it has no variance."
                    + " Simplify `selection`, or use `method_selection = \"logit\"`.",
                x.names(singular));
          }
          return new Derivatives(a, b, sensitivity);
        });
  }

  @Override
  public double[] referencePropensities(Run run) {
    return model.covariates().reference().predict(gamma, model.link()::probability, run);
  }

  /** Standard errors count both samples' variation. */
  @Override
  public ModelFit describe(boolean withErrors, Run run) {
    Map<String, Double> statistics =
        model.equation() == Equation.MLE
            ? Map.of("log_likelihood", equations.logLikelihood(gamma, run))
            : Map.of();
    double[] variances = withErrors ? variances(run) : Vectors.filled(gamma.length, Double.NaN);
    List<ModelFit.Coefficient> coefficients = model.covariates().report(gamma, variances);
    return new ModelFit(
        coefficients, iterations, statistics, Optional.ofNullable(model.selection()));
  }

  private double[] variances(Run run) {
    Derivatives at = derivatives(run);
    Covariates x = model.covariates();
    View<double[]> a = at.a;
    View<double[]> inverse = weights;
    DMatrixRMaj spread =
        x.gram(
            (block, own) -> {
              double[] w = block.unsampled(0, block.size(), inverse.on(block, own));
              double[] multipliers = a.on(block, own);
              return Vectors.weighted(w, Vectors.times(multipliers, multipliers));
            },
            run);
    List<double[]> solved =
        IntStream.range(0, gamma.length)
            .mapToObj(j -> at.sensitivity.jacobian().solve(x.combination(j)))
            .toList();
    IntFunction<double[]> t =
        j -> Vectors.times(at.b, x.reference().predict(solved.get(j), Run.serial(0)));
    Reference reference = model.problem().reference();
    Optional<DMatrixRMaj> ofSurvey =
        Optional.ofNullable(reference.design())
            .flatMap(design -> design.covarianceOfColumns(x.reference(), at.b, run));
    ofSurvey.ifPresent(covariance -> CommonOps_DDRM.addEquals(spread, covariance));
    double[] variances =
        ofSurvey.isPresent() ? new double[gamma.length] : reference.variances(gamma.length, t, run);
    for (int j = 0; j < variances.length; j++) {
      DMatrixRMaj c = new DMatrixRMaj(solved.get(j));
      variances[j] += VectorVectorMult_DDRM.innerProdA(c, spread, c);
    }
    return variances;
  }
}
