package org.nonprobj.internal.matrix;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;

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
