package org.nonprobj;

/**
 * The estimated mean of one target. Without a variance, the standard errors and bounds are NaN.
 *
 * @param target the target's name
 * @param mean the corrected mean
 * @param se its standard error
 * @param seProb the part from the probability sample; NaN where the parts are not estimated apart
 * @param seNonprob the part from the non-probability sample; NaN likewise
 * @param lowerBound the lower end of the confidence interval
 * @param upperBound its upper end
 * @param naiveMean the mean of the non-probability sample under its case weights
 */
public record Estimate(
    String target,
    double mean,
    double se,
    double seProb,
    double seNonprob,
    double lowerBound,
    double upperBound,
    double naiveMean) {}
