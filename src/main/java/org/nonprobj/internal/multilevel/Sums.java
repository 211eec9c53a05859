package org.nonprobj.internal.multilevel;

import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** One pass over the cells at given coefficients. Nothing in it depends on the variances. */
final class Sums {
  final double[] coefficients;
  final double deviance;

  /** Each cell's m. */
  final double[] mean;

  /** Σ w·(y − m)·A. */
  final double[] score;

  /** The dense block of Σ w·m′·AA', by rows; only the lower triangle is filled. */
  final double[] gram;

  /** Its diagonal block, for the largest term. */
  final double[] diagonal;

  /** The block between the two, at the columns {@link SampleCells#coupled}. */
  final double[][] coupling;

  private final SampleCells cells;

  Sums(SampleCells cells, double[] coefficients, Run run) {
    this.cells = cells;
    this.coefficients = coefficients;
    mean = new double[cells.rows.count];
    score = new double[cells.layout.fitted];
    diagonal = new double[cells.coupled.length];
    coupling = new double[cells.coupled.length][];
    Piece[] pieces = new Piece[cells.pieces()];
    run.forEach(
        pieces.length,
        p -> {
          pieces[p] = new Piece();
          cells.forLevels(p, run, pieces[p]::addLevel);
        });
    gram = pieces[0].denseGram;
    double total = cells.withinDeviance;
    for (int p = 0; p < pieces.length; p++) {
      total += pieces[p].partialDeviance;
      Vectors.addTo(score, 1, pieces[p].denseScore);
      if (p > 0) {
        Vectors.addTo(gram, 1, pieces[p].denseGram);
      }
    }
    deviance = total;
  }

  /** The sums over a range of levels. What belongs to one level goes straight to its place. */
  private final class Piece {
    private final int dense = cells.layout.dense;
    private final double[] denseScore = new double[dense];
    private final double[] denseGram = new double[dense * dense];
    private final double[] withLevel = new double[dense];
    private double partialDeviance;

    void addLevel(int level) {
      int from = cells.firstCell[level];
      int to = cells.firstCell[level + 1];
      double levelDeviance = 0;
      for (int cell = from; cell < to; cell++) {
        mean[cell] = cells.family.mean(predictor(cell, coefficients[dense + level]));
      }
      for (int cell = from; cell < to; cell++) {
        levelDeviance += cells.weight[cell] * cells.family.deviance(cells.target[cell], mean[cell]);
      }
      partialDeviance += levelDeviance;
      for (int cell = from; cell < to; cell++) {
        double residual = cells.weight[cell] * (cells.target[cell] - mean[cell]);
        double curvature = cells.weight[cell] * cells.family.slope(mean[cell]);
        score[dense + level] += residual;
        diagonal[level] += curvature;
        addCell(cell, residual, curvature);
      }
      int[] columns = cells.coupled[level];
      coupling[level] = new double[columns.length];
      for (int a = 0; a < columns.length; a++) {
        coupling[level][a] = withLevel[columns[a]];
        withLevel[columns[a]] = 0;
      }
    }

    private double predictor(int cell, double effect) {
      SparseRows rows = cells.rows;
      double eta = effect;
      for (int a = rows.start[cell]; a < rows.start[cell + 1]; a++) {
        eta += rows.values[a] * coefficients[rows.columns[a]];
      }
      return eta;
    }

    private void addCell(int cell, double residual, double curvature) {
      int[] columns = cells.rows.columns;
      double[] values = cells.rows.values;
      int from = cells.rows.start[cell];
      int to = cells.rows.start[cell + 1];
      for (int a = from; a < to; a++) {
        double weighted = curvature * values[a];
        denseScore[columns[a]] += residual * values[a];
        withLevel[columns[a]] += weighted;
        int row = columns[a] * dense;
        for (int b = from; b <= a; b++) {
          denseGram[row + columns[b]] += weighted * values[b];
        }
      }
    }
  }
}
