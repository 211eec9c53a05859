package org.nonprobj.internal.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** A few of a block's rows, copied so that many small loops find them in the cache. */
public final class Slice {
  private static final int ROWS = 1024;

  private final Block block;
  private final int from;
  private final int to;
  private final Run run;
  private final double[] weights;
  private final boolean unweighted;
  private final int[][] domains;
  private final IdentityHashMap<Kernel<double[]>, double[]> values = new IdentityHashMap<>();
  private final IdentityHashMap<Kernel<Patterns>, ModelMatrix> matrices = new IdentityHashMap<>();

  private int latestTarget = -1;
  private double[] latestValues = {};

  /** A value for each of a slice's rows. Never write the result. */
  @FunctionalInterface
  public interface Values extends Serializable {
    double[] on(Slice slice);
  }

  private Slice(Block block, int from, int to, Run run) {
    this.block = block;
    this.from = from;
    this.to = to;
    this.run = run;
    weights = Arrays.copyOfRange(block.weights(), from, to);
    boolean any = false;
    for (double weight : weights) {
      any |= weight == 0;
    }
    unweighted = any;
    domains = new int[block.domains().size()][];
    Arrays.setAll(domains, b -> Arrays.copyOfRange(block.domains().get(b), from, to));
  }

  static double[] sum(Block block, int width, Sample.Terms terms, Run run) {
    return run.sum(
        block.size(),
        width,
        (first, end, sums) -> {
          for (int from = first; from < end; from += ROWS) {
            run.checkCancelled();
            terms.add(new Slice(block, from, Math.min(end, from + ROWS), run), sums);
          }
        });
  }

  /** Returns the number of rows. */
  public int size() {
    return weights.length;
  }

  /** Returns the weights w·a. */
  public double[] weights() {
    return weights;
  }

  /** Returns the case weights w. */
  public double[] cases() {
    return block.base() == null ? weights : Arrays.copyOfRange(block.cases(), from, to);
  }

  /** Returns a times each row's value. The result may be the argument itself. */
  public double[] timesBase(double[] perRow) {
    return block.base() == null
        ? perRow
        : Vectors.of(size(), i -> perRow[i] * block.base(from + i));
  }

  /** Returns {@link Block#unsampled} of these rows. */
  public double[] unsampled(@Nullable View<double[]> inverse) {
    return block.unsampled(from, to, inverse == null ? null : inverse.on(block, run));
  }

  /** Returns how many of the user's rows a row stands for. */
  public double count(int row) {
    return block.count(from + row);
  }

  /** Returns a target, with NaN where a row did not answer. Never write it. */
  public double[] target(int target) {
    // Each breakdown asks for the same target in turn.
    if (target != latestTarget) {
      latestValues = Arrays.copyOfRange(block.targets().get(target), from, to);
      latestTarget = target;
    }
    return latestValues;
  }

  /** Returns each row's domain in a breakdown, or null for breakdown -1, the whole population. */
  public int @Nullable [] domains(int breakdown) {
    return breakdown < 0 ? null : domains[breakdown];
  }

  /** Returns a view's values. Rows of weight zero get zero: nothing keeps theirs finite. */
  public double[] of(View<double[]> view) {
    return values.computeIfAbsent(
        view,
        unused -> {
          double[] part = Arrays.copyOfRange(view.on(block, run), from, to);
          for (int i = 0; unweighted && i < part.length; i++) {
            if (weights[i] == 0) {
              part[i] = 0;
            }
          }
          return part;
        });
  }

  /** Returns the rows of a model's columns. */
  public ModelMatrix matrix(View<Patterns> columns) {
    return matrices.computeIfAbsent(columns, unused -> columns.on(block, run).rows(from, to));
  }
}
