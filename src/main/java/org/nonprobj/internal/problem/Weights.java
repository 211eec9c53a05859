package org.nonprobj.internal.problem;

import org.jspecify.annotations.Nullable;

/**
 * The weights of both samples, in full or in one replicate.
 *
 * @param sample each non-probability row's weight in fits and means
 * @param copies how often each row was drawn; null when that sample is as given
 * @param reference each reference row's weight; with several references, those of every survey
 */
public record Weights(double[] sample, int @Nullable [] copies, double[] reference) {
  /** Says whether the non-probability sample differs from the one given. */
  public boolean resampled() {
    return copies != null;
  }
}
