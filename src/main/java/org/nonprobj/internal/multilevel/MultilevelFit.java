package org.nonprobj.internal.multilevel;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.outcome.ExponentialFamily;
import org.nonprobj.internal.problem.Domains;

/**
 * A fitted model with random intercepts. Terms are numbered as they were given. A level that the
 * sample lacks has effect zero and its term's variance. Never write the arrays it returns.
 */
public final class MultilevelFit {
  private final Layout layout;
  private final ExponentialFamily family;
  private final double[] beta;
  private final double[] sd;
  private final double[][] effects;
  private final double[][] effectSds;

  private final double deviance;
  private final int iterations;
  private final double[] samplePredictions;
  private final double[] referencePredictions;
  private final Poststrata poststrata;

  MultilevelFit(
      ModelMatrix z, ModelMatrix zReference, SampleCells cells, Search.Result result, Run run) {
    layout = cells.layout;
    family = cells.family;
    double dispersion = result.dispersion();
    deviance = result.mode().sums().deviance;
    iterations = result.iterations();
    double[] coefficients = result.mode().sums().coefficients;
    beta = Arrays.copyOf(coefficients, layout.fixed);
    if (z.intercept() >= 0) {
      beta[z.intercept()] += cells.offset;
    }
    sd = Arrays.stream(result.variances()).map(v -> Math.sqrt(dispersion * v)).toArray();
    effects = new double[sd.length][];
    effectSds = new double[sd.length][];
    for (int k = 0; k < sd.length; k++) {
      int[] positions = layout.position[k];
      effects[k] = new double[positions.length];
      effectSds[k] = Vectors.filled(positions.length, sd[k]);
      for (int level = 0; level < positions.length; level++) {
        if (positions[level] < layout.fitted && sd[k] > 0) {
          effects[k][level] = coefficients[positions[level]];
          effectSds[k][level] = Math.sqrt(dispersion * result.inverse().diagonal[positions[level]]);
        }
      }
    }
    samplePredictions = predict(z, Domains::sampleCodes, run);
    referencePredictions =
        predict(zReference, term -> Objects.requireNonNull(term.referenceCodes()), run);
    double[] slopes = Arrays.stream(referencePredictions).map(family::slope).toArray();
    poststrata =
        new Poststrata(
            zReference,
            layout,
            slopes,
            result.mode().system(),
            result.inverse().dense,
            result.variances(),
            dispersion,
            run);
  }

  private double[] predict(ModelMatrix z, Function<Domains, int[]> codesOf, Run run) {
    double[] values = Passes.times(z, beta, run);
    run.forRows(
        values.length,
        (from, to) -> {
          for (int k = 0; k < effects.length; k++) {
            int[] codes = codesOf.apply(layout.terms.get(k));
            for (int i = from; i < to; i++) {
              values[i] += codes[i] < 0 ? 0 : effects[k][codes[i]];
            }
          }
          for (int i = from; i < to; i++) {
            values[i] = family.mean(values[i]);
          }
        });
    return values;
  }

  /** Returns the fixed coefficients. */
  public double[] beta() {
    return beta;
  }

  /** Returns the variance of Σ combination·beta. */
  public double betaVariance(double[] combination) {
    double sum = 0;
    for (int j : Vectors.support(combination)) {
      sum += combination[j] * Vectors.dot(combination, poststrata.inverse()[j]);
    }
    return poststrata.dispersion() * sum;
  }

  /** Returns each term's SD, on the scale of the linear predictor. Without a prior it can be 0. */
  public double[] sd() {
    return sd;
  }

  /** Returns the effect of each of a term's labels. */
  public double[] effects(int term) {
    return effects[term];
  }

  /** Returns the posterior SD of each of those effects. */
  public double[] effectSds(int term) {
    return effectSds[term];
  }

  /** Returns σ, which only a linear model has. */
  public OptionalDouble residualSd() {
    return family.linear()
        ? OptionalDouble.of(Math.sqrt(poststrata.dispersion()))
        : OptionalDouble.empty();
  }

  /** Returns the deviance of the rows at the mode, without the penalty on the effects. */
  public double deviance() {
    return deviance;
  }

  /** Returns the number of steps in the terms' SDs. */
  public int iterations() {
    return iterations;
  }

  /** Returns m for every row of the sample, whether it counted or not. */
  public double[] samplePredictions() {
    return samplePredictions;
  }

  /** Returns m for every row of the reference. */
  public double[] referencePredictions() {
    return referencePredictions;
  }

  /** Returns the model's covariance of the estimates: split by split, and group by group. */
  public DMatrixRMaj covariance(List<Split> splits) {
    return poststrata.covariance(splits);
  }

  /** Returns the diagonal of {@link #covariance}, at a cost that is linear in the estimates. */
  public double[] variances(List<Split> splits) {
    return poststrata.variances(splits);
  }
}
