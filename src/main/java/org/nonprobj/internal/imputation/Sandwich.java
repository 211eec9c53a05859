package org.nonprobj.internal.imputation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The sandwich V_NP of totals, as a bilinear form. A donor's term in a total is u = κ·r + c, where
 * r estimates its noise and c is a model's {@link Effect}. Two totals a and b have
 *
 * <pre>Σ u_a·u_b − Σ [Σ_i d²·ω_a·ω_b + (κ_a·[in b] + κ_b·[in a]) / 2]·r_a·r_b</pre>
 *
 * <p>The inner sum runs over the recipients of both, whose own noise V_P has counted; the last term
 * is the donor's place in the population.
 */
final class Sandwich {
  private static final int SMOOTHED_AT_ONCE = 32;

  private Sandwich() {}

  /**
   * What one target brings.
   *
   * @param pairing null where no matches carry the noise
   * @param smoothed whether the effect takes a column for each domain, however many there are
   */
  record Part(
      Slice.Values residuals,
      @Nullable Pairing pairing,
      Effect.@Nullable Source effect,
      boolean smoothed) {}

  /** Computes the form, given a part for each of the grid's targets. */
  static double[] of(
      Sample sample, NumberedDomains domains, DomainTotals grid, List<Part> parts, Run run) {
    if (grid.full() || grid.domains() <= SMOOTHED_AT_ONCE || !parts.get(0).smoothed) {
      return whole(sample, domains, grid, parts, run);
    }
    List<double[]> diagonal = new ArrayList<>();
    for (int from = grid.from(); from < grid.to(); from += SMOOTHED_AT_ONCE) {
      DomainTotals some =
          new DomainTotals(
              grid.targets(), from, Math.min(grid.to(), from + SMOOTHED_AT_ONCE), false);
      diagonal.add(whole(sample, domains, some, parts, run));
    }
    return Vectors.concat(diagonal);
  }

  private static double[] whole(
      Sample sample, NumberedDomains domains, DomainTotals grid, List<Part> parts, Run run) {
    List<Effect.Terms> terms = new ArrayList<>();
    int recipients = domains.d().length;
    int step = recipients;
    int width = 0;
    for (Part part : parts) {
      Effect.Terms own =
          part.effect == null
              ? new Effect.Terms(slice -> List.of(), new double[grid.domains()][0], false)
              : part.effect.of(grid.from(), grid.to(), run);
      terms.add(own);
      width += own.width();
      if (part.pairing != null) {
        step = Math.min(step, Usage.recipientsAtOnce(part.pairing.matches()));
      }
    }
    double[] sums = new double[SandwichSums.length(grid, width)];
    for (int first = 0; first < recipients; first += step) {
      int last = Math.min(recipients, first + step);
      List<SandwichSums.Side> sides = new ArrayList<>();
      for (Part part : parts) {
        Pairing pairing = part.pairing;
        SandwichSums.Matched matched =
            pairing == null
                ? null
                : new SandwichSums.Matched(pairing.usage(), pairing.matches().links(first, last));
        Effect.Terms own = terms.get(sides.size());
        sides.add(new SandwichSums.Side(part.residuals, matched, own.columns(), own.imputing()));
      }
      SandwichSums pass = new SandwichSums(domains, grid, sides, first == 0);
      Vectors.addTo(sums, 1, sample.sum(sums.length, pass, run));
    }
    return loaded(grid, terms, width, sums);
  }

  /** Adds Σ (2κ·r + c)·c to the form, from the sums over the effects' columns. */
  private static double[] loaded(
      DomainTotals grid, List<Effect.Terms> terms, int width, double[] sums) {
    int[] starts = new int[terms.size() + 1];
    for (int a = 0; a < terms.size(); a++) {
      starts[a + 1] = starts[a] + terms.get(a).width();
    }
    double[] form = Arrays.copyOf(sums, grid.length());
    int gram = SandwichSums.gram(grid, width);
    for (int q = 0; q < grid.size(); q++) {
      int a = q / grid.domains();
      int g = q % grid.domains();
      int cross = grid.length() + q * width;
      double[] row = Vectors.scaled(Arrays.copyOfRange(sums, cross, cross + width), 2);
      double[] own = terms.get(a).loadings()[g];
      for (int j : Vectors.support(own)) {
        int i = starts[a] + j;
        for (int m = 0; m < width; m++) {
          row[m] += own[j] * sums[gram + Math.max(i, m) * width + Math.min(i, m)];
        }
      }
      for (int other = grid.full() ? 0 : q; other < (grid.full() ? grid.size() : q + 1); other++) {
        int b = other / grid.domains();
        int h = other % grid.domains();
        double[] part = Arrays.copyOfRange(row, starts[b], starts[b + 1]);
        double sum = Vectors.dot(terms.get(b).loadings()[h], part);
        grid.add(form, a, grid.from() + g, b, grid.from() + h, sum);
      }
    }
    return form;
  }
}
