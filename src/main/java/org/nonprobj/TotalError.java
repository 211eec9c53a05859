package org.nonprobj;

import org.jspecify.annotations.Nullable;

/**
 * A mean with an interval that counts the bias left after adjustment. It assumes that the target is
 * about as biased as the held-out variables, so it is a guide and no guarantee.
 *
 * @param target the target's name
 * @param domain the domain's label, or null for the whole population
 * @param mean the estimate
 * @param se its standard error, from sampling alone
 * @param biasSd the likely size of its bias
 * @param lowerBound the lower end of the interval
 * @param upperBound its upper end
 */
public record TotalError(
    String target,
    @Nullable String domain,
    double mean,
    double se,
    double biasSd,
    double lowerBound,
    double upperBound) {}
