package org.nonprobj.internal.matrix;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Coded rows of the non-probability sample. Arrays are shared, never written.
 *
 * @param rowNumbers each row's position from 0 in the user's data, for messages; null if none went
 * @param targets NaN where a row did not answer
 * @param matrices one for each of the problem's models
 * @param domains for each breakdown, each row's domain or -1
 * @param fleeting whether each pass sees the block afresh, so that collapsing it would not pay
 * @param counts how many of the user's rows each row stands for; null for one each
 */
public record Block(
    double[] weights,
    int @Nullable [] rowNumbers,
    List<double[]> targets,
    List<ModelMatrix> matrices,
    List<int[]> domains,
    boolean fleeting,
    double @Nullable [] counts)
    implements Serializable {
  /** Creates a block of single rows. */
  public Block(
      double[] weights,
      int @Nullable [] rowNumbers,
      List<double[]> targets,
      List<ModelMatrix> matrices,
      List<int[]> domains,
      boolean fleeting) {
    this(weights, rowNumbers, targets, matrices, domains, fleeting, null);
  }

  /** Returns how many of the user's rows a row stands for. */
  public double count(int row) {
    return counts == null ? 1 : counts[row];
  }

  /** Returns the same rows as patterns, each of so many of the user's rows. */
  public Block withCounts(double[] rows) {
    return new Block(weights, rowNumbers, targets, matrices, domains, fleeting, rows);
  }

  /** Returns the number of rows. */
  public int size() {
    return weights.length;
  }

  /** Returns a row's number in the user's data, from 1. */
  public int rowNumber(int row) {
    return 1 + (rowNumbers == null ? row : rowNumbers[row]);
  }

  /** Returns the same rows under other weights. */
  public Block withWeights(double[] others) {
    return new Block(others, rowNumbers, targets, matrices, domains, fleeting, counts);
  }

  /** Returns the same rows with other targets. */
  public Block withTargets(List<double[]> others) {
    return new Block(weights, rowNumbers, others, matrices, domains, fleeting, counts);
  }

  /** Returns the same rows with other columns. */
  public Block withMatrices(List<ModelMatrix> others) {
    return new Block(weights, rowNumbers, targets, others, domains, fleeting, counts);
  }

  /** Returns the same rows in other domains. */
  public Block withDomains(List<int[]> others) {
    return new Block(weights, rowNumbers, targets, matrices, others, fleeting, counts);
  }

  /** Returns the weights of the rows that answered a target, and zero for the others. */
  public double[] answered(int target) {
    return Vectors.whereKnown(weights, targets.get(target));
  }

  /** Returns w·y, and zero where a row did not answer. */
  public double[] weightedTarget(int target) {
    return Vectors.whereKnown(Vectors.times(weights, targets.get(target)), targets.get(target));
  }
}
