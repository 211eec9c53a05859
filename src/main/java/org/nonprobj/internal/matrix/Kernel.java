package org.nonprobj.internal.matrix;

import java.io.Serializable;
import org.nonprobj.internal.numeric.Run;

/** A function of one block. It may run on another machine, so it captures no rows of its own. */
@FunctionalInterface
public interface Kernel<T> extends Serializable {
  /** The case weights. */
  Kernel<double[]> WEIGHTS = (block, run) -> block.weights();

  /** Computes the block's value. */
  T on(Block block, Run run);
}
