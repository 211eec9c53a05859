package org.nonprobj.internal.survey;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The random replicate types of a staged design. Units that a subset left out are drawn too, so the
 * size of the subset varies as it does between samples.
 *
 * @param lonely each stage's lonely units
 * @param inflation the factor by which the other strata stand in for lonely ones
 */
record Bootstraps(
    double[] weights, List<LonelyUnits> lonely, double inflation, int count, Run run) {
  static final String STREAM = "survey replicate";

  /** Draws the multipliers of the units of a stratum with several. */
  @FunctionalInterface
  private interface Draw {
    void fill(int stratum, UniformRandomProvider random, double[] multipliers);
  }

  /** Rao and Wu (1988): n − 1 of a stratum's n PSUs, with replacement. */
  Replicates raoWu() {
    Tier tier = lonely.get(0).tier();
    return oneStage(
        inflation,
        (h, random, multipliers) -> {
          int n = tier.drawn(h);
          withReplacement(tier, h, n - 1, n / (n - 1.0), random, multipliers);
        });
  }

  /** Canty and Davison (1999): n PSUs from a population made of copies of the n. */
  Replicates cantyDavison() {
    Tier tier = lonely.get(0).tier();
    double meanInverse =
        IntStream.range(0, tier.strata())
            .filter(h -> tier.drawn(h) > 1)
            .mapToDouble(h -> 1.0 / tier.drawn(h))
            .average()
            .orElse(0);
    return oneStage(
        inflation / (1 - meanInverse),
        (h, random, multipliers) -> {
          if (Double.isInfinite(tier.population(h))) {
            withReplacement(tier, h, tier.drawn(h), 1, random, multipliers);
          } else {
            fromCopies(tier, h, random, multipliers);
          }
        });
  }

  private Replicates oneStage(double factor, Draw draw) {
    Tier tier = lonely.get(0).tier();
    return Replicates.random(
        count,
        factor,
        r -> {
          UniformRandomProvider random = run.random(STREAM, r);
          double[] multipliers = new double[tier.units()];
          double[] gains = new double[tier.strata()];
          for (int h = 0; h < tier.strata(); h++) {
            if (tier.drawn(h) == 1) {
              gains[h] = lonelyDeviation(lonely.get(0), h, random);
              multipliers[tier.firstUnit(h)] = 1 + gains[h];
            } else {
              draw.fill(h, random, multipliers);
            }
          }
          lonely.get(0).recentre(gains, multipliers);
          return tier.reweight(weights, multipliers);
        });
  }

  // An adjusted lonely PSU adds its square to the variance; any other stays as it is.
  private static double lonelyDeviation(LonelyUnits units, int h, UniformRandomProvider random) {
    if (!units.adjusted(h)) {
      return 0;
    }
    return (random.nextBoolean() ? 1 : -1) * Math.sqrt(1 - units.tier().fraction(h));
  }

  private static void withReplacement(
      Tier tier, int h, int draws, double each, UniformRandomProvider random, double[] into) {
    int drawn = tier.drawn(h);
    int present = tier.present(h);
    int first = tier.firstUnit(h);
    for (int draw = 0; draw < draws; draw++) {
      int unit = random.nextInt(drawn);
      if (unit < present) {
        into[first + unit] += each;
      }
    }
  }

  // A population that is no multiple of n takes either neighbouring number of whole copies, with
  // the odds that give its correction. Every PSU's multiplier then has mean 1.
  private static void fromCopies(Tier tier, int h, UniformRandomProvider random, double[] into) {
    int n = tier.drawn(h);
    double copies = Math.max(1, Math.floor(tier.population(h) / n));
    double low = correction(copies * n, n);
    double high = correction((copies + 1) * n, n);
    if (random.nextDouble() * (high - low) < correction(tier.population(h), n) - low) {
      copies++;
    }
    double[] taken = Vectors.filled(n, copies == 1 ? 1 : 0);
    for (int left = copies == 1 ? 0 : n; left > 0; ) {
      int unit = random.nextInt(n);
      if (random.nextDouble() * copies >= taken[unit]) {
        taken[unit]++;
        left--;
      }
    }
    System.arraycopy(taken, 0, into, tier.firstUnit(h), tier.present(h));
  }

  private static double correction(double population, int n) {
    return (population - n) / (population - 1);
  }

  /** Preston (2009): half of the units at every stage, without replacement, rescaled. */
  Replicates preston() {
    return Replicates.random(
        count,
        inflation,
        r -> {
          UniformRandomProvider random = run.random(STREAM, r);
          Level level = new Level(new double[] {1}, new double[] {1});
          for (LonelyUnits stage : lonely) {
            level = halve(stage, level, random);
          }
          return lonely.get(lonely.size() - 1).tier().reweight(weights, level.multipliers());
        });
  }

  /**
   * A stage's units in one replicate.
   *
   * @param carried the factor on the deviations of the stages below; zero for a unit not kept
   */
  private record Level(double[] multipliers, double[] carried) {}

  private static Level halve(LonelyUnits units, Level above, UniformRandomProvider random) {
    Tier tier = units.tier();
    double[] gains = new double[tier.strata()];
    Level level = new Level(new double[tier.units()], new double[tier.units()]);
    for (int h = 0; h < tier.strata(); h++) {
      int n = tier.drawn(h);
      int half = Math.max(1, n / 2);
      double fraction = Math.min(1, tier.fraction(h));
      double carried = above.carried()[tier.parent(h)];
      double lambda = n == 1 ? 0 : Math.sqrt(half * (1 - fraction) / (n - half));
      int wanted = half;
      for (int k = 0; k < tier.present(h); k++) {
        boolean kept = random.nextInt(n - k) < wanted;
        wanted -= kept ? 1 : 0;
        double expansion = kept ? (double) n / half : 0;
        double deviation = n == 1 ? lonelyDeviation(units, h, random) : lambda * (expansion - 1);
        int unit = tier.firstUnit(h) + k;
        gains[h] = carried * deviation;
        level.multipliers()[unit] = above.multipliers()[tier.parent(h)] + gains[h];
        level.carried()[unit] = carried * Math.sqrt(expansion * fraction);
      }
    }
    units.recentre(gains, level.multipliers());
    return level;
  }
}
