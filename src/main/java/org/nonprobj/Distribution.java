package org.nonprobj;

/**
 * One level's share of a covariate, or a number's mean, among those who answered it.
 *
 * @param variable the term
 * @param level its level, or empty for a number
 * @param sample under the case weights
 * @param weighted under the final weights; NaN for mass imputation
 * @param reference in the population
 */
public record Distribution(
    String variable, String level, double sample, double weighted, double reference) {}
