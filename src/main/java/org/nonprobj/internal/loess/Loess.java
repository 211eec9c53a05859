package org.nonprobj.internal.loess;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * R's {@code loess(surface = "direct")} with span 0.75 and degree 2: an exact local fit at every
 * point asked for.
 */
public final class Loess {
  private static final double SPAN = 0.75;
  private static final int BLOCK = 256;

  private final Predictors x;
  private final double[] weights;
  private final double[] counts;
  private final double rank;
  private final Monomials monomials;
  private final double[] centres;
  private final double[] scales;
  private final Cloud cloud;

  /**
   * Prepares a sample.
   *
   * @param weights each row's multiplier of its tricube weight
   * @param copies how many rows each stands for in the span and the scaling; null for one
   */
  public Loess(Predictors x, double[] weights, int @Nullable [] copies) {
    this.x = x;
    this.weights = weights;
    counts =
        x.patterns()
            .sum(
                copies == null
                    ? Vectors.filled(weights.length, 1)
                    : Arrays.stream(copies).asDoubleStream().toArray());
    int n = (int) Vectors.sum(counts);
    rank = Math.floor(SPAN * n);
    monomials = new Monomials(x.count());
    if (rank <= monomials.terms()) {
      throw estimationError(
          "Loess with %s predictor(s) needs at least %s rows, and there are %s. Use a GLM.",
          x.count(), (int) Math.ceil((monomials.terms() + 1) / SPAN), n);
    }
    centres = new double[x.count()];
    scales = new double[x.count()];
    for (int j = 0; j < x.count(); j++) {
      double[] sorted = sortedRows(x.column(j), n);
      centres[j] = sorted[n / 2];
      scales[j] = trimmedDeviation(sorted);
      if (!(scales[j] > 0)) {
        throw estimationError(
            "Loess cannot smooth over '%s', which has one value in four fifths of the rows. Drop"
                + " it, or use a GLM.",
            x.name(j));
      }
    }
    cloud = x.standardised(centres, scales);
  }

  /** Returns each row's multiplier of its tricube weight. Never write it. */
  public double[] weights() {
    return weights;
  }

  private double[] sortedRows(double[] column, int n) {
    double[] rows = new double[n];
    int next = 0;
    for (int g = 0; g < column.length; g++) {
      Arrays.fill(rows, next, next + (int) counts[g], column[g]);
      next += (int) counts[g];
    }
    Arrays.sort(rows);
    return rows;
  }

  private static double trimmedDeviation(double[] sorted) {
    // R's ceiling(0.1 * n), in the same arithmetic.
    int trim = (int) Math.ceil(0.1 * sorted.length);
    double middle = sorted[sorted.length / 2];
    double[] kept =
        Arrays.stream(sorted, trim, sorted.length - trim).map(v -> v - middle).toArray();
    double mean = Vectors.sum(kept) / kept.length;
    return Math.sqrt(
        Arrays.stream(kept).map(v -> (v - mean) * (v - mean)).sum() / (kept.length - 1));
  }

  /** Fits y at some points, with a warning if a neighbourhood does not determine its fit. */
  public Surface at(Predictors points, double[] y, Run run) {
    Cloud queries = points.standardised(centres, scales);
    LocalSolver solver =
        new LocalSolver(
            monomials,
            cloud,
            x.patterns().sum(weights),
            x.patterns().sum(Vectors.times(weights, y)));
    LocalFit[] fits = new LocalFit[queries.size()];
    run.forEach(
        "loess",
        (fits.length + BLOCK - 1) / BLOCK,
        block -> {
          Cloud some = queries.range(block * BLOCK, Math.min(fits.length, (block + 1) * BLOCK));
          LocalFit[] solved = solver.solve(some, new RadiusFinder(cloud, counts, rank), run);
          System.arraycopy(solved, 0, fits, block * BLOCK, solved.length);
        });
    if (Arrays.stream(fits).anyMatch(LocalFit::singular)) {
      run.warn(
          "loess_singular",
          "Some neighbourhoods of loess have too few distinct values, or collinear predictors, to"
              + " determine a quadratic. A pseudo-inverse was used, and those predictions may be"
              + " poor. Drop a predictor, or use a GLM.");
    }
    return new Surface(points, queries, fits);
  }

  /** The fits at some points. */
  public final class Surface {
    private static final int TASKS = 16;

    private final Predictors points;
    private final Cloud queries;
    private final LocalFit[] fits;

    private Surface(Predictors points, Cloud queries, LocalFit[] fits) {
      this.points = points;
      this.queries = queries;
      this.fits = fits;
    }

    /** Returns the prediction at each point. */
    public double[] values() {
      return points.patterns().expand(Arrays.stream(fits).mapToDouble(LocalFit::value).toArray());
    }

    /** Returns L_jj, each row's weight in its own fit, for a surface at the smoothed rows. */
    public double[] leverages() {
      double[] perWeight = new double[fits.length];
      double[] point = new double[Cloud.AXES];
      double[] terms = new double[monomials.terms()];
      for (int i = 0; i < fits.length; i++) {
        queries.point(i, fits[i].origin(), point);
        monomials.fill(point, 1, terms.length, terms);
        perWeight[i] = Vectors.dot(fits[i].kernel(), terms);
      }
      return Vectors.times(x.patterns().expand(perWeight), weights);
    }

    /**
     * Returns κ_j = Σ_i share_i·L_ij, the weight of a smoothed row in a mean over the points, for
     * each of the {@link Predictors#patterns} and each unit of the row's own weight.
     */
    public double[] usage(double[] share, Run run) {
      double[] shares = points.patterns().sum(share);
      double[] perWeight = new double[cloud.size()];
      run.forEach(
          TASKS,
          task -> {
            int from = (int) ((long) task * cloud.size() / TASKS);
            int to = (int) ((task + 1L) * cloud.size() / TASKS);
            System.arraycopy(
                usage(cloud.range(from, to), shares, run), 0, perWeight, from, to - from);
          });
      return perWeight;
    }

    // Sums share·tricube·kernel for each term over the fits that share the common origin.
    private double[] usage(Cloud rows, double[] shares, Run run) {
      int p = monomials.terms();
      double[][] common = new double[p][rows.size()];
      double[] usage = new double[rows.size()];
      double[] tricubes = new double[rows.size()];
      for (int i = 0; i < fits.length; i++) {
        run.checkCancelled();
        if (shares[i] != 0) {
          rows.squaredDistances(queries.point(i), tricubes);
          toTricubes(tricubes, fits[i].squaredRadius(), shares[i]);
          double[] kernel = fits[i].kernel();
          if (Vectors.dot(fits[i].origin(), fits[i].origin()) == 0) {
            for (int t = 0; t < p; t++) {
              Vectors.addTo(common[t], kernel[t], tricubes);
            }
          } else {
            addQuadratic(rows, fits[i].origin(), (t, j) -> kernel[t] * tricubes[j], usage);
          }
        }
      }
      addQuadratic(rows, new double[Cloud.AXES], (t, j) -> common[t][j], usage);
      return usage;
    }

    private void addQuadratic(Cloud rows, double[] origin, Coefficients by, double[] into) {
      double[] point = new double[Cloud.AXES];
      double[] terms = new double[monomials.terms()];
      for (int j = 0; j < into.length; j++) {
        rows.point(j, origin, point);
        monomials.fill(point, 1, terms.length, terms);
        for (int t = 0; t < terms.length; t++) {
          into[j] += by.of(t, j) * terms[t];
        }
      }
    }
  }

  @FunctionalInterface
  private interface Coefficients {
    double of(int term, int row);
  }

  private static void toTricubes(double[] values, double squaredRadius, double factor) {
    for (int j = 0; j < values.length; j++) {
      values[j] = factor * Cloud.tricube(values[j] / squaredRadius);
    }
  }
}
