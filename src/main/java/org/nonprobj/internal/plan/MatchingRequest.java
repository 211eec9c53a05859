package org.nonprobj.internal.plan;

import org.jspecify.annotations.Nullable;

/**
 * What {@code method_nn} and {@code method_pmm} ask for beyond an estimate.
 *
 * @param keepNeighbours whether the result lists each reference row's donors
 * @param reference the donors to use for the reference's rows, in place of a search
 * @param sample the same for the non-probability sample's own rows
 */
public record MatchingRequest(
    boolean keepNeighbours, @Nullable Neighbours reference, @Nullable Neighbours sample) {
  /** Nothing beyond the estimate. */
  public static final MatchingRequest NONE = new MatchingRequest(false, null, null);
}
