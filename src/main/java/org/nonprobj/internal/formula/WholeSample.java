package org.nonprobj.internal.formula;

import java.io.Serializable;
import org.nonprobj.internal.table.Frame;

/** A sample whose rows are elsewhere, in chunks, and which can add up numbers over them. */
@FunctionalInterface
public interface WholeSample {
  /** Sums over the rows of one chunk, which may be empty. */
  @FunctionalInterface
  interface Kernel extends Serializable {
    double[] sums(Frame chunk);
  }

  /** Returns the sums of all the chunks. */
  double[] sum(Kernel kernel);
}
