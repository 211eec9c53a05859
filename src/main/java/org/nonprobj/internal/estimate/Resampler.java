package org.nonprobj.internal.estimate;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.SharedStateDiscreteSampler;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.problem.CaseWeights;
import org.nonprobj.internal.problem.Weights;

/**
 * Draws the non-probability sample with replacement. Whole-number case weights are units, so their
 * sum is drawn; otherwise rows are drawn and keep their weights. Every unit keeps its base weight.
 */
final class Resampler {
  private static final int UNITS_LISTED_PER_ROW = 8;

  private final Block sample;
  private final double[] weights;
  private final boolean whole;
  private final int draws;

  /** The row of each unit; null when the units are too many to list. */
  private final int @Nullable [] rowOfUnit;

  private final Lazy<SharedStateDiscreteSampler> byWeight = new Lazy<>();

  Resampler(Block sample) {
    this.sample = sample;
    weights = sample.cases();
    whole = CaseWeights.whole(weights);
    double units = CaseWeights.units(weights);
    if (units > Integer.MAX_VALUE) {
      throw badInput(
          "`case_weights` add up to %s units, and the bootstrap can draw %s. Use `var_method ="
              + " \"analytic\"`.",
          units, Integer.MAX_VALUE);
    }
    draws = (int) units;
    if (draws / UNITS_LISTED_PER_ROW > weights.length) {
      rowOfUnit = null;
      return;
    }
    rowOfUnit = new int[draws];
    int unit = 0;
    for (int row = 0; row < weights.length; row++) {
      int end = unit + (whole ? (int) weights[row] : weights[row] > 0 ? 1 : 0);
      Arrays.fill(rowOfUnit, unit, end, row);
      unit = end;
    }
  }

  /** Returns one resample, beside these weights of the reference. */
  Weights draw(UniformRandomProvider random, double[] referenceWeights) {
    int[] copies = rowOfUnit == null ? drawMany(random) : drawListed(rowOfUnit, random);
    double[] drawn = new double[copies.length];
    for (int row = 0; row < drawn.length; row++) {
      drawn[row] = whole ? copies[row] : copies[row] * weights[row];
    }
    return new Weights(sample.timesBase(drawn), copies, referenceWeights);
  }

  private int[] drawListed(int[] rows, UniformRandomProvider random) {
    int[] copies = new int[weights.length];
    for (int k = 0; k < draws; k++) {
      copies[rows[random.nextInt(draws)]]++;
    }
    return copies;
  }

  // Poisson counts are multinomial given their sum, so aim a little low and draw the rest singly.
  private int[] drawMany(UniformRandomProvider random) {
    int[] copies = new int[weights.length];
    double rate = Math.max(0.1, 1 - 6 / Math.sqrt(draws));
    long drawn = 0;
    for (int row = 0; row < copies.length; row++) {
      double mean = rate * weights[row];
      // Two halves, because the sampler's largest mean is half the largest count.
      copies[row] =
          mean == 0
              ? 0
              : PoissonSampler.of(random, mean / 2).sample()
                  + PoissonSampler.of(random, mean / 2).sample();
      drawn += copies[row];
    }
    if (drawn > draws) {
      // About one time in a billion. Starting afresh, singly, is as exact as trying again.
      Arrays.fill(copies, 0);
      drawn = 0;
    }
    SharedStateDiscreteSampler rows =
        byWeight
            .get(() -> GuideTableDiscreteSampler.of(random, weights))
            .withUniformRandomProvider(random);
    for (; drawn < draws; drawn++) {
      copies[rows.sample()]++;
    }
    return copies;
  }
}
