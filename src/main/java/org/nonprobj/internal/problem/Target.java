package org.nonprobj.internal.problem;

/** A variable whose mean is wanted, with one value for each row of the non-probability sample. */
public record Target(String name, double[] values) {}
