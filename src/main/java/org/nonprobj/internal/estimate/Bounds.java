package org.nonprobj.internal.estimate;

/** The ends of an interval; NaN where there is none. */
public record Bounds(double lower, double upper) {}
