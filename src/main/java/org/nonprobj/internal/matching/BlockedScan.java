package org.nonprobj.internal.matching;

import java.util.Arrays;

/**
 * Measures every point, for dimensions that defeat a tree. Points lie in blocks, column by column,
 * so that the compiler vectorises the distances and a batch of queries finds a block in the cache.
 */
final class BlockedScan implements Index {
  private static final int BLOCK = 1024;

  private final double[][][] blocks;

  BlockedScan(Points points) {
    int width = points.width();
    blocks = new double[(points.count() + BLOCK - 1) / BLOCK][][];
    for (int b = 0; b < blocks.length; b++) {
      int size = Math.min(BLOCK, points.count() - b * BLOCK);
      blocks[b] = new double[width][size];
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < width; j++) {
          blocks[b][j][i] = points.coordinates()[(b * BLOCK + i) * width + j];
        }
      }
    }
  }

  @Override
  public int batch() {
    return 32;
  }

  @Override
  public void search(Points queries, int first, int count, Neighbourhood[] into) {
    double[] reach = new double[BLOCK];
    for (int b = 0; b < blocks.length; b++) {
      double[][] block = blocks[b];
      for (int q = 0; q < count; q++) {
        Arrays.fill(reach, 0);
        for (int j = 0; j < block.length; j += 2) {
          int at = (first + q) * block.length + j;
          add(
              block[j],
              queries.coordinates()[at],
              block[j + 1],
              queries.coordinates()[at + 1],
              reach);
        }
        offer(reach, b * BLOCK, block[0].length, into[q]);
      }
    }
  }

  private static void add(double[] xs, double x, double[] ys, double y, double[] reach) {
    for (int i = 0; i < xs.length; i++) {
      double a = xs[i] - x;
      double b = ys[i] - y;
      reach[i] += a * a + b * b;
    }
  }

  private static void offer(double[] reach, int first, int size, Neighbourhood found) {
    double bound = found.bound();
    for (int i = 0; i < size; i++) {
      if (reach[i] <= bound) {
        found.offer(first + i, reach[i]);
        bound = found.bound();
      }
    }
  }
}
