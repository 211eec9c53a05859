package org.nonprobj;

/**
 * The estimated mean of one target in one domain. It is NaN, with a warning, where a sample that
 * the estimator needs has no row there.
 *
 * @param domain the domain's label
 * @param nonprobSize its rows in the non-probability sample
 * @param probSize its rows in the probability sample
 * @param estimate the mean, always in Hájek form
 */
public record DomainEstimate(String domain, int nonprobSize, int probSize, Estimate estimate) {}
