package org.nonprobj.internal.matrix;

import java.io.Serializable;

/**
 * The two factors of each row's weight w·a, where the rows carry base weights.
 *
 * @param cases the case weights w, which count units
 * @param values the base weights a, which are positive and count nothing
 */
public record BaseWeights(double[] cases, double[] values) implements Serializable {}
