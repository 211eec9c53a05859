package org.nonprobj.internal.imputation;

import java.io.Serializable;
import java.util.List;
import org.nonprobj.internal.matching.Donors;
import org.nonprobj.internal.matching.LeaveOneOut;
import org.nonprobj.internal.matching.MatchRule;
import org.nonprobj.internal.matching.Matches;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;

/** The donors of one search: the rows of a sample in memory, or a summary of one that is not. */
interface Pool {
  /**
   * What a search is about.
   *
   * @param positions the coordinates of each row
   * @param predicted whether those come from a model
   * @param target one whose gaps are the rows that are no donors
   * @param values what the donors give
   */
  record Space(
      Kernel<ModelMatrix> positions, boolean predicted, int target, List<View<double[]>> values)
      implements Serializable {
    List<double[]> values(Block block, Run run) {
      return values.stream().map(view -> view.on(block, run)).toList();
    }
  }

  /** Returns the indexed donors. */
  Donors donors();

  /** Returns what they give, by their rows. */
  List<double[]> values();

  /** Returns each sample row's cell in matches with these donors. */
  View<double[]> cells(Matches matches);

  /** Returns the rows against their own neighbours: all, or if it is not complete those in use. */
  Kernel<LeaveOneOut> leaveOneOut(MatchRule rule, boolean withFitted, Run run);

  /** Says whether every donor is here. */
  boolean complete();
}
