package org.nonprobj.internal.plan;

/** The k nearest donors of each row, row after row: their positions from 0, and their distances. */
public record Neighbours(int k, int[] indices, double[] distances) {}
