package org.nonprobj.internal.smooth;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Grouped;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Influence;
import org.nonprobj.internal.problem.Series;

/**
 * V_NP = Σ w·f·u·u' of batches of estimates, with f = max(0, 1 − π/a) when there are weights.
 *
 * <p>The u of an overall estimate is written out. That of a domain stays its direct part plus its
 * loadings on the scores, so a row costs the same however many domains there are: one pass sums the
 * products of direct parts with each other and with the scores, and one more each pair of scores.
 */
final class SampleCovariance {
  /** What a block needs to know of a series: u, or for domains its direct part. */
  private record Column(int breakdown, int size, Slice.Values values) implements Serializable {}

  /** Sums of the product of a column with another column or a score, and where they begin. */
  private record Product(int column, int other, Influence.@Nullable Score score, int at)
      implements Serializable {}

  /**
   * The sums of one batch.
   *
   * @param overall the columns whose products are taken as one cross-product, from {@code at}
   */
  private record Plan(Map<Integer, Column> columns, int[] overall, int at, List<Product> products)
      implements Serializable {}

  private final Sample sample;
  private final @Nullable View<double[]> weights;
  private final Function<Series, Influence> influences;
  private int width;

  SampleCovariance(
      Sample sample, @Nullable View<double[]> weights, Function<Series, Influence> influences) {
    this.sample = sample;
    this.weights = weights;
    this.influences = influences;
  }

  List<double[][]> of(List<Batch> batches, Run run) {
    List<Plan> plans = batches.stream().map(this::plan).toList();
    View<double[]> inverse = weights;
    double[] sums =
        width == 0
            ? new double[0]
            : sample.sum(
                width,
                (slice, into) -> {
                  double[] w = slice.unsampled(inverse);
                  plans.forEach(plan -> add(plan, slice, w, into));
                },
                run);
    List<double[][]> matrices = batches.stream().map(Batch::zeros).toList();
    Map<List<Influence.Score>, List<Integer>> pairs = new LinkedHashMap<>();
    for (int b = 0; b < batches.size(); b++) {
      read(plans.get(b), batches.get(b), sums, matrices.get(b));
      List<Influence.Score> scores = scores(batches.get(b).series());
      for (int k = 0; k < scores.size(); k++) {
        for (int l = 0; l <= k; l++) {
          pairs
              .computeIfAbsent(List.of(scores.get(k), scores.get(l)), unused -> new ArrayList<>())
              .add(b);
        }
      }
    }
    pairs.forEach(
        (pair, users) -> {
          DMatrixRMaj product = product(sample, inverse, pair.get(0), pair.get(1), run);
          run.forEach(
              users.size(),
              u -> addScores(batches.get(users.get(u)), pair, product, matrices.get(users.get(u))));
        });
    return matrices;
  }

  /** Returns the scores that the domains among these series load. */
  private List<Influence.Score> scores(List<Series> series) {
    return series.stream()
        .filter(each -> !each.overall())
        .flatMap(each -> influences.apply(each).loadings().keySet().stream())
        .distinct()
        .toList();
  }

  private Plan plan(Batch batch) {
    List<Series> series = batch.series();
    Map<Integer, Column> columns = new LinkedHashMap<>();
    for (int s = 0; s < series.size(); s++) {
      Influence influence = influences.apply(series.get(s));
      Slice.Values values = series.get(s).overall() ? writtenOut(influence) : influence.direct();
      if (values != null) {
        columns.put(s, new Column(series.get(s).breakdown(), series.get(s).size(), values));
      }
    }
    int[] overall = Vectors.which(series.size(), s -> batch.full() && series.get(s).overall());
    Plan plan =
        new Plan(columns, overall, reserve(overall.length * overall.length), new ArrayList<>());
    List<Influence.Score> shared = scores(series);
    columns.forEach(
        (a, column) -> {
          columns.forEach(
              (b, other) -> {
                boolean inCrossProduct =
                    batch.full() && column.breakdown < 0 && other.breakdown < 0;
                if ((batch.full() ? b <= a : b.equals(a)) && !inCrossProduct) {
                  int cells = column.size * (column.breakdown == other.breakdown ? 1 : other.size);
                  plan.products.add(new Product(a, b, null, reserve(cells)));
                }
              });
          for (Influence.Score score : batch.full() ? shared : scores(List.of(series.get(a)))) {
            plan.products.add(
                new Product(a, -1, score, reserve(Math.multiplyExact(column.size, score.width()))));
          }
        });
    return plan;
  }

  private int reserve(int cells) {
    width = Math.addExact(width, cells);
    return width - cells;
  }

  private static Slice.Values writtenOut(Influence influence) {
    Slice.Values direct = influence.direct();
    Map<Influence.Score, double[][]> loadings = influence.loadings();
    return slice -> {
      double[] u = direct == null ? new double[slice.size()] : direct.on(slice).clone();
      loadings.forEach(
          (score, coefficients) ->
              Passes.addTimes(
                  slice.matrix(score.columns()), coefficients[0], slice.of(score.multiplier()), u));
      return u;
    };
  }

  private static void add(Plan plan, Slice slice, double[] w, double[] into) {
    Map<Integer, double[]> values = new HashMap<>();
    IntFunction<double[]> of =
        s -> values.computeIfAbsent(s, unused -> column(plan, s).values.on(slice));
    Grouped.addGram(Arrays.stream(plan.overall).mapToObj(of).toList(), w, into, plan.at);
    double[] weighted = w;
    int current = -1;
    for (Product product : plan.products) {
      if (product.column != current) {
        current = product.column;
        weighted = Vectors.times(w, of.apply(current));
      }
      int[] codes = slice.domains(column(plan, current).breakdown);
      if (product.score != null) {
        Grouped.addTotals(
            slice.matrix(product.score.columns()),
            Vectors.times(weighted, slice.of(product.score.multiplier())),
            codes,
            into,
            product.at);
        continue;
      }
      Column other = column(plan, product.other);
      double[] terms = Vectors.times(weighted, of.apply(product.other));
      if (other.breakdown == column(plan, current).breakdown) {
        Grouped.addSums(terms, codes, into, product.at);
      } else {
        Grouped.addTable(
            terms, codes, slice.domains(other.breakdown), other.size, into, product.at);
      }
    }
  }

  private static Column column(Plan plan, int position) {
    return Objects.requireNonNull(plan.columns.get(position));
  }

  private void read(Plan plan, Batch batch, double[] sums, double[][] matrix) {
    int[] overall = plan.overall;
    for (int a = 0; a < overall.length; a++) {
      for (int b = 0; b <= a; b++) {
        batch.add(
            matrix,
            batch.start(overall[a]),
            batch.start(overall[b]),
            sums[plan.at + a * overall.length + b]);
      }
    }
    IdentityHashMap<Influence.Score, double[][][]> loaded = new IdentityHashMap<>();
    for (Product product : plan.products) {
      Column column = column(plan, product.column);
      for (int g = 0; g < column.size; g++) {
        int q = batch.start(product.column) + g;
        if (product.score != null) {
          int p = product.score.width();
          double[] own = Arrays.copyOfRange(sums, product.at + g * p, product.at + (g + 1) * p);
          addLoaded(
              batch,
              q,
              loaded.computeIfAbsent(product.score, score -> loadings(batch, score)),
              own,
              true,
              matrix);
        } else if (column.breakdown == column(plan, product.other).breakdown) {
          batch.add(matrix, q, batch.start(product.other) + g, sums[product.at + g]);
        } else {
          int size = column(plan, product.other).size;
          for (int h = 0; h < size; h++) {
            batch.add(matrix, q, batch.start(product.other) + h, sums[product.at + g * size + h]);
          }
        }
      }
    }
  }

  /**
   * Adds the covariance of part of estimate q with the part of each estimate that is a score.
   *
   * @param sums that first part's products with the score
   * @param mirrored whether the term stands for its mirror image too; if not, it is symmetric
   */
  private void addLoaded(
      Batch batch,
      int q,
      double[][][] ofScore,
      double[] sums,
      boolean mirrored,
      double[][] matrix) {
    int own = batch.position(q);
    for (int s = batch.full() ? 0 : own;
        s < (batch.full() ? batch.series().size() : own + 1);
        s++) {
      double[][] loadings = ofScore[s];
      int start = batch.start(s);
      int end = Math.min(start + loadings.length, mirrored && batch.full() ? batch.size() : q + 1);
      for (int r = batch.full() ? start : q; r < end; r++) {
        batch.add(
            matrix, q, r, (mirrored && r == q ? 2 : 1) * Vectors.dot(sums, loadings[r - start]));
      }
    }
  }

  /** Returns each series' loadings on a score, domain by domain. An overall one has none. */
  private double[][][] loadings(Batch batch, Influence.Score score) {
    double[][] none = {};
    return batch.series().stream()
        .map(
            each ->
                each.overall() ? none : influences.apply(each).loadings().getOrDefault(score, none))
        .toArray(double[][][]::new);
  }

  private void addScores(
      Batch batch, List<Influence.Score> pair, DMatrixRMaj product, double[][] matrix) {
    Influence.Score first = pair.get(0);
    boolean mirrored = !first.equals(pair.get(1));
    double[][][] second = loadings(batch, pair.get(1));
    double[][][] ofFirst = loadings(batch, first);
    for (int s = 0; s < batch.series().size(); s++) {
      double[][] loadings = ofFirst[s];
      for (int g = 0; g < loadings.length; g++) {
        double[] sums =
            CommonOps_DDRM.mult(DMatrixRMaj.wrap(1, first.width(), loadings[g]), product, null)
                .data;
        addLoaded(batch, batch.start(s) + g, second, sums, mirrored, matrix);
      }
    }
  }

  /** Returns Σ w·f times the outer product of two scores. */
  private static DMatrixRMaj product(
      Sample sample,
      @Nullable View<double[]> weights,
      Influence.Score a,
      Influence.Score b,
      Run run) {
    int p = a.width();
    Kernel<double[]> products =
        (block, own) -> {
          double[] w =
              block.unsampled(0, block.size(), weights == null ? null : weights.on(block, own));
          double[] first = a.multiplier().on(block, own);
          double[] second = b.multiplier().on(block, own);
          double[] v = Vectors.of(w.length, i -> w[i] == 0 ? 0 : w[i] * first[i] * second[i]);
          Patterns x = a.columns().on(block, own);
          if (a.columns().equals(b.columns())) {
            return x.gram(v, own).data;
          }
          ModelMatrix both = x.rows().beside(b.columns().on(block, own).rows());
          return CommonOps_DDRM.extract(Passes.gram(both, v, own), 0, p, p, p + b.width()).data;
        };
    return DMatrixRMaj.wrap(p, b.width(), sample.sum(products, run));
  }
}
