package org.nonprobj.internal.imputation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.nonprobj.internal.matching.DonorWeights;
import org.nonprobj.internal.matching.Matches;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * How heavily each domain's total uses each cell of donors: κ = Σ d·ω over its recipients. A cell
 * lists only the domains that use it, so many domains take little more room than one.
 *
 * @param cells each sample row's cell, or -1
 * @param start where each cell's domains begin, and at the end their number
 * @param domains ascending within a cell
 */
record Usage(View<double[]> cells, int[] start, int[] domains, double[] kappas)
    implements Serializable {
  private static final int MOST_LINKS = 1 << 21;

  /** Columns of values for some of a slice's rows. */
  @FunctionalInterface
  interface Columns extends Serializable {
    List<double[]> of(Slice slice, int[] rows);
  }

  /** Returns how many recipients' links are held at once. */
  static int recipientsAtOnce(Matches matches) {
    return Math.max(1, MOST_LINKS / matches.k());
  }

  static Usage of(Matches matches, View<double[]> cells, NumberedDomains all) {
    int recipients = all.d().length;
    int step = recipientsAtOnce(matches);
    Usage usage = new Usage(cells, new int[1], new int[0], new double[0]);
    for (int first = 0; first < recipients; first += step) {
      usage = usage.plus(matches.links(first, Math.min(recipients, first + step)), all);
    }
    return usage;
  }

  private Usage plus(DonorWeights links, NumberedDomains all) {
    long most = domains.length + (long) links.omega().length * all.ofRecipients().length;
    int[] starts = new int[links.cells() + 1];
    int[] listed = new int[Math.toIntExact(Math.min(most, (long) links.cells() * all.count()))];
    double[] values = new double[listed.length];
    double[] sums = new double[all.count()];
    boolean[] seen = new boolean[all.count()];
    int next = 0;
    for (int cell = 0; cell < links.cells(); cell++) {
      if (links.start()[cell] == links.start()[cell + 1] && domains.length == 0) {
        starts[cell + 1] = next;
        continue;
      }
      for (int at = from(cell); at < from(cell + 1); at++) {
        listed[next++] = domains[at];
        seen[domains[at]] = true;
        sums[domains[at]] = kappas[at];
      }
      for (int at = links.start()[cell]; at < links.start()[cell + 1]; at++) {
        int recipient = links.recipients()[at];
        for (int[] split : all.ofRecipients()) {
          int domain = split[recipient];
          if (domain >= 0) {
            if (!seen[domain]) {
              seen[domain] = true;
              listed[next++] = domain;
            }
            sums[domain] += all.d()[recipient] * links.omega()[at];
          }
        }
      }
      if (next - starts[cell] > 1) {
        Arrays.sort(listed, starts[cell], next);
      }
      for (int at = starts[cell]; at < next; at++) {
        values[at] = sums[listed[at]];
        sums[listed[at]] = 0;
        seen[listed[at]] = false;
      }
      starts[cell + 1] = next;
    }
    return new Usage(cells, starts, Arrays.copyOf(listed, next), Arrays.copyOf(values, next));
  }

  /** Returns where a cell's domains begin. Cells that are not listed have none. */
  int from(int cell) {
    return start[Math.max(0, Math.min(cell, start.length - 1))];
  }

  /** Returns the place in a cell's list of the first domain that is not below this one. */
  int seek(int cell, int domain) {
    int found = Arrays.binarySearch(domains, from(cell), from(cell + 1), domain);
    return found >= 0 ? found : -found - 1;
  }

  /** Returns one domain's κ in a cell. */
  double kappa(int cell, int domain) {
    int at = seek(cell, domain);
    return at < from(cell + 1) && domains[at] == domain ? kappas[at] : 0;
  }

  /** Returns one domain's κ for each row of a block. */
  double[] kappa(int domain, Block block, Run run) {
    return Arrays.stream(cells.on(block, run)).map(cell -> kappa((int) cell, domain)).toArray();
  }

  /** Returns the rows that some recipient uses, cell after cell, given each row's cell. */
  int[] used(double[] cellOfRow) {
    long[] keys = new long[cellOfRow.length];
    int count = 0;
    for (int row = 0; row < keys.length; row++) {
      int cell = (int) cellOfRow[row];
      if (cell >= 0 && cell + 1 < start.length && start[cell] < start[cell + 1]) {
        keys[count++] = (long) cell << 32 | row;
      }
    }
    Arrays.sort(keys, 0, count);
    int[] rows = new int[count];
    Arrays.setAll(rows, at -> (int) keys[at]);
    return rows;
  }

  /** Returns each domain's Σ κ·x over the sample, domain after domain, for so many columns x. */
  double[] totals(Sample sample, int domainCount, int width, Columns columns, Run run) {
    return sample.sum(
        domainCount * width,
        (slice, sums) -> {
          double[] cellOfRow = slice.of(cells);
          int[] rows = used(cellOfRow);
          if (rows.length > 0) {
            addTotals(
                Vectors.gather(cellOfRow, rows), columns.of(slice, rows), 0, domainCount, sums, 0);
          }
        },
        run);
  }

  /** Adds Σ κ·x for a range of domains, over rows that come cell after cell. */
  void addTotals(
      double[] cellOfRow, List<double[]> columns, int first, int last, double[] into, int at) {
    double[] sums = new double[columns.size()];
    for (int row = 0; row < cellOfRow.length; row++) {
      for (int j = 0; j < sums.length; j++) {
        sums[j] += columns.get(j)[row];
      }
      int cell = (int) cellOfRow[row];
      if (row + 1 == cellOfRow.length || cellOfRow[row + 1] != cell) {
        int end = seek(cell, last);
        for (int entry = seek(cell, first); entry < end; entry++) {
          int place = at + (domains[entry] - first) * sums.length;
          for (int j = 0; j < sums.length; j++) {
            into[place + j] += kappas[entry] * sums[j];
          }
        }
        Arrays.fill(sums, 0);
      }
    }
  }
}
