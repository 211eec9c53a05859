package org.nonprobj.internal.loess;

/**
 * The local regression at one point. It gives a row at x the weight w·tricube·kernel'b(x − origin),
 * where b holds a quadratic's terms.
 *
 * @param singular whether the neighbourhood left the quadratic undetermined
 */
record LocalFit(
    double value, double squaredRadius, double[] origin, double[] kernel, boolean singular) {}
