package org.nonprobj.internal.multilevel;

/**
 * One estimate for each group of reference rows: Σ share·m over the group.
 *
 * @param codes each reference row's group, from 0, or -1 for none
 * @param shares each reference row's share in its group's estimate
 */
public record Split(int groups, int[] codes, double[] shares) {}
