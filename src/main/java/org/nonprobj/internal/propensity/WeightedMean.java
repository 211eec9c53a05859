package org.nonprobj.internal.propensity;

import org.nonprobj.internal.problem.Scope;

/**
 * The inverse-propensity mean of a value over the sample rows in scope.
 *
 * @param divisor D: N, or the sum of w/π in scope
 */
public record WeightedMean(double[] values, Scope scope, double mean, double divisor) {}
