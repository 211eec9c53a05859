package org.nonprobj.internal.imputation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matching.DonorWeights;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.numeric.Vectors;

/**
 * One pass of the {@link Sandwich}. Its sums are the form without the effects; then each total's Σ
 * κ·r·x over the effects' columns x; and then their Σ xx'. Donors are summed by cell before they
 * meet the domains that use them.
 *
 * @param sides one for each of the grid's targets
 * @param first whether the links are the first run of recipients'. Later runs add only their own
 */
record SandwichSums(NumberedDomains domains, DomainTotals grid, List<Side> sides, boolean first)
    implements Sample.Terms {
  record Matched(Usage usage, DonorWeights links) implements Serializable {}

  record Side(
      Slice.Values residuals, @Nullable Matched matched, Effect.Columns columns, boolean imputing)
      implements Serializable {}

  /** A slice as one target's matches see it: each row's cell, and the rows in use. */
  private record Seen(int position, Usage usage, DonorWeights links, double[] cells, int[] rows) {}

  static int gram(DomainTotals grid, int width) {
    return grid.length() + grid.size() * width;
  }

  static int length(DomainTotals grid, int width) {
    return gram(grid, width) + width * width;
  }

  @Override
  public void add(Slice slice, double[] sums) {
    double[][] r = sides.stream().map(side -> side.residuals.on(slice)).toArray(double[][]::new);
    List<Seen> matched = new ArrayList<>();
    for (int a = 0; a < sides.size(); a++) {
      Matched own = sides.get(a).matched;
      if (own != null) {
        double[] cells = slice.of(own.usage.cells());
        matched.add(new Seen(a, own.usage, own.links, cells, own.usage.used(cells)));
      }
    }
    for (int a = 0; a < matched.size(); a++) {
      for (int b = 0; b <= a; b++) {
        addPair(matched.get(a), matched.get(b), r, sums);
      }
    }
    if (first) {
      int[][] homes = domains.ofDonors(slice);
      matched.forEach(seen -> addPopulation(seen, r, homes, sums));
      addEffects(slice, matched, r, homes, sums);
    }
  }

  private void addPair(Seen a, Seen b, double[][] r, double[] sums) {
    double sum = 0;
    for (int at = 0; at < a.rows.length; at++) {
      int row = a.rows[at];
      sum += r[a.position][row] * r[b.position][row];
      int next = at + 1 < a.rows.length ? a.rows[at + 1] : -1;
      if (next < 0 || a.cells[next] != a.cells[row] || b.cells[next] != b.cells[row]) {
        int other = (int) b.cells[row];
        if (sum != 0 && b.usage.from(other) < b.usage.from(other + 1)) {
          // One triangle stands for both.
          double products = a.position == b.position ? sum : 2 * sum;
          if (first) {
            addShared(a, (int) a.cells[row], b, other, products, sums);
          }
          addOwn(a, (int) a.cells[row], b, other, products, sums);
        }
        sum = 0;
      }
    }
  }

  private void addShared(Seen a, int cell, Seen b, int other, double products, double[] sums) {
    Usage left = a.usage;
    Usage right = b.usage;
    int from = right.seek(other, grid.from());
    int to = right.seek(other, grid.to());
    int end = left.seek(cell, grid.to());
    for (int g = left.seek(cell, grid.from()); g < end; g++) {
      for (int h = grid.full() ? from : g; h < (grid.full() ? to : g + 1); h++) {
        sums[grid.place(a.position, left.domains()[g], b.position, right.domains()[h])] +=
            left.kappas()[g] * right.kappas()[h] * products;
      }
    }
  }

  private void addOwn(Seen a, int cell, Seen b, int other, double products, double[] sums) {
    int there = b.links.start()[other];
    int end = b.links.start()[other + 1];
    for (int at = a.links.start()[cell]; at < a.links.start()[cell + 1]; at++) {
      int i = a.links.recipients()[at];
      while (there < end && b.links.recipients()[there] < i) {
        there++;
      }
      if (there < end && b.links.recipients()[there] == i) {
        double d = domains.d()[i];
        double term = -(d * a.links.omega()[at]) * (d * b.links.omega()[there++]) * products;
        for (int[] g : domains.ofRecipients()) {
          for (int[] h : domains.ofRecipients()) {
            grid.add(sums, a.position, g[i], b.position, h[i], term);
          }
        }
      }
    }
  }

  private void addPopulation(Seen a, double[][] r, int[][] homes, double[] sums) {
    for (int row : a.rows) {
      int cell = (int) a.cells[row];
      for (int[] split : homes) {
        int home = split[row];
        if (grid.has(home)) {
          int end = a.usage.seek(cell, grid.full() ? grid.to() : home + 1);
          for (int at = a.usage.seek(cell, grid.full() ? grid.from() : home); at < end; at++) {
            double term = a.usage.kappas()[at] * r[a.position][row];
            for (int b = 0; b < r.length; b++) {
              sums[grid.place(a.position, a.usage.domains()[at], b, home)] -= term * r[b][row];
            }
          }
        }
      }
    }
  }

  private void addEffects(
      Slice slice, List<Seen> matched, double[][] r, int[][] homes, double[] sums) {
    List<double[]> columns = new ArrayList<>();
    for (int a = 0; a < sides.size(); a++) {
      List<double[]> own = sides.get(a).columns.of(slice);
      columns.addAll(own);
      for (int g = 0; sides.get(a).imputing && g < own.size(); g++) {
        for (int b = 0; b < r.length; b++) {
          for (int[] split : homes) {
            for (int row = 0; row < split.length; row++) {
              grid.add(sums, a, grid.from() + g, b, split[row], -own.get(g)[row] * r[b][row]);
            }
          }
        }
      }
    }
    if (columns.isEmpty()) {
      return;
    }
    for (Seen seen : matched) {
      double[] noise = Vectors.gather(r[seen.position], seen.rows);
      seen.usage.addTotals(
          Vectors.gather(seen.cells, seen.rows),
          columns.stream().map(x -> Vectors.times(noise, Vectors.gather(x, seen.rows))).toList(),
          grid.from(),
          grid.to(),
          sums,
          grid.length() + grid.index(seen.position, grid.from()) * columns.size());
    }
    Grouped.addGram(columns, Vectors.filled(slice.size(), 1), sums, gram(grid, columns.size()));
  }
}
