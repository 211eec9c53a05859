package org.nonprobj.internal.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A split of both samples into domains. A code is a position in {@code labels}, or -1 for none.
 *
 * @param referenceCodes null with known totals
 */
public record Domains(List<String> labels, int[] sampleCodes, int @Nullable [] referenceCodes) {
  /** The most domains in one fit. */
  public static final int MOST = 10_000;
}
