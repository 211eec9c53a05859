package org.nonprobj.internal.numeric;

import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The end of a search by step halving.
 *
 * @param share of the full step
 */
public record LineSearch<T>(double share, T reached) {
  /**
   * Tries the whole of a step, then half of it, and so on. Returns null if no trial will do.
   *
   * @param trial gives what a share of the step reaches, or null if that is no improvement
   */
  public static <T> @Nullable LineSearch<T> halve(
      int mostTrials, DoubleFunction<@Nullable T> trial) {
    for (int halvings = 0; halvings < mostTrials; halvings++) {
      double share = Math.scalb(1.0, -halvings);
      T reached = trial.apply(share);
      if (reached != null) {
        return new LineSearch<>(share, reached);
      }
    }
    return null;
  }
}
