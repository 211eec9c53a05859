package org.nonprobj;

import org.jspecify.annotations.Nullable;

/**
 * A quantile of the weighted sample, with Woodruff's interval.
 *
 * @param target the target's name
 * @param domain the domain's label, or null for the whole population
 * @param p the probability
 * @param quantile the least value at which the weighted distribution function reaches p
 * @param lowerBound the lower end of the interval
 * @param upperBound its upper end
 */
public record Quantile(
    String target,
    @Nullable String domain,
    double p,
    double quantile,
    double lowerBound,
    double upperBound) {}
