package org.nonprobj.internal.matrix;

import org.nonprobj.internal.numeric.Run;

/** A sample whose rows are all at hand. */
record InMemory(Block rows) implements Sample {
  @Override
  public <T> T reduce(Kernel<T> kernel, Merge<T> merge, Run run) {
    return kernel.on(rows, run);
  }

  @Override
  public boolean inMemory() {
    return true;
  }

  @Override
  public Sample map(Kernel<Block> change, Run run) {
    return new InMemory(change.on(rows, run));
  }
}
