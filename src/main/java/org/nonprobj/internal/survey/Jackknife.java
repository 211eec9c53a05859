package org.nonprobj.internal.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nonprobj.LonelyPsu;
import org.nonprobj.internal.numeric.Vectors;

/** The delete-one-PSU jackknife, within strata. */
final class Jackknife {
  private Jackknife() {}

  /** A replicate that deletes a unit of a stratum, or with -1 a unit outside the subset. */
  private record Deletion(int stratum, int unit, double rscale) {}

  static Replicates of(double[] weights, LonelyUnits stage) {
    Tier tier = stage.tier();
    LonelyPsu rule = stage.rule();
    List<Deletion> deletions = new ArrayList<>();
    double units = 0;
    double lonely = 0;
    for (int h = 0; h < tier.strata(); h++) {
      if (!stage.inside()[h] || tier.census(h)) {
        continue;
      }
      int n = tier.drawn(h);
      units += n;
      if (n == 1) {
        lonely++;
        if ((rule == LonelyPsu.ADJUST || rule == LonelyPsu.ADJUST_MEAN) && tier.strata() > 1) {
          deletions.add(new Deletion(h, tier.firstUnit(h), 1 - 1.0 / tier.strata()));
        }
        continue;
      }
      double rscale = (1 - tier.fraction(h)) * (n - 1) / n;
      for (int unit = tier.firstUnit(h); unit < tier.firstUnit(h + 1); unit++) {
        deletions.add(new Deletion(h, unit, rscale));
      }
      if (n > tier.present(h)) {
        // Deleting any of the absent units gives the same weights: one replicate stands for all.
        deletions.add(new Deletion(h, -1, rscale * (n - tier.present(h))));
      }
    }
    double scale = rule == LonelyPsu.AVERAGE && units > lonely ? units / (units - lonely) : 1;
    double[] rscales = deletions.stream().mapToDouble(Deletion::rscale).toArray();
    return new Replicates(
        r -> tier.reweight(weights, multipliers(tier, deletions.get(r))),
        scale,
        rscales,
        false,
        true);
  }

  private static double[] multipliers(Tier tier, Deletion deletion) {
    int h = deletion.stratum();
    int n = tier.drawn(h);
    // As in survey, the other strata make up for a lonely PSU.
    double[] multipliers =
        Vectors.filled(tier.units(), n == 1 ? tier.strata() / (tier.strata() - 1.0) : 1);
    if (n > 1) {
      Arrays.fill(multipliers, tier.firstUnit(h), tier.firstUnit(h + 1), n / (n - 1.0));
    }
    if (deletion.unit() >= 0) {
      multipliers[deletion.unit()] = 0;
    }
    return multipliers;
  }
}
