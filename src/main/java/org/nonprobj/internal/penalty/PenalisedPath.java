package org.nonprobj.internal.penalty;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.Ranges;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** Solves penalised estimating equations for one λ after another, each from the one before. */
public final class PenalisedPath {
  /** The last step that counts as converged. The error left is a small part of it. */
  private static final double TOLERANCE = 1e-6;

  /** The same for folds and replicates, which only feed a loss or a variance. */
  private static final double ROUGH_TOLERANCE = 1e-4;

  /** From this iteration at one λ, a stale curvature is taken to be what holds it back. */
  private static final int SLOW = 4;

  private static final double LONGEST_STEP = 5;
  private static final double LEAST_DAMPING = 0.1;
  private static final int REPLICATE_MAXIT = 500;

  private final Penalisable equations;
  private final Threshold penalty;
  private final int maxit;
  private final double tolerance;
  private final Run run;
  private final Standardisation scaling;
  private final double unit;

  /** How far a unit of each standardised coefficient can move a linear predictor. */
  private final double[] reach;

  private final double[] theta;
  private final BitSet working = new BitSet();
  private double[] score;
  private WorkingSet set;
  private boolean expanded;
  private int iterations;

  /** Starts where every slope is zero. */
  public PenalisedPath(Penalisable equations, Threshold penalty, int maxit, Run run) {
    this(equations, penalty, maxit, TOLERANCE, nullFit(equations), run);
  }

  static PenalisedPath ofFold(Penalisable equations, Threshold penalty, int maxit, Run run) {
    return new PenalisedPath(equations, penalty, maxit, ROUGH_TOLERANCE, nullFit(equations), run);
  }

  private PenalisedPath(
      Penalisable equations,
      Threshold penalty,
      int maxit,
      double tolerance,
      double[] start,
      Run run) {
    this.equations = equations;
    this.tolerance = tolerance;
    this.penalty = penalty;
    this.maxit = maxit;
    this.run = run;
    scaling = Standardisation.of(equations, run);
    unit = equations.unit();
    theta = scaling.standardised(start);
    Ranges ranges = Ranges.of(equations.matrix(), equations.weights(), run);
    reach = new double[theta.length];
    for (int j = 0; j < theta.length; j++) {
      double centre = scaling.centres()[j];
      reach[j] =
          Math.max(ranges.greatest()[j] - centre, centre - ranges.least()[j]) / scaling.scales()[j];
      working.set(j, theta[j] != 0 && j != scaling.intercept());
    }
    set = workingSet();
    score = fullScore();
  }

  private static double[] nullFit(Penalisable equations) {
    double[] start = new double[equations.matrix().columns()];
    start[Math.max(0, equations.matrix().intercept())] = equations.nullIntercept();
    return start;
  }

  /** Returns a replicate's coefficients at one λ, from the full sample's. */
  public static double[] refit(
      Penalisable equations, Threshold penalty, double lambda, double[] start, Run run) {
    PenalisedPath path =
        new PenalisedPath(equations, penalty, REPLICATE_MAXIT, ROUGH_TOLERANCE, start, run);
    if (!path.moveTo(lambda)) {
      throw estimationError("The penalised outcome model did not converge.");
    }
    double[] beta = path.coefficients();
    for (int j = 0; j < beta.length; j++) {
      // A column that the replicate left constant keeps its full-sample coefficient.
      if (path.scaling.scales()[j] == 0) {
        beta[j] = start[j];
        beta[path.scaling.intercept()] -= start[j] * path.scaling.centres()[j];
      }
    }
    return beta;
  }

  /** Returns the grid from the least λ that keeps every slope at zero. Ask before any move. */
  public double[] grid(int count, double lambdaMin) {
    double largest =
        Vectors.largest(Vectors.of(score.length, j -> j == scaling.intercept() ? 0 : score[j]));
    return Vectors.of(count, k -> largest * Math.pow(lambdaMin, k / (count - 1.0)));
  }

  /** Returns the coefficients, on the columns of the equations' matrix. */
  public double[] coefficients() {
    return scaling.original(theta);
  }

  int iterations() {
    return iterations;
  }

  /** Solves at λ, and says whether that converged. After a failure the path is spent. */
  public boolean moveTo(double lambda) {
    iterations = 0;
    admit(lambda);
    do {
      if (!converge(lambda)) {
        return false;
      }
      if (working.cardinality() + 1 < theta.length) {
        score = fullScore();
      }
    } while (admit(lambda));
    return true;
  }

  // Brings in the columns that zero does not suit at this λ.
  private boolean admit(double lambda) {
    int before = working.cardinality();
    for (int j = 0; j < score.length; j++) {
      if (j != scaling.intercept() && Math.abs(score[j]) > lambda * (1 + 1e-9) + 1e-12 * unit) {
        working.set(j);
      }
    }
    if (working.cardinality() == before) {
      return false;
    }
    set = workingSet();
    expanded = false;
    return true;
  }

  private boolean converge(double lambda) {
    int[] columns = set.columns();
    double[] now = Vectors.gather(theta, columns);
    double[] last = new double[now.length];
    double damping = 1;
    boolean singleSweeps = false;
    for (int iteration = 0; iteration < maxit; iteration++) {
      iterations++;
      double enough = singleSweeps ? Double.POSITIVE_INFINITY : 0.01 * tolerance * unit;
      double[] next =
          expanded || set.expand(now, iteration >= SLOW && !singleSweeps, run)
              ? set.descend(now, penalty, lambda, enough, run)
              : null;
      if (next == null) {
        return false;
      }
      double[] step = Vectors.plus(next, -1, now);
      double[] lengths = Vectors.of(step.length, k -> step[k] / unit);
      double farthest = Vectors.largest(Vectors.times(lengths, Vectors.gather(reach, columns)));
      expanded = Vectors.largest(lengths) < tolerance;
      if (expanded) {
        for (int k = 0; k < columns.length; k++) {
          theta[columns[k]] = next[k];
        }
        return true;
      }
      // The rescaling moves with the fit, which can make full steps swing back and forth.
      if (Vectors.dot(step, last) < -0.5 * Vectors.dot(last, last)) {
        damping /= 2;
      }
      // Swings that damping cannot calm are jumps between the model's local minima. One sweep
      // for each expansion is slower, but it moves continuously.
      if (damping < LEAST_DAMPING && !singleSweeps) {
        singleSweeps = true;
        damping = 1;
      }
      last = step;
      now = Vectors.plus(now, Math.min(damping, LONGEST_STEP / farthest), step);
    }
    return false;
  }

  private WorkingSet workingSet() {
    return new WorkingSet(
        equations,
        scaling,
        IntStream.concat(IntStream.of(scaling.intercept()), working.stream()).toArray(),
        unit);
  }

  private double[] fullScore() {
    return scaling.score(
        equations.at(coefficients(), Curvature.NONE, run).score(), equations.size());
  }
}
