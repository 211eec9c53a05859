package org.nonprobj.internal.problem;

/**
 * An estimate with what its variance needs.
 *
 * @param influence t for each reference row; the design variance of Σ d·t is V_P
 * @param sampleVariance V_NP
 */
public record Linearised(double mean, double[] influence, double sampleVariance) {}
