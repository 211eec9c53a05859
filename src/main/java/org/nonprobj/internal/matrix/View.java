package org.nonprobj.internal.matrix;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * A kernel that remembers its value for the last block, such as a prediction for each row. It does
 * not notice new weights or targets on the same rows, so that replicates can share it: a view that
 * reads those serves one fit alone.
 */
public final class View<T> implements Kernel<T> {
  private static final long serialVersionUID = 1L;

  private final Kernel<T> kernel;
  private transient @Nullable List<ModelMatrix> rows;
  private transient @Nullable T value;

  /** Creates the view. Nothing is computed yet. */
  public View(Kernel<T> kernel) {
    this.kernel = kernel;
  }

  /** Returns a value that is known already, for a sample in memory. */
  public static <T> View<T> of(T value) {
    return new View<>((block, run) -> value);
  }

  /** Returns 1 for each row. */
  public static View<double[]> ones() {
    return new View<>((block, run) -> Vectors.filled(block.size(), 1));
  }

  /** Returns a target, with NaN where a row did not answer. */
  public static View<double[]> target(int target) {
    return new View<>((block, run) -> block.targets().get(target));
  }

  /** Returns y − m, and zero where a row did not answer. */
  public static View<double[]> residuals(int target, View<double[]> predictions) {
    return new View<>(
        (block, run) -> {
          double[] y = block.targets().get(target);
          return Vectors.whereKnown(Vectors.plus(y, -1, predictions.on(block, run)), y);
        });
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The list of matrices identifies a block's rows.
  public synchronized T on(Block block, Run run) {
    if (value == null || rows != block.matrices()) {
      value = kernel.on(block, run);
      rows = block.matrices();
    }
    return value;
  }
}
