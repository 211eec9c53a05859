package org.nonprobj.internal.multilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Buckets;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * The model's variance g'H⁻¹g of sums over reference rows, with g = Σ share·m′·A. Once the largest
 * term is eliminated from g, it is a quadratic form in the dense part plus a sum of squares.
 *
 * @param slopes m′ of each row
 * @param inverse the dense block of H⁻¹
 */
record Poststrata(
    ModelMatrix z,
    Layout layout,
    double[] slopes,
    Elimination system,
    double[][] inverse,
    double[] termVariances,
    double dispersion,
    Run run) {

  /**
   * A sparse g after the elimination.
   *
   * @param columns where its dense part is not zero
   * @param levels where the rest is not zero: sampled levels of the largest term, and unsampled
   *     ones
   * @param loadings those elements, each times the SD that its level has given the dense part
   */
  private record Gradient(int[] columns, double[] values, int[] levels, double[] loadings) {}

  double[] variances(List<Split> splits) {
    DoubleStream.Builder all = DoubleStream.builder();
    splits.forEach(split -> forEachGradient(split, g -> all.add(variance(g))));
    return all.build().toArray();
  }

  private double variance(Gradient g) {
    double sum = Vectors.dot(g.loadings(), g.loadings());
    for (int a = 0; a < g.columns().length; a++) {
      sum +=
          g.values()[a] * Elimination.sparseDot(g.columns(), g.values(), inverse[g.columns()[a]]);
    }
    return dispersion * sum;
  }

  DMatrixRMaj covariance(List<Split> splits) {
    List<Gradient> all = new ArrayList<>();
    splits.forEach(split -> forEachGradient(split, all::add));
    DMatrixRMaj covariance = new DMatrixRMaj(all.size(), all.size());
    run.forEach(
        all.size(),
        e -> {
          Gradient g = all.get(e);
          double[] solved = new double[layout.total];
          for (int a = 0; a < g.columns().length; a++) {
            Vectors.addTo(solved, g.values()[a], inverse[g.columns()[a]]);
          }
          for (int a = 0; a < g.levels().length; a++) {
            solved[g.levels()[a]] = g.loadings()[a];
          }
          for (int f = 0; f <= e; f++) {
            Gradient other = all.get(f);
            double sum =
                Elimination.sparseDot(other.columns(), other.values(), solved)
                    + Elimination.sparseDot(other.levels(), other.loadings(), solved);
            covariance.set(e, f, dispersion * sum);
            covariance.set(f, e, dispersion * sum);
          }
        });
    return covariance;
  }

  private void forEachGradient(Split split, Consumer<Gradient> action) {
    Buckets rows =
        Buckets.of(z.rows(), split.groups(), i -> split.shares()[i] == 0 ? -1 : split.codes()[i]);
    int[][] codes =
        layout.terms.stream()
            .map(term -> Objects.requireNonNull(term.referenceCodes()))
            .toArray(int[][]::new);
    double[] fixed = new double[layout.fixed];
    double[] g = new double[layout.total];
    BitSet touched = new BitSet(layout.total);
    for (int group = 0; group < split.groups(); group++) {
      for (int at = rows.first()[group]; at < rows.first()[group + 1]; at++) {
        run.checkCancelled();
        int row = rows.items()[at];
        double factor = split.shares()[row] * slopes[row];
        z.row(row, fixed);
        Vectors.addTo(g, factor, fixed);
        for (int k = 0; k < codes.length; k++) {
          if (codes[k][row] >= 0) {
            int position = layout.position[k][codes[k][row]];
            g[position] += factor;
            touched.set(position);
          }
        }
      }
      touched.clear(0, layout.dense);
      action.accept(drain(g, touched.stream().toArray()));
      touched.clear();
    }
  }

  // Leaves g zero for the next group.
  private Gradient drain(double[] g, int[] levels) {

    double[] loadings = new double[levels.length];
    for (int a = 0; a < levels.length; a++) {
      int position = levels[a];
      if (position < layout.fitted) {
        system.reduce(g, position - layout.dense, g[position]);
        loadings[a] = g[position] / Math.sqrt(system.diagonal[position - layout.dense]);
      } else {
        loadings[a] = g[position] * Math.sqrt(termVariances[layout.termAt[position]]);
      }
      g[position] = 0;
    }
    int[] columns = Vectors.support(Arrays.copyOf(g, layout.dense));
    Gradient gradient = new Gradient(columns, Vectors.gather(g, columns), levels, loadings);
    Arrays.fill(g, 0, layout.dense, 0);
    return gradient;
  }
}
