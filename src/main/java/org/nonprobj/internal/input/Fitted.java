package org.nonprobj.internal.input;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.options.Notice;

/** All that is behind a result. */
public record Fitted(Solution solution, Source source, List<Notice> notices) {
  /** Where the result came from. */
  public record Source(
      int rows,
      int @Nullable [] rowNumbers,
      int outsideSubset,
      int withMissing,
      double[] referenceWeights,
      boolean survey,
      long seed,
      Map<String, String> options) {}
}
