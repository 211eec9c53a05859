package org.nonprobj.internal.imputation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.OutcomeModel;

/**
 * The effect of a model with coefficients: w·z'k(κ)·r, summed over its linear predictors, where k
 * solves J·k = Σ d·ṁ − Σ κ·ṁ. Any number of domains share the columns w·r·z.
 *
 * @param solve applies J⁻¹
 * @param first the target whose residual drives the first linear predictor; the others follow it
 */
record Regression(
    View<Patterns> z,
    Patterns reference,
    List<OutcomeModel.Slope> slopes,
    UnaryOperator<double[]> solve,
    int first)
    implements Effect {
  /** Returns the effect of a linear model of one target, whose slope is 1 in every row. */
  static Regression linear(
      View<Patterns> z, Patterns reference, UnaryOperator<double[]> solve, int target) {
    Slice.Values ones = slice -> Vectors.filled(slice.size(), 1);
    OutcomeModel.Slope flat = new OutcomeModel.Slope(ones, Vectors.filled(reference.size(), 1));
    return new Regression(z, reference, List.of(flat), solve, target);
  }

  @Override
  public Source on(Use use, IntFunction<Slice.Values> residuals, Run run) {
    double[][] k = gaps(use, run);
    Arrays.setAll(k, g -> solve.apply(k[g]));
    // Case weights are frequencies to a regression, but a matched row is one donor.
    boolean frequencies = use.usage() == null;
    List<Slice.Values> scores = new ArrayList<>();
    for (int l = 0; l < slopes.size(); l++) {
      Slice.Values r = residuals.apply(first + l);
      scores.add(
          slice ->
              Vectors.times(
                  r.on(slice),
                  frequencies
                      ? Arrays.stream(slice.weights()).map(Math::sqrt).toArray()
                      : slice.weights()));
    }
    View<Patterns> columns = z;
    return (from, to, own) -> {
      double[][] loadings = Arrays.copyOfRange(k, from, to);
      return loadings.length <= loadings[0].length
          ? Terms.apart(slice -> combined(slice, columns, scores, loadings), to - from, false)
          : new Terms(
              slice -> products(slice, IntStream.range(0, slice.size()).toArray(), columns, scores),
              loadings,
              false);
    };
  }

  /** Returns each domain's Σ d·ṁ − Σ κ·ṁ. */
  double[][] gaps(Use use, Run run) {
    NumberedDomains domains = use.domains();
    ModelMatrix rows = reference.rows();
    int p = rows.columns();
    int width = p * slopes.size();
    View<Patterns> columns = z;
    List<Slice.Values> ofSample = slopes.stream().map(OutcomeModel.Slope::sample).toList();
    Usage.Columns products = (slice, some) -> products(slice, some, columns, ofSample);
    double[] used = use.totals(width, products, run);
    double[][] gaps = new double[domains.count()][width];
    for (int l = 0; l < slopes.size(); l++) {
      double[] totals = domains.totals(rows, slopes.get(l).reference());
      for (int g = 0; g < gaps.length; g++) {
        for (int j = 0; j < p; j++) {
          gaps[g][l * p + j] = totals[g * p + j] - used[g * width + l * p + j];
        }
      }
    }
    return gaps;
  }

  private static List<double[]> products(
      Slice slice, int[] rows, View<Patterns> z, List<Slice.Values> factors) {
    ModelMatrix x = slice.matrix(z).selectRows(rows);
    List<double[]> columns = new ArrayList<>();
    for (Slice.Values factor : factors) {
      double[] v = Vectors.gather(factor.on(slice), rows);
      for (int j = 0; j < x.columns(); j++) {
        columns.add(Vectors.times(v, x.column(j)));
      }
    }
    return columns;
  }

  private static List<double[]> combined(
      Slice slice, View<Patterns> z, List<Slice.Values> factors, double[][] k) {
    ModelMatrix x = slice.matrix(z);
    int p = x.columns();
    double[][] columns = new double[k.length][slice.size()];
    for (int l = 0; l < factors.size(); l++) {
      double[] v = factors.get(l).on(slice);
      for (int g = 0; g < k.length; g++) {
        Passes.addTimes(x, Arrays.copyOfRange(k[g], l * p, (l + 1) * p), v, columns[g]);
      }
    }
    return Arrays.asList(columns);
  }
}
