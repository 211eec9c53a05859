package org.nonprobj.internal.problem;

import org.jspecify.annotations.Nullable;

/**
 * The units that a mean is taken over: the population, or one domain.
 *
 * @param domains null for the population
 * @param popSize N for the Horvitz-Thompson form, 1 for a total, NaN for the Hájek form
 */
public record Scope(@Nullable Domains domains, int code, double popSize) {
  /** Says whether a row of the non-probability sample is in scope. */
  public boolean hasSampleRow(int row) {
    return domains == null || domains.sampleCodes()[row] == code;
  }

  /** Says whether a row of the reference is in scope. */
  public boolean hasReferenceRow(int row) {
    return domains == null
        || (domains.referenceCodes() != null && domains.referenceCodes()[row] == code);
  }

  /** Says whether means divide by the sum of their own weights. */
  public boolean hajek() {
    return Double.isNaN(popSize);
  }
}
