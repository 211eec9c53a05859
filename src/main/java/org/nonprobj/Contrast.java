package org.nonprobj;

/**
 * A smooth function of estimates, with its standard error by the delta method.
 *
 * @param name as it was given
 * @param estimate the function at the estimates
 * @param se its standard error
 * @param lowerBound the lower end of the interval
 * @param upperBound its upper end
 */
public record Contrast(
    String name, double estimate, double se, double lowerBound, double upperBound) {}
