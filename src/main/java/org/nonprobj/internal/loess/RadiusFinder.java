package org.nonprobj.internal.loess;

import java.util.Arrays;
import org.nonprobj.internal.numeric.Vectors;

/** Finds the squared distance from a point to its q-th nearest row. For one thread. */
final class RadiusFinder {
  private final Cloud cloud;
  private final double[] counts;
  private final double rank;
  private final double[] distances;
  private final int[] bucketOf;
  private final double[] histogram;
  private final double[] values;
  private final double[] valueCounts;
  private final double radiusAtCentre;

  /** Takes the distinct points, the rows on each, and q. */
  RadiusFinder(Cloud cloud, double[] counts, double rank) {
    this.cloud = cloud;
    this.counts = counts;
    this.rank = rank;
    distances = new double[cloud.size()];
    bucketOf = new int[cloud.size()];
    histogram = new double[Math.max(8, Math.min(2048, cloud.size() / 8))];
    values = new double[cloud.size()];
    valueCounts = counts.clone();
    cloud.squaredDistances(new double[Cloud.AXES], values);
    radiusAtCentre = Math.sqrt(select(cloud.size(), rank));
  }

  // The triangle inequality brackets the radius, and a histogram narrows it to a few rows.
  double squaredRadius(double[] point) {
    cloud.squaredDistances(point, distances);
    double away = Math.sqrt(Vectors.dot(point, point));
    double least = Math.pow(Math.max(0, away - radiusAtCentre), 2);
    double perUnit = histogram.length / (Math.pow(away + radiusAtCentre, 2) - least);
    int top = histogram.length - 1;
    Arrays.fill(histogram, 0);
    for (int i = 0; i < distances.length; i++) {
      int bucket = Math.max(0, Math.min(top, (int) ((distances[i] - least) * perUnit)));
      bucketOf[i] = bucket;
      histogram[bucket] += counts[i];
    }
    double left = rank;
    int bucket = 0;
    while (histogram[bucket] < left) {
      left -= histogram[bucket++];
    }
    int size = 0;
    for (int i = 0; i < distances.length; i++) {
      if (bucketOf[i] == bucket) {
        values[size] = distances[i];
        valueCounts[size++] = counts[i];
      }
    }
    return select(size, left);
  }

  // Quickselect on the first `size` values, each counted as often as it occurs.
  private double select(int size, double wanted) {
    int remaining = size;
    double left = wanted;
    for (long state = size; ; ) {
      state = state * 6364136223846793005L + 1442695040888963407L;
      double pivot = values[(int) ((state >>> 33) % remaining)];
      double below = 0;
      double equal = 0;
      for (int i = 0; i < remaining; i++) {
        below += values[i] < pivot ? valueCounts[i] : 0;
        equal += values[i] == pivot ? valueCounts[i] : 0;
      }
      if (below < left && left <= below + equal) {
        return pivot;
      }
      boolean lower = left <= below;
      left -= lower ? 0 : below + equal;
      int kept = 0;
      for (int i = 0; i < remaining; i++) {
        if (lower ? values[i] < pivot : values[i] > pivot) {
          values[kept] = values[i];
          valueCounts[kept++] = valueCounts[i];
        }
      }
      remaining = kept;
    }
  }
}
