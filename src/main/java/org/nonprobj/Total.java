package org.nonprobj;

import org.jspecify.annotations.Nullable;

/**
 * The estimated population total of one target. Rows that did not answer count at the mean of those
 * that did.
 *
 * @param target the target's name
 * @param domain the domain's label, or null for the whole population
 * @param total the estimate
 * @param se its standard error
 * @param lowerBound the lower end of the interval
 * @param upperBound its upper end
 */
public record Total(
    String target,
    @Nullable String domain,
    double total,
    double se,
    double lowerBound,
    double upperBound) {}
