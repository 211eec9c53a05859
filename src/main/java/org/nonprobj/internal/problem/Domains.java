package org.nonprobj.internal.problem;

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
}
