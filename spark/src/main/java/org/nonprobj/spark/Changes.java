package org.nonprobj.spark;

import java.util.List;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.numeric.Run;

/**
 * A sample that notes how the engine changes its blocks, as when it fills gaps. The fitted weights
 * are a function of the changed blocks.
 */
record Changes(Sample sample, List<Kernel<Block>> noted) implements Sample {
  @Override
  public <T> T reduce(Kernel<T> kernel, Merge<T> merge, Run run) {
    return sample.reduce(kernel, merge, run);
  }

  @Override
  public boolean inMemory() {
    return sample.inMemory();
  }

  @Override
  public Block rows() {
    return sample.rows();
  }

  @Override
  public Sample map(Kernel<Block> change, Run run) {
    noted.add(change);
    return new Changes(sample.map(change, run), noted);
  }
}
