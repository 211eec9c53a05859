package org.nonprobj.internal.problem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * How the root θ of G(θ) = Σ w·g·x − Σ d·h·x moves with the weights, and so what a fit adds to the
 * influence of any estimate that depends on it. With J = −∂G/∂θ and C = J⁻¹·gradient, it adds g·x'C
 * to u and −h·x'C to t. A model with several linear predictors has a g and a block of θ for each.
 *
 * <p>A gap holds a mean of the reference, which depends on d too. Moving that mean acts as one more
 * column, which is 1 in the gaps; so G, J and the gradients run over those columns as well.
 */
public final class Sensitivity {
  /** A model's G and J at given coefficients, on any columns. */
  @FunctionalInterface
  public interface Equations {
    Passes.Sums at(Covariates x, double[] theta);
  }

  private final Covariates fitted;
  private final Covariates wide;
  private final double[] theta;
  private final List<Influence.Score> scores;
  private final double @Nullable [] h;
  private final Passes.Sums sums;
  private final Cholesky jacobian;

  /** For each indicator of gaps, the fitted column that it belongs to. */
  private final int[] gappy;

  private final @Nullable ColumnMeans fills;

  /** The position among the wide coefficients of each fitted one. */
  private final int[] places;

  private final Lazy<ModelMatrix> referenceRows = new Lazy<>();

  /**
   * Differentiates a fit.
   *
   * @param g for each linear predictor; zero for a row that the fit left out
   * @param h null where G has no sum over the reference's rows
   * @param tolerance the share of its diagonal below which a pivot of J counts as zero
   */
  public Sensitivity(
      Covariates x,
      double[] theta,
      List<View<double[]>> g,
      double @Nullable [] h,
      Equations equations,
      double tolerance,
      @Nullable Gaps gaps) {
    fitted = x;
    this.theta = theta;
    this.h = h;
    List<String> names = gaps == null ? List.of() : gaps.varying(x.names());
    gappy = names.stream().mapToInt(x.names()::indexOf).toArray();
    fills = gaps == null || names.isEmpty() ? null : gaps.means().of(names);
    wide = gaps == null || names.isEmpty() ? x : gaps.append(x, names);
    scores = g.stream().map(each -> new Influence.Score(x.view(), each, x.columns())).toList();
    places =
        IntStream.range(0, theta.length)
            .map(j -> j / x.columns() * wide.columns() + j % x.columns())
            .toArray();
    double[] padded = new double[g.size() * wide.columns()];
    for (int j = 0; j < places.length; j++) {
      padded[places[j]] = theta[j];
    }
    sums = equations.at(wide, padded);
    jacobian =
        new Cholesky(
            CommonOps_DDRM.extract(
                sums.curvature(), places, places.length, places, places.length, null),
            new BitSet(),
            tolerance);
  }

  /** Returns the columns of each linear predictor's block of a gradient. */
  public Covariates columns() {
    return wide;
  }

  /** Returns those columns for each row of the reference. */
  public ModelMatrix referenceRows() {
    return referenceRows.get(() -> wide.reference().rows());
  }

  /** Returns J, factored. */
  public Cholesky jacobian() {
    return jacobian;
  }

  /** Adds the fit's part to the influence of estimates with these gradients, and returns each C. */
  public double[][] account(double[][] gradients, Influence into) {
    int p = fitted.columns();
    double[][] solved = new double[gradients.length][];
    Arrays.setAll(solved, domain -> jacobian.solve(Vectors.gather(gradients[domain], places)));
    for (int k = 0; k < scores.size(); k++) {
      int from = k * p;
      into.load(
          scores.get(k),
          Arrays.stream(solved)
              .map(c -> Arrays.copyOfRange(c, from, from + p))
              .toArray(double[][]::new));
    }
    double[] multipliers = h;
    if (multipliers != null) {
      into.add(
          (domain, t) -> {
            double[] projected = fitted.reference().predict(solved[domain], Run.serial(0));
            for (int i = 0; i < t.length; i++) {
              t[i] -= multipliers[i] * projected[i];
            }
          });
    }
    ColumnMeans means = fills;
    if (means != null) {
      into.add(
          (domain, t) -> means.addInfluence(slopesInFills(gradients[domain], solved[domain]), t));
    }
    return solved;
  }

  private double[] slopesInFills(double[] gradient, double[] solved) {
    int p = fitted.columns();
    double[] slopes = new double[gappy.length];
    for (int k = 0; k < scores.size(); k++) {
      for (int m = 0; m < gappy.length; m++) {
        int indicator = k * wide.columns() + p + m;
        double net = gradient[indicator];
        for (int j = 0; j < places.length; j++) {
          net -= sums.curvature().get(indicator, places[j]) * solved[j];
        }
        slopes[m] +=
            theta[k * p + gappy[m]] * net + solved[k * p + gappy[m]] * sums.score()[indicator];
      }
    }
    return slopes;
  }
}
