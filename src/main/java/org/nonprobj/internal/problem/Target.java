package org.nonprobj.internal.problem;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A variable to estimate, with one value for each row of the non-probability sample.
 *
 * @param values numbers, or positions in {@code levels}; NaN where a row did not answer
 * @param levels none for a number. Of two, the second is counted; of more, each has its share
 * @param level the position of the level that the values indicate, once the engine has given each
 *     of three or more its own target; else -1
 * @param answers the levels, among any labelled answers that nobody chose
 * @param base null where everyone was asked
 */
public record Target(
    String name,
    double[] values,
    List<String> levels,
    int level,
    List<String> answers,
    @Nullable Base base) {
  /** The most levels of a target. */
  public static final int MOST_LEVELS = 100;

  /**
   * The value of a row outside the base. It is a NaN with a mark, as R's NA is, so whatever skips
   * gaps skips it. Copies keep the mark; arithmetic need not.
   */
  public static final double UNASKED = Double.longBitsToDouble(0x7ff8_0000_0000_0ba5L);

  /**
   * Who was asked. The sample's other rows are {@link #UNASKED}.
   *
   * @param inReference 0 for a row of the survey inside it, and else -1; null unless a model
   *     predicts there
   */
  public record Base(int @Nullable [] inReference) {}

  /** Creates a target without unchosen answers. */
  public Target(String name, double[] values, List<String> levels, int level) {
    this(name, values, levels, level, levels, null);
  }

  /** Creates a target as the user gave it. */
  public Target(String name, double[] values, List<String> levels) {
    this(name, values, levels, -1);
  }

  /** Creates a numeric target. */
  public Target(String name, double[] values) {
    this(name, values, List.of());
  }

  /** Says whether a value is that of a row outside the base. */
  public static boolean isUnasked(double value) {
    return Double.doubleToRawLongBits(value) == Double.doubleToRawLongBits(UNASKED);
  }

  /** Returns the same target on other rows. */
  public Target with(double[] others) {
    return new Target(name, others, levels, level, answers, base);
  }

  /** Says whether each level has a share of its own. */
  public boolean categorical() {
    return levels.size() > 2;
  }

  /** Returns the target for a method that takes one number for each row, or refuses its levels. */
  public Target asNumber() {
    if (categorical()) {
      throw badInput(
          "The target '%s' must be numeric, logical or a factor of two levels, but it holds %s.",
          name, levels);
    }
    return this;
  }

  /** Returns the name that the user gave, without any level. */
  public String variable() {
    return level < 0 ? name : name.substring(0, name.length() - levels.get(level).length() - 1);
  }

  /** Returns the number of targets, from this one on, that stand for the same variable. */
  public int span() {
    return level < 0 ? 1 : levels.size() - level;
  }
}
