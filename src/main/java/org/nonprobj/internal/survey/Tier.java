package org.nonprobj.internal.survey;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Buckets;
import org.nonprobj.internal.numeric.Vectors;

/** A stage with its strata and units (clusters) numbered from 0, the units stratum by stratum. */
final class Tier {
  // survey's threshold for a stratum that was taken whole.
  private static final double CENSUS = 1e-7;

  private final Stage stage;
  private final int[] stratumOfRow;
  private final int[] unitOfRow;
  private final int[] firstUnit;
  private final int[] firstRow;
  private final int[] parent;
  private final int parents;
  private final double[] correction;

  /** Numbers the stage within the units of the one above it, which is null for the first. */
  Tier(Stage stage, int rows, @Nullable Tier above) {
    this.stage = stage;
    parents = above == null ? 1 : above.units();
    int[] outer = above == null ? new int[rows] : above.unitOfRow;
    stratumOfRow = nest(outer, stage.strata() == null ? new int[rows] : stage.strata());
    int[] seen =
        stage.clusters() == null
            ? IntStream.range(0, rows).toArray()
            : nest(stratumOfRow, stage.clusters());
    firstRow = firstRows(stratumOfRow);
    parent = Vectors.gather(outer, firstRow);
    int[] rowOfSeen = firstRows(seen);
    Buckets units = Buckets.of(rowOfSeen.length, strata(), s -> stratum(rowOfSeen[s]));
    firstUnit = units.first();
    int[] rowOfUnit = Vectors.gather(rowOfSeen, units.items());
    correction =
        Vectors.of(
            rowOfUnit.length, u -> 1 - drawn(stratum(rowOfUnit[u])) / populationAt(rowOfUnit[u]));
    int[] unitOfSeen = firstRows(units.items());
    unitOfRow = Vectors.gather(unitOfSeen, seen);
  }

  // Numbers the distinct pairs in order of first appearance.
  private static int[] nest(int[] outer, int[] inner) {
    Map<Long, Integer> numbers = new HashMap<>();
    int[] nested = new int[outer.length];
    for (int i = 0; i < nested.length; i++) {
      if (i > 0 && outer[i] == outer[i - 1] && inner[i] == inner[i - 1]) {
        nested[i] = nested[i - 1];
      } else {
        // The odd multiplier is one to one, and spreads pairs that Long.hashCode would fold.
        long pair =
            (((long) outer[i] << 32) | Integer.toUnsignedLong(inner[i])) * 0x9e3779b97f4a7c15L;
        nested[i] = numbers.computeIfAbsent(pair, unused -> numbers.size());
      }
    }
    return nested;
  }

  private static int[] firstRows(int[] numbered) {
    int[] first = new int[numbered.length];
    int count = 0;
    for (int i = numbered.length - 1; i >= 0; i--) {
      first[numbered[i]] = i;
      count = Math.max(count, numbered[i] + 1);
    }
    return Arrays.copyOf(first, count);
  }

  int strata() {
    return firstRow.length;
  }

  int units() {
    return correction.length;
  }

  /** Returns the number of units of the stage above; 1 for the first stage. */
  int parents() {
    return parents;
  }

  /** Returns each row's unit. Never write the array. */
  int[] unitOfRow() {
    return unitOfRow;
  }

  /** Returns each row's stratum. Never write the array. */
  int[] stratumOfRow() {
    return stratumOfRow;
  }

  int stratum(int row) {
    return stratumOfRow[row];
  }

  /** Returns the stratum's first unit; the next stratum's first ends the range. */
  int firstUnit(int stratum) {
    return firstUnit[stratum];
  }

  /** Returns the number of the stratum's units that have rows. */
  int present(int stratum) {
    return firstUnit[stratum + 1] - firstUnit[stratum];
  }

  /** Returns the number of units drawn, with those that a subset left out. */
  int drawn(int stratum) {
    int[] sizes = stage.sampleSizes();
    return sizes == null ? present(stratum) : Math.max(present(stratum), sizes[firstRow[stratum]]);
  }

  /** Returns the unit of the stage above that holds the stratum. */
  int parent(int stratum) {
    return parent[stratum];
  }

  double population(int stratum) {
    return populationAt(firstRow[stratum]);
  }

  double populationAt(int row) {
    return stage.populationSizes() == null
        ? Double.POSITIVE_INFINITY
        : stage.populationSizes()[row];
  }

  double fraction(int stratum) {
    return drawn(stratum) / population(stratum);
  }

  /** Returns one minus each unit's sampling fraction. Never write the array. */
  double[] corrections() {
    return correction;
  }

  boolean census(int stratum) {
    for (int unit = firstUnit[stratum]; unit < firstUnit[stratum + 1]; unit++) {
      if (correction[unit] >= CENSUS) {
        return false;
      }
    }
    return true;
  }

  /** Says whether the stratum has a sampling variance and only one unit to estimate it from. */
  boolean lonely(int stratum) {
    return drawn(stratum) == 1 && !census(stratum);
  }

  String name(int stratum) {
    return stage.stratumName().apply(firstRow[stratum]);
  }

  int firstRow(int stratum) {
    return firstRow[stratum];
  }

  /** Returns each row's weight times its unit's multiplier. */
  double[] reweight(double[] weights, double[] multipliers) {
    double[] result = new double[weights.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = weights[i] * multipliers[unitOfRow[i]];
    }
    return result;
  }
}
