package org.nonprobj.internal.survey;

import org.ejml.data.DMatrixRMaj;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * One stage's part of a variance: a term for each unit, then three for each stratum.
 *
 * <p>A stratum adds Σ c·(T − T̄)² over its units' totals T. Its first own term is that of the units
 * that a subset left out, whose T is zero. Where few units have a total, centring would spoil the
 * zeros that make products cheap. Then T stays as it is, which loses no digits because T̄ is small,
 * and the other two terms do the centring: Σ c·T² − C·g² + C·(g − T̄)², with C = Σ c, g = Σ c·T /
 * C.
 */
record StageTerms(Tier tier, LonelyUnits lonely) {
  private static final int OWN = 3;
  private static final int SPARSE = 4;

  int count() {
    return tier.units() + OWN * tier.strata();
  }

  /** Returns the factors, given one on all the strata of each unit of the stage above. */
  double[] factors(double[] ofParent) {
    double[] factors = new double[count()];
    double[] corrections = tier.corrections();
    for (int h = 0; h < tier.strata(); h++) {
      int drawn = tier.drawn(h);
      if (drawn == 1 ? !lonely.adjusted(h) : tier.census(h)) {
        continue;
      }
      double scale = ofParent[tier.parent(h)] * drawn / Math.max(1, drawn - 1);
      int own = tier.units() + OWN * h;
      factors[own] = scale * absent(h);
      double all = factors[own];
      for (int u = tier.firstUnit(h); u < tier.firstUnit(h + 1); u++) {
        factors[u] = scale * corrections[u];
        all += factors[u];
      }
      factors[own + 1] = -all;
      factors[own + 2] = all;
    }
    return factors;
  }

  private double absent(int h) {
    return (tier.drawn(h) - tier.present(h)) * tier.corrections()[tier.firstUnit(h)];
  }

  double[] terms(double[] weights, double[] t) {
    double[] terms = new double[count()];
    int[] unitOfRow = tier.unitOfRow();
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] != 0) {
        terms[unitOfRow[i]] += weights[i] * t[i];
      }
    }
    double[] centres = lonely.centres(terms);
    for (int h = 0; h < tier.strata(); h++) {
      if (tier.drawn(h) == 1) {
        terms[tier.firstUnit(h)] -= centres[tier.parent(h)];
      } else if (!tier.census(h)) {
        centre(h, terms);
      }
    }
    return terms;
  }

  /** Returns Σ c·(T − T̄)(T − T̄)' multiplied out, where each row is a unit with T = v·x. */
  DMatrixRMaj covariance(double[] factors, Patterns x, double[] v, Run run) {
    double[] cv = Vectors.times(Vectors.gather(factors, tier.unitOfRow()), v);
    DMatrixRMaj covariance = x.gram(Vectors.times(cv, v), run);
    int p = covariance.numCols;
    double[] totals = new double[tier.strata() * p];
    double[] corrected = new double[totals.length];
    ModelMatrix rows = x.rows();
    Grouped.addTotals(rows, v, tier.stratumOfRow(), totals, 0);
    Grouped.addTotals(rows, cv, tier.stratumOfRow(), corrected, 0);
    for (int h = 0; h < tier.strata(); h++) {
      double all = factors[tier.units() + OWN * h + 2];
      for (int j = 0; j < p; j++) {
        double mean = totals[h * p + j] / tier.drawn(h);
        double slope = (all * mean - corrected[h * p + j]) / tier.drawn(h);
        for (int k = 0; k < p; k++) {
          covariance.data[j * p + k] += slope * totals[h * p + k] - mean * corrected[h * p + k];
        }
      }
    }
    return covariance;
  }

  private void centre(int h, double[] terms) {
    int first = tier.firstUnit(h);
    int end = tier.firstUnit(h + 1);
    double sum = 0;
    int nonzero = 0;
    for (int u = first; u < end; u++) {
      sum += terms[u];
      nonzero += terms[u] == 0 ? 0 : 1;
    }
    double mean = sum / tier.drawn(h);
    int own = tier.units() + OWN * h;
    if (nonzero <= tier.drawn(h) / SPARSE) {
      double[] corrections = tier.corrections();
      double corrected = 0;
      double all = absent(h);
      for (int u = first; u < end; u++) {
        corrected += corrections[u] * terms[u];
        all += corrections[u];
      }
      terms[own + 1] = corrected / all;
      terms[own + 2] = corrected / all - mean;
    } else {
      terms[own] = -mean;
      for (int u = first; u < end; u++) {
        terms[u] -= mean;
      }
    }
  }
}
