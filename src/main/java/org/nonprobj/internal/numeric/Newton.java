package org.nonprobj.internal.numeric;

import java.util.BitSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Words;

/**
 * Damped Newton iteration for estimating equations.
 *
 * @param reach how far a unit change of each coefficient can move a linear predictor
 * @param scale the size of the problem, such as the sum of weights, against which a decrement is
 *     small
 * @param tolerance the last step in the linear predictor; the error left is about its square
 * @param tracedAs the model's name when iterations are to be reported
 */
public record Newton(
    double[] reach, double scale, double tolerance, int maxit, @Nullable String tracedAs) {
  /** The tolerance of replicates, whose estimates differ by far more than its square. */
  public static final double REPLICATE_TOLERANCE = 1e-3;

  private static final double NEGLIGIBLE_DECREMENT = 1e-11;
  private static final int MOST_HALVINGS = 50;

  /** The equations linearised at one value of the coefficients. */
  public interface Point<P> {
    /** Returns the full Newton step. */
    double[] step();

    /** Returns the squared size of the equations' residual. */
    double decrement();

    /** Says whether a point along the step is an improvement. */
    boolean accepts(P next);
  }

  /** How the iteration ended. */
  public enum Status {
    CONVERGED,
    /** The equations hold in the limit, as some coefficients grow without bound. */
    BOUNDARY,
    /** No step improves on the last point, or the start is singular. */
    STUCK,
    OUT_OF_ITERATIONS
  }

  /**
   * Where the iteration ended.
   *
   * @param moving the coefficients that the last step still moved
   */
  public record Outcome(Status status, double[] coefficients, int iterations, BitSet moving) {
    /** Creates an outcome that blames no coefficient. */
    public Outcome(Status status, double[] coefficients, int iterations) {
      this(status, coefficients, iterations, new BitSet());
    }
  }

  /** Returns the tolerance for a user's {@code epsilon}, which can only tighten it. */
  public static double toleranceFor(double epsilon) {
    return Math.min(1e-5, Math.sqrt(epsilon));
  }

  /** Iterates from the start. {@code at} returns null where the equations are singular. */
  public <P extends Point<P>> Outcome solve(
      double[] start, Function<double[], @Nullable P> at, Run run) {
    double[] now = start;
    P point = at.apply(now);
    if (point == null) {
      return new Outcome(Status.STUCK, now, 0);
    }
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 1; ; iteration++) {
      double[] step = point.step();
      double length = Vectors.largest(Vectors.times(step, reach));
      if (tracedAs != null) {
        run.trace(tracedAs + ", iteration " + iteration + ": step " + Words.number(length));
      }
      boolean negligible = point.decrement() <= NEGLIGIBLE_DECREMENT * scale;
      // Near a root the decrement collapses. If it only creeps, this is rounding or a boundary.
      boolean creeping = negligible && point.decrement() > 0.05 * previous;
      if (length < tolerance || (creeping && length < 0.01)) {
        return new Outcome(Status.CONVERGED, Vectors.plus(now, 1, step), iteration);
      }
      if (creeping || iteration >= maxit) {
        return new Outcome(
            creeping ? Status.BOUNDARY : Status.OUT_OF_ITERATIONS, now, iteration, moving(step));
      }
      previous = point.decrement();
      double[] from = now;
      P here = point;
      LineSearch<P> search =
          LineSearch.halve(
              MOST_HALVINGS,
              share -> {
                P next = at.apply(Vectors.plus(from, share, step));
                return next != null && (negligible || here.accepts(next)) ? next : null;
              });
      if (search == null) {
        return new Outcome(Status.STUCK, now, iteration, moving(step));
      }
      now = Vectors.plus(now, search.share(), step);
      point = search.reached();
    }
  }

  private BitSet moving(double[] step) {
    double length = Vectors.largest(Vectors.times(step, reach));
    BitSet moving = new BitSet();
    for (int j = 0; j < step.length; j++) {
      moving.set(j, Math.abs(step[j]) * reach[j] > 0.05 * length);
    }
    return moving;
  }
}
