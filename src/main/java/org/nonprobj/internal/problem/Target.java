package org.nonprobj.internal.problem;

import java.util.List;

/**
 * A variable to estimate, with one value for each row of the non-probability sample.
 *
 * @param values numbers, or positions in {@code levels}; NaN where a row did not answer
 * @param levels none for a number. Of two, the second is counted; of more, each has its share
 */
public record Target(String name, double[] values, List<String> levels) {
  /** The most levels of a target. */
  public static final int MOST_LEVELS = 100;

  /** Creates a numeric target. */
  public Target(String name, double[] values) {
    this(name, values, List.of());
  }

  /** Says whether each level has a share of its own. */
  public boolean categorical() {
    return levels.size() > 2;
  }
}
