package org.nonprobj.internal.matrix;

import java.io.Serializable;
import java.util.BitSet;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.numeric.Vectors;

/** The passes over a model matrix. Each is a sum over blocks of rows. */
public final class Passes {
  static final int BLOCK = 512;

  private Passes() {}

  /** Turns a block of linear predictors into each row's multiplier of x and of xx'. */
  @FunctionalInterface
  public interface RowTerms {
    /** Position i of each array stands for row {@code from + i}, for i below {@code count}. */
    void fill(int from, int count, double[] eta, double[] score, double[] curvature);
  }

  /**
   * The sums of one pass.
   *
   * @param score Σ score·x
   * @param curvature Σ curvature·xx', with no rows if it was not asked for
   */
  public record Sums(double[] score, DMatrixRMaj curvature) implements Serializable {
    /** Returns the sums over the rows of both. */
    public Sums plus(Sums other) {
      return new Sums(
          Vectors.plus(score, 1, other.score),
          CommonOps_DDRM.add(curvature, other.curvature, null));
    }

    /** Returns Newton's point with the frozen coefficients held, or null where it is singular. */
    public @Nullable SymmetricPoint point(BitSet frozen) {
      return SymmetricPoint.of(score, curvature, frozen);
    }
  }

  /** Returns Xβ. Equal rows give equal bits. */
  public static double[] times(ModelMatrix x, double[] beta, Run run) {
    return times(x, beta, DoubleUnaryOperator.identity(), run);
  }

  /** Returns a function of each element of Xβ. */
  public static double[] times(ModelMatrix x, double[] beta, DoubleUnaryOperator then, Run run) {
    Predictor predictor = new Predictor(x, beta);
    double[] result = new double[x.rows()];
    run.forRows(
        x.rows(),
        (from, to) -> {
          double[] eta = new double[BLOCK];
          for (int start = from; start < to; start += BLOCK) {
            int count = Math.min(BLOCK, to - start);
            predictor.fill(start, count, eta);
            for (int i = 0; i < count; i++) {
              result[start + i] = then.applyAsDouble(eta[i]);
            }
          }
        });
    return result;
  }

  /** Adds v·Xβ, row by row, to a few rows' values. */
  public static void addTimes(ModelMatrix x, double[] beta, double[] v, double[] into) {
    double[] eta = new double[into.length];
    new Predictor(x, beta).fill(0, eta.length, eta);
    for (int i = 0; i < eta.length; i++) {
      into[i] += v[i] * eta[i];
    }
  }

  /** Returns X'v. */
  public static double[] transposeTimes(ModelMatrix x, double[] v, Run run) {
    RowTerms terms =
        (from, count, eta, score, curvature) -> System.arraycopy(v, from, score, 0, count);
    return sums(x, new double[x.columns()], terms, Curvature.NONE, run).score();
  }

  /** Returns X'WX. */
  public static DMatrixRMaj gram(ModelMatrix x, double[] weights, Run run) {
    RowTerms terms =
        (from, count, eta, score, curvature) ->
            System.arraycopy(weights, from, curvature, 0, count);
    return sums(x, new double[x.columns()], terms, Curvature.FULL, run).curvature();
  }

  /** Computes Xβ, the row terms and their sums while each block is in the cache. */
  public static Sums sums(ModelMatrix x, double[] beta, RowTerms terms, Curvature wanted, Run run) {
    Predictor predictor = new Predictor(x, beta);
    CrossProduct product = new CrossProduct(x, wanted);
    double[] sums =
        run.sum(
            x.rows(),
            product.width(),
            (from, to, into) -> {
              double[] eta = new double[BLOCK];
              double[] score = new double[BLOCK];
              double[] curvature = new double[BLOCK];
              CrossProduct.Adder adder = product.new Adder(into);
              for (int start = from; start < to; start += BLOCK) {
                int count = Math.min(BLOCK, to - start);
                run.checkCancelled();
                predictor.fill(start, count, eta);
                terms.fill(start, count, eta, score, curvature);
                adder.add(start, count, score, curvature);
              }
            });
    return new Sums(product.score(sums), product.curvature(sums));
  }
}
