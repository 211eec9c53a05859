package org.nonprobj.internal.problem;

import java.io.Serializable;

/**
 * The estimates of one target in every domain of one breakdown, which one grouped pass gives.
 *
 * @param breakdown a position in the problem's breakdowns, or -1 for the whole population
 * @param size the number of domains, or 1 for the whole population
 */
public record Series(int target, int breakdown, int size, Divisor divisor) implements Serializable {
  /** What a weighted sum is divided by. */
  public enum Divisor {
    /** The sum of its own weights. */
    HAJEK,
    /** The known population size. */
    KNOWN_SIZE,
    /** Nothing. */
    TOTAL
  }

  /** Says whether this is the one estimate for the whole population. */
  public boolean overall() {
    return breakdown < 0;
  }
}
