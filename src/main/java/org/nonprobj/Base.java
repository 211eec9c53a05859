package org.nonprobj;

import org.jspecify.annotations.Nullable;

/**
 * The rows of the non-probability sample behind one estimate.
 *
 * @param target the target's name
 * @param domain the domain's label, or null for the whole population
 * @param rows those that answered the target; a row with a whole case weight counts that often
 * @param effectiveSize Kish's effective size of their weights
 */
public record Base(String target, @Nullable String domain, long rows, double effectiveSize) {}
