package org.nonprobj.internal.problem;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A split of both samples into groups: the domains of one breakdown, or the levels of a random
 * intercept. A code is a position in {@code labels}, or -1 for none.
 *
 * @param name its variables, such as "region" or "educ:age"
 * @param labels the bare levels, such as "North"
 * @param referenceCodes null where the reference does not know the groups
 */
public record Domains(
    String name, List<String> labels, int[] sampleCodes, int @Nullable [] referenceCodes) {
  /** The most domains in one fit. */
  public static final int MOST = 10_000;

  /** Returns the groups at these positions, which ascend. Other rows are in none. */
  Domains only(int[] kept) {
    return new Domains(
        name,
        Arrays.stream(kept).mapToObj(labels::get).toList(),
        among(kept, sampleCodes),
        referenceCodes == null ? null : among(kept, referenceCodes));
  }

  /** Returns each code's position among those that are kept, or -1. */
  static int[] among(int[] kept, int[] codes) {
    return Arrays.stream(codes)
        .map(code -> Math.max(-1, Arrays.binarySearch(kept, code)))
        .toArray();
  }
}
