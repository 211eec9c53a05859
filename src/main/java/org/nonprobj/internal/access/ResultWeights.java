package org.nonprobj.internal.access;

import java.util.ArrayList;
import java.util.List;
import org.nonprobj.NonprobResult;

/** The columns that a weighted copy adds. */
public final class ResultWeights {
  private ResultWeights() {}

  /** Returns the weights and then each replicate's, on the data's rows. Others have NaN. */
  public static List<double[]> of(NonprobResult result) {
    List<double[]> columns = new ArrayList<>(List.of(result.weights()));
    for (int r = 0, count = result.replicateScales().length; r < count; r++) {
      columns.add(Internals.fitted(result).onDataRows(result.replicateWeights(r)));
    }
    return columns;
  }
}
