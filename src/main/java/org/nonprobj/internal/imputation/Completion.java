package org.nonprobj.internal.imputation;

/**
 * A survey variable after multiply robust matching.
 *
 * @param values y with its gaps filled; NaN remains only in rows of weight zero
 * @param donors each imputed row's nearest donor, from 0; -1 in the other rows
 * @param copied whether each imputed value is that one donor's, and not a mean of several
 * @param modelWeights the coefficient of each model's prediction in the score
 * @param naiveMean the respondents' weighted mean
 * @param replicates each replicate's mean, if they were made and kept; NaN where one failed
 */
public record Completion(
    double[] values,
    int[] donors,
    boolean copied,
    double[] modelWeights,
    double mean,
    double se,
    double lowerBound,
    double upperBound,
    double naiveMean,
    double[] replicates) {}
