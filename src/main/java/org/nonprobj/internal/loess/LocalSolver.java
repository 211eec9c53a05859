package org.nonprobj.internal.loess;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Solves the local regressions of a block of points. A quadratic is the same function about any
 * origin, so all of them are written about the centre of the data. Their normal equations are then
 * weighted sums of the same monomials, which vectorise across the block.
 *
 * @param weights each distinct point's Σ w
 * @param totals each distinct point's Σ w·y
 */
record LocalSolver(Monomials monomials, Cloud cloud, double[] weights, double[] totals) {
  private static final int DONORS_A_PASS = 16;
  // Below this pivot the common origin would cost digits, and the point is solved about itself.
  private static final double ILL_CONDITIONED = 1e-7;
  private static final double SINGULAR = 1e-13;
  private static final double[] CENTRE = new double[Cloud.AXES];

  LocalFit[] solve(Cloud block, RadiusFinder finder, Run run) {
    double[] radii = new double[block.size()];
    for (int i = 0; i < radii.length; i++) {
      run.checkCancelled();
      radii[i] = finder.squaredRadius(block.point(i));
    }
    double[][] sums = sums(block, radii, run);
    LocalFit[] fits = new LocalFit[radii.length];
    for (int i = 0; i < fits.length; i++) {
      int at = i;
      Cholesky factor =
          new Cholesky(monomials.crossProduct(m -> sums[m][at]), new BitSet(), ILL_CONDITIONED);
      if (!factor.dependentColumns().isEmpty()) {
        run.checkCancelled();
        fits[i] = aboutItself(block.point(i), radii[i]);
        continue;
      }
      double[] terms = new double[monomials.terms()];
      monomials.fill(block.point(i), 1, terms.length, terms);
      double[] kernel = factor.solve(terms);
      Arrays.setAll(terms, t -> sums[monomials.count() + t][at]);
      fits[i] = new LocalFit(Vectors.dot(kernel, terms), radii[i], CENTRE, kernel, false);
    }
    return fits;
  }

  /**
   * Returns Σ tricube·w·monomial and then Σ tricube·w·y·term, each for every point of the block.
   */
  private double[][] sums(Cloud block, double[] radii, Run run) {
    int count = monomials.count();
    double[][] sums = new double[count + monomials.terms()][block.size()];
    double[][] tricubes = new double[DONORS_A_PASS][block.size()];
    double[][] factors = new double[DONORS_A_PASS][sums.length];
    double[] inverses = Arrays.stream(radii).map(radius -> 1 / radius).toArray();
    double[] point = new double[Cloud.AXES];
    double[] terms = new double[monomials.terms()];
    for (int next = 0; next < cloud.size(); ) {
      run.checkCancelled();
      int held = 0;
      for (; held < DONORS_A_PASS && next < cloud.size(); next++) {
        if (weights[next] != 0) {
          cloud.point(next, CENTRE, point);
          block.squaredDistances(point, tricubes[held]);
          toTricubes(tricubes[held], inverses);
          monomials.fill(point, weights[next], count, factors[held]);
          monomials.fill(point, totals[next], terms.length, terms);
          System.arraycopy(terms, 0, factors[held++], count, terms.length);
        }
      }
      for (int unused = held; unused < DONORS_A_PASS; unused++) {
        Arrays.fill(tricubes[unused], 0);
      }
      for (int m = 0; m < sums.length; m++) {
        for (int first = 0; first < held; first += 4) {
          addFour(tricubes, factors, first, m, sums[m]);
        }
      }
    }
    return sums;
  }

  private static void toTricubes(double[] values, double[] inverses) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Cloud.tricube(values[i] * inverses[i]);
    }
  }

  private static void addFour(
      double[][] tricubes, double[][] factors, int first, int m, double[] sums) {
    double[] as = tricubes[first];
    double[] bs = tricubes[first + 1];
    double[] cs = tricubes[first + 2];
    double[] ds = tricubes[first + 3];
    double a = factors[first][m];
    double b = factors[first + 1][m];
    double c = factors[first + 2][m];
    double d = factors[first + 3][m];
    for (int i = 0; i < sums.length; i++) {
      sums[i] += (a * as[i] + b * bs[i]) + (c * cs[i] + d * ds[i]);
    }
  }

  /** As R does: the pseudo-inverse, with the terms about the point and scaled to unit length. */
  private LocalFit aboutItself(double[] origin, double squaredRadius) {
    int p = monomials.terms();
    double[] sums = new double[monomials.count()];
    double[] right = new double[p];
    double[] point = new double[Cloud.AXES];
    double[] values = new double[sums.length];
    for (int j = 0; j < cloud.size(); j++) {
      cloud.point(j, origin, point);
      double tricube = Cloud.tricube(Vectors.dot(point, point) / squaredRadius);
      if (tricube > 0) {
        monomials.fill(point, tricube, sums.length, values);
        for (int m = 0; m < sums.length; m++) {
          sums[m] += weights[j] * values[m];
        }
        for (int t = 0; t < p; t++) {
          right[t] += totals[j] * values[t];
        }
      }
    }
    if (!(sums[0] > 0 && Double.isFinite(Vectors.sum(sums)))) {
      throw estimationError(
          "Loess has a neighbourhood without any weight, because most rows share their predictors'"
              + " values or have weight zero. Use a GLM for these predictors.");
    }
    DMatrixRMaj matrix = monomials.crossProduct(m -> sums[m]);
    double[] lengths = Vectors.of(p, t -> matrix.get(t, t) > 0 ? Math.sqrt(matrix.get(t, t)) : 1);
    CommonOps_DDRM.divideRows(lengths, matrix);
    CommonOps_DDRM.divideCols(matrix, lengths);
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(p, true, true);
    if (!eigen.decompose(matrix)) {
      throw estimationError("A local fit of loess failed. Use a GLM for these predictors.");
    }
    double[] kernel = new double[p];
    boolean singular = false;
    for (int e = 0; e < p; e++) {
      double value = eigen.getEigenvalue(e).real;
      singular |= value <= SINGULAR * p;
      double[] vector = Objects.requireNonNull(eigen.getEigenVector(e)).data;
      for (int t = 0; t < p && value > SINGULAR * p; t++) {
        kernel[t] += vector[t] * vector[0] / (value * lengths[t] * lengths[0]);
      }
    }
    return new LocalFit(Vectors.dot(kernel, right), squaredRadius, origin, kernel, singular);
  }
}
