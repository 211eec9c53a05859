package org.nonprobj.internal.matrix;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Coded rows of the non-probability sample. Arrays are shared, never written.
 *
 * @param weights what every equation has: the case weight w, times any base weight a
 * @param rowNumbers each row's position from 0 in the user's data, for messages; null if none went
 * @param targets NaN where a row did not answer
 * @param matrices one for each of the problem's models
 * @param domains for each breakdown, each row's domain or -1
 * @param fleeting whether each pass sees the block afresh, so that collapsing it would not pay
 * @param counts how many of the user's rows each row stands for; null for one each
 * @param base null without base weights
 */
public record Block(
    double[] weights,
    int @Nullable [] rowNumbers,
    List<double[]> targets,
    List<ModelMatrix> matrices,
    List<int[]> domains,
    boolean fleeting,
    double @Nullable [] counts,
    @Nullable BaseWeights base)
    implements Serializable {
  /** Creates a block of single rows. */
  public Block(
      double[] weights,
      int @Nullable [] rowNumbers,
      List<double[]> targets,
      List<ModelMatrix> matrices,
      List<int[]> domains,
      boolean fleeting) {
    this(weights, rowNumbers, targets, matrices, domains, fleeting, null, null);
  }

  /** Returns how many of the user's rows a row stands for. */
  public double count(int row) {
    return counts == null ? 1 : counts[row];
  }

  /** Returns the same rows as patterns, each of so many of the user's rows. */
  public Block withCounts(double[] rows) {
    return new Block(weights, rowNumbers, targets, matrices, domains, fleeting, rows, base);
  }

  /** Returns the number of rows. */
  public int size() {
    return weights.length;
  }

  /** Returns a row's number in the user's data, from 1. */
  public int rowNumber(int row) {
    return 1 + (rowNumbers == null ? row : rowNumbers[row]);
  }

  /** Returns the same rows under other weights, which include any base weights. */
  public Block withWeights(double[] others) {
    BaseWeights parts =
        base == null
            ? null
            : new BaseWeights(Vectors.of(size(), i -> others[i] / base(i)), base.values());
    return new Block(others, rowNumbers, targets, matrices, domains, fleeting, counts, parts);
  }

  /** Returns the same rows and case weights with these base weights, or with none. */
  public Block withBase(double @Nullable [] values) {
    double[] products = values == null ? cases() : Vectors.times(cases(), values);
    BaseWeights parts = values == null ? null : new BaseWeights(cases(), values);
    return new Block(products, rowNumbers, targets, matrices, domains, fleeting, counts, parts);
  }

  /** Returns the case weights w. */
  public double[] cases() {
    return base == null ? weights : base.cases();
  }

  /** Returns a row's base weight a, which is 1 where there are none. */
  public double base(int row) {
    return base == null ? 1 : base.values()[row];
  }

  /** Returns a times each row's value. The result may be the argument itself. */
  public double[] timesBase(double[] values) {
    return base == null ? values : Vectors.times(values, base.values());
  }

  /** Returns the weight of one of a row's units, of which it has w if those are frequencies. */
  public double unitWeight(int row, boolean frequencies) {
    return frequencies ? base(row) : weights[row];
  }

  /**
   * Returns w·a²·f for a range of rows: the factor on the square of a derivative in w·a, in the
   * sample's variance. f is 1 − π/a, and 1 where no weights 1/π are given.
   */
  public double[] unsampled(int from, int to, double @Nullable [] inverse) {
    double[] factors = new double[to - from];
    for (int i = from; i < to; i++) {
      double left = inverse == null ? base(i) : base(i) - 1 / inverse[i];
      factors[i - from] = weights[i] != 0 && left > 0 ? weights[i] * left : 0;
    }
    return factors;
  }

  /** Returns the same rows with other targets. */
  public Block withTargets(List<double[]> others) {
    return new Block(weights, rowNumbers, others, matrices, domains, fleeting, counts, base);
  }

  /** Returns the same rows with other columns. */
  public Block withMatrices(List<ModelMatrix> others) {
    return new Block(weights, rowNumbers, targets, others, domains, fleeting, counts, base);
  }

  /** Returns the same rows in other domains. */
  public Block withDomains(List<int[]> others) {
    return new Block(weights, rowNumbers, targets, matrices, others, fleeting, counts, base);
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
