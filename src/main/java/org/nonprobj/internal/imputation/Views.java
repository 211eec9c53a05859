package org.nonprobj.internal.imputation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Vectors;

/** Values for the rows of a block. */
final class Views {
  private Views() {}

  /** Returns a value that is known already, for a sample in memory. */
  static <T> View<T> of(T value) {
    return new View<>((block, run) -> value);
  }

  /** Returns a target, with NaN where a row did not answer. */
  static View<double[]> target(int target) {
    return new View<>((block, run) -> block.targets().get(target));
  }

  /** Returns y − m, and zero where a row did not answer. */
  static View<double[]> residuals(int target, View<double[]> predictions) {
    return new View<>(
        (block, run) -> {
          double[] y = block.targets().get(target);
          return Vectors.whereKnown(Vectors.plus(y, -1, predictions.on(block, run)), y);
        });
  }

  /** Returns how often each row is a donor: as it was drawn, if it answered; null for once each. */
  static int @Nullable [] copies(double[] y, int @Nullable [] drawn) {
    if (!Double.isNaN(Vectors.sum(y))) {
      return drawn;
    }
    int[] copies = new int[y.length];
    Arrays.setAll(copies, j -> Double.isNaN(y[j]) ? 0 : drawn == null ? 1 : drawn[j]);
    return copies;
  }
}
