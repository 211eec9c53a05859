package org.nonprobj.internal.survey;

import static org.nonprobj.internal.options.Faults.badInput;

import org.nonprobj.internal.numeric.Vectors;

/**
 * Balanced repeated replication, with Fay's perturbation. A stratum's PSUs are paired in order of
 * appearance, and a Sylvester Hadamard matrix, never stored, picks one of each pair.
 *
 * @param pair each unit's pair, from 1; zero for a unit whose weight never changes
 * @param second whether each unit is the second of its pair
 */
record HalfSamples(double[] weights, LonelyUnits lonely, int[] pair, boolean[] second, double rho) {
  static Replicates of(double[] weights, LonelyUnits lonely, double rho, double inflation) {
    Tier tier = lonely.tier();
    int[] pair = new int[tier.units()];
    boolean[] second = new boolean[tier.units()];
    int pairs = 0;
    for (int h = 0; h < tier.strata(); h++) {
      int n = tier.drawn(h);
      if (!lonely.inside()[h] || (n == 1 && !lonely.adjusted(h))) {
        continue;
      }
      if (n > 1 && n % 2 == 1) {
        throw badInput(
            "BRR and Fay replicates need an even number of PSUs in every stratum, and stratum '%s'"
                + " has %s. Use `rep_type = \"JKn\"` or `rep_type = \"subbootstrap\"`.",
            tier.name(h), n);
      }
      for (int k = 0; k < tier.present(h); k++) {
        pairs += k % 2 == 0 ? 1 : 0;
        pair[tier.firstUnit(h) + k] = pairs;
        second[tier.firstUnit(h) + k] = k % 2 == 1;
      }
    }
    int count = Math.max(4, 2 * Integer.highestOneBit(pairs));
    double scale = inflation / (count * (1 - rho) * (1 - rho));
    HalfSamples halves = new HalfSamples(weights, lonely, pair, second, rho);
    return new Replicates(halves::set, scale, Vectors.filled(count, 1), false, false);
  }

  private double[] set(int r) {
    Tier tier = lonely.tier();
    double[] multipliers = new double[pair.length];
    for (int unit = 0; unit < pair.length; unit++) {
      boolean picked = (Integer.bitCount(r & pair[unit]) % 2 == 1) == second[unit];
      multipliers[unit] = pair[unit] == 0 ? 1 : picked ? 2 - rho : rho;
    }
    double[] gains = Vectors.of(tier.strata(), h -> multipliers[tier.firstUnit(h)] - 1);
    lonely.recentre(gains, multipliers);
    return tier.reweight(weights, multipliers);
  }
}
