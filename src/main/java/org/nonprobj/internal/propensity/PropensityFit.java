package org.nonprobj.internal.propensity;

import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.nonprobj.EstimationException;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Scope;
import org.nonprobj.internal.problem.Weights;

/** A fitted propensity model. Arrays it returns are never written. */
public final class PropensityFit {
  private final PropensityModel model;
  private final Weights weights;
  private final double[] gamma;
  private final int iterations;
  private final double[] probabilities;
  private final Lazy<Derivatives> derivatives = new Lazy<>();

  /**
   * The influence of each row on a weighted mean, counting that γ was estimated.
   *
   * @param sample u; the caller may write it
   * @param reference t
   */
  public record Influence(double[] sample, double[] reference) {}

  /** For each row, π′/π² and a in the sample and b in the reference; and J, factored. */
  private record Derivatives(double[] sensitivity, double[] a, double[] b, Cholesky jacobian) {}

  PropensityFit(PropensityModel model, Weights weights, double[] gamma, int iterations, Run run) {
    this.model = model;
    this.weights = weights;
    this.gamma = gamma;
    this.iterations = iterations;
    probabilities = model.covariates().sample().predict(gamma, model.link()::probability, run);
  }

  /** Returns the model that was fitted. */
  public PropensityModel model() {
    return model;
  }

  /** Returns γ in the basis of the model's covariates. */
  public double[] coefficients() {
    return gamma;
  }

  /** Returns π for each row of the non-probability sample. */
  public double[] probabilities() {
    return probabilities;
  }

  /** Refits under a replicate's weights, from this fit. */
  public PropensityFit refit(Weights replicate, Run run) {
    return model.refit(replicate, gamma, run);
  }

  /** Returns Σ w·v/π / D. */
  public WeightedMean mean(double[] values, Scope scope) {
    double[] w = weights.sample();
    double total = 0;
    double size = 0;
    for (int i = 0; i < w.length; i++) {
      if (w[i] != 0 && scope.hasSampleRow(i)) {
        double weight = w[i] / probabilities[i];
        total += weight * values[i];
        size += weight;
      }
    }
    double divisor = scope.hajek() ? size : scope.popSize();
    return new WeightedMean(values, scope, total / divisor, divisor);
  }

  /** Returns each sample row's w/(π·D), and zero out of scope. */
  public double[] shares(WeightedMean mean) {
    double[] w = weights.sample();
    double[] shares = new double[w.length];
    for (int i = 0; i < w.length; i++) {
      shares[i] =
          w[i] != 0 && mean.scope().hasSampleRow(i)
              ? w[i] / (probabilities[i] * mean.divisor())
              : 0;
    }
    return shares;
  }

  /** Returns u = (r/π − a·x'c)/D and t = b·x'c/D, with c = J⁻¹ Σ w·r·π′/π²·x. */
  public Influence influence(WeightedMean mean, Run run) {
    Derivatives at = derivatives(run);
    Covariates x = model.covariates();
    double[] w = weights.sample();
    double centre = mean.scope().hajek() ? mean.mean() : 0;
    IntToDoubleFunction r =
        i -> mean.scope().hasSampleRow(i) ? (mean.values()[i] - centre) / mean.divisor() : 0;
    double[] pull = bySampleRow(i -> w[i] * r.applyAsDouble(i) * at.sensitivity[i], run);
    double[] c = at.jacobian.solve(x.sample().total(pull, run));
    double[] projected = x.sample().predict(c, run);
    double[] u =
        bySampleRow(i -> r.applyAsDouble(i) / probabilities[i] - at.a[i] * projected[i], run);
    return new Influence(u, Vectors.times(at.b, x.reference().predict(c, run)));
  }

  /** Returns V_NP = Σ w(1 − π)u². */
  public double sampleVariance(double[] u) {
    double[] w = weights.sample();
    double variance = 0;
    for (int i = 0; i < w.length; i++) {
      variance += w[i] * (1 - probabilities[i]) * u[i] * u[i];
    }
    return variance;
  }

  // Rows of weight zero get zero: nothing keeps their propensities away from 0.
  private double[] bySampleRow(IntToDoubleFunction term, Run run) {
    double[] w = weights.sample();
    double[] values = new double[w.length];
    run.forRows(
        w.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = w[i] == 0 ? 0 : term.applyAsDouble(i);
          }
        });
    return values;
  }

  private Derivatives derivatives(Run run) {
    return derivatives.get(
        () -> {
          Patterns sample = model.covariates().sample();
          double[] sensitivity = Passes.times(sample.matrix(), gamma, run);
          double[] a = new double[sensitivity.length];
          run.forRows(
              a.length,
              (from, to) -> {
                LinkValues at = new LinkValues();
                for (int g = from; g < to; g++) {
                  model.link().evaluate(sensitivity[g], at);
                  sensitivity[g] = -at.weightSlope();
                  a[g] = model.equation().a(at);
                }
              });
          double[] b = model.covariates().reference().predict(gamma, run);
          LinkValues at = new LinkValues();
          for (int i = 0; i < b.length; i++) {
            model.link().evaluate(b[i], at);
            b[i] = weights.reference()[i] == 0 ? 0 : model.equation().b(at);
          }
          Cholesky jacobian =
              new Cholesky(
                  model.equations(weights).exact(gamma, run).curvature(),
                  new BitSet(),
                  SymmetricPoint.SINGULAR);
          if (!jacobian.dependentColumns().isEmpty()) {
            throw new EstimationException(
                "The propensity model is singular in "
                    + Words.list(model.covariates().names(jacobian.dependentColumns()))
                    + " at its solution, so it has no variance. Simplify `selection`, or use"
                    + " `method_selection = \"logit\"`.");
          }
          return new Derivatives(sample.expand(sensitivity), sample.expand(a), b, jacobian);
        });
  }

  /** Returns the propensities and the model. Standard errors count both samples' variation. */
  public Propensities describe(Reference reference, boolean withErrors, Run run) {
    Covariates x = model.covariates();
    Map<String, Double> statistics =
        model.equation() == Equation.MLE
            ? Map.of("log_likelihood", model.equations(weights).logLikelihood(gamma, run))
            : Map.of();
    ModelFit fit =
        new ModelFit(
            x.report(gamma, withErrors ? variances(reference, run) : c -> Double.NaN),
            iterations,
            statistics,
            Optional.ofNullable(model.selection()));
    return new Propensities(
        probabilities, x.reference().predict(gamma, model.link()::probability, run), fit);
  }

  private ToDoubleFunction<double[]> variances(Reference reference, Run run) {
    Derivatives at = derivatives(run);
    Covariates x = model.covariates();
    double[] w = weights.sample();
    DMatrixRMaj spread =
        x.sample()
            .gram(bySampleRow(i -> w[i] * (1 - probabilities[i]) * at.a[i] * at.a[i], run), run);
    return combination -> {
      DMatrixRMaj c = new DMatrixRMaj(at.jacobian.solve(combination));
      return VectorVectorMult_DDRM.innerProdA(c, spread, c)
          + reference.variance(Vectors.times(at.b, x.reference().predict(c.data, run)));
    };
  }
}
