package org.nonprobj.internal.survey;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.nonprobj.LonelyPsu;

/**
 * What a rule makes of the strata of one stage that have a single unit.
 *
 * @param inside whether each stratum has a row in the subset
 * @param drawn for each unit of the stage above, the units drawn in those of its strata that are
 *     inside
 */
record LonelyUnits(Tier tier, LonelyPsu rule, boolean[] inside, int[] drawn) {
  static LonelyUnits of(Tier tier, LonelyPsu rule, int rows, IntPredicate subset) {
    boolean[] inside = new boolean[tier.strata()];
    for (int i = 0; i < rows; i++) {
      inside[tier.stratum(i)] |= subset.test(i);
    }
    int[] drawn = new int[tier.parents()];
    for (int h = 0; h < tier.strata(); h++) {
      drawn[tier.parent(h)] += inside[h] ? tier.drawn(h) : 0;
    }
    return new LonelyUnits(tier, rule, inside, drawn);
  }

  /** Says whether the stratum's one unit adds its squared deviation to the variance. */
  boolean adjusted(int stratum) {
    return (rule == LonelyPsu.ADJUST || (rule == LonelyPsu.ADJUST_MEAN && inside[stratum]))
        && tier.lonely(stratum);
  }

  /** Returns, for each unit of the stage above, the total that its lonely units deviate from. */
  double[] centres(double[] totals) {
    double[] centres = new double[drawn.length];
    if (rule == LonelyPsu.ADJUST_MEAN) {
      for (int h = 0; h < tier.strata(); h++) {
        for (int u = tier.firstUnit(h); u < tier.firstUnit(h + 1); u++) {
          centres[tier.parent(h)] += totals[u];
        }
      }
      Arrays.setAll(centres, p -> centres[p] / Math.max(1, drawn[p]));
    }
    return centres;
  }

  /**
   * Centres a replicate as {@link #centres} does a total: what a lonely unit's multiplier gained,
   * all the units lose in equal parts.
   *
   * @param gains each stratum's gain; only those of lonely strata are read
   */
  void recentre(double[] gains, double[] multipliers) {
    if (rule != LonelyPsu.ADJUST_MEAN) {
      return;
    }
    double[] losses = new double[drawn.length];
    for (int h = 0; h < tier.strata(); h++) {
      losses[tier.parent(h)] += adjusted(h) ? gains[h] / drawn[tier.parent(h)] : 0;
    }
    for (int h = 0; h < tier.strata(); h++) {
      for (int u = tier.firstUnit(h); u < tier.firstUnit(h + 1); u++) {
        multipliers[u] -= losses[tier.parent(h)];
      }
    }
  }
}
