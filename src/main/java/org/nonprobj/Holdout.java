package org.nonprobj;

/**
 * How far raking missed a known value that it was not told about.
 *
 * @param variable the covariate or benchmark
 * @param level its level, or empty for the mean of a number
 * @param estimate its share or mean under raking on the other variables
 * @param truth the reference's value
 * @param se the standard error of their difference
 * @param spread the root mean square of its residual on the other variables
 */
public record Holdout(
    String variable, String level, double estimate, double truth, double se, double spread) {}
