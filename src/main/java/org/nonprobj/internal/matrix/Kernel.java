package org.nonprobj.internal.matrix;

import java.io.Serializable;
import org.nonprobj.internal.numeric.Run;

/** A function of one block. It may run on another machine, so it captures no rows of its own. */
@FunctionalInterface
public interface Kernel<T> extends Serializable {
  /** The weights of every equation. */
  Kernel<double[]> WEIGHTS = (block, run) -> block.weights();

  /** The case weights alone, under which the sample counts as unweighted. */
  Kernel<double[]> CASES = (block, run) -> block.cases();

  /** Computes the block's value. */
  T on(Block block, Run run);
}
