package org.nonprobj.internal.problem;

import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Grouped;

/**
 * The pairs of domains of two series that can share rows, for a sample in memory: each domain with
 * itself within one breakdown, and else every pair. A bilinear form sums over these cells.
 */
public record Overlap(Problem problem, Series a, Series b) {
  private boolean same() {
    return a.breakdown() == b.breakdown();
  }

  /** Returns the first series' domain in a cell. */
  public int first(int cell) {
    return same() ? cell : cell / b.size();
  }

  /** Returns the second series' domain in a cell. */
  public int second(int cell) {
    return same() ? cell : cell % b.size();
  }

  /** Sums a value over each cell's rows of the non-probability sample. */
  public double[] ofSample(double[] values) {
    return sums(values, sampleCodes(a), sampleCodes(b));
  }

  /** Sums a value over each cell's rows of the reference. */
  public double[] ofReference(double[] values) {
    return sums(values, problem.referenceCodes(a), problem.referenceCodes(b));
  }

  private int @Nullable [] sampleCodes(Series series) {
    return series.overall() ? null : problem.breakdowns().get(series.breakdown()).sampleCodes();
  }

  private double[] sums(double[] values, int @Nullable [] rows, int @Nullable [] columns) {
    double[] sums = new double[same() ? a.size() : a.size() * b.size()];
    Grouped.addTable(values, rows, same() ? null : columns, b.size(), sums, 0);
    return sums;
  }
}
