package org.nonprobj.internal.imputation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMeans;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Variances;

/** The reference mean of imputed values, with the covariances of matching and of loess. */
abstract class ImputingEstimator implements Estimator {
  final Problem problem;
  private final double[] d;
  private final Lazy<Sample> donors = new Lazy<>();
  private final Lazy<NumberedDomains> domains = new Lazy<>();
  private final BilinearForm sandwiches = new BilinearForm(this::sandwich);
  private final BilinearForm products = new BilinearForm(this::products);
  private final Map<Integer, Sandwich.Part> parts = new HashMap<>();
  private final Map<Integer, double[]> counted = new HashMap<>();

  ImputingEstimator(Problem problem, double[] d) {
    this.problem = problem;
    this.d = d;
  }

  /** Returns a target's imputed value for each row of the reference. */
  abstract double[] values(int target);

  /** Returns what a target brings to the sandwich. */
  abstract Sandwich.Part part(int target, Run run);

  /** Returns V_NP, which may be the sandwich that is given. */
  abstract double[][] reported(
      Batch batch, List<ScaledTotal> entries, double[][] sandwich, Run run);

  /** Returns the e of the analytic V_NP, with zero where a row did not answer. */
  abstract Slice.Values errors(int target, Run run);

  /** Warns of what the V_NP of one mean, as reported and by the sandwich, leaves out. */
  abstract void review(Review review, ScaledTotal entry, double reported, double sandwich, Run run);

  @Override
  public List<double[]> estimates(List<Series> series, Run run) {
    return series.stream().map(each -> means(each).estimates()).toList();
  }

  private ReferenceMeans means(Series series) {
    return ReferenceMeans.of(problem, series, values(series.target()), d);
  }

  /**
   * Returns the sample with no weight quite zero: a slice blanks such rows, but they are donors.
   */
  Sample donors(Run run) {
    return donors.get(() -> problem.sample().map((block, own) -> withoutZeros(block), run));
  }

  private static Block withoutZeros(Block block) {
    for (double w : block.weights()) {
      if (w == 0) {
        return block.withWeights(
            Arrays.stream(block.weights()).map(each -> Math.max(each, 1e-100)).toArray());
      }
    }
    return block;
  }

  NumberedDomains domains() {
    return domains.get(() -> NumberedDomains.of(problem));
  }

  @Override
  public synchronized List<Variances> variances(List<Batch> batches, Run run) {
    Set<List<Object>> raised = new HashSet<>();
    List<Variances> variances = new ArrayList<>();
    for (Batch batch : batches) {
      List<ReferenceMeans> means = batch.series().stream().map(this::means).toList();
      List<ScaledTotal> entries = new ArrayList<>();
      for (int s = 0; s < means.size(); s++) {
        Series series = batch.series().get(s);
        for (int g = 0; g < series.size(); g++) {
          entries.add(new ScaledTotal(series, domains().of(series, g), means.get(s).scales()[g]));
        }
      }
      double[][] survey = ReferenceMeans.covariance(problem.reference(), batch, means, run);
      double[][] sandwich = notNegative(batch, entries, run);
      double[][] sample = reported(batch, entries, sandwich, run);
      for (int q = 0; q < entries.size(); q++) {
        ScaledTotal entry = entries.get(q);
        if (entry.series().divisor() != Series.Divisor.TOTAL && entry.scale() != 0) {
          Target target = problem.targets().get(entry.target());
          review(
              new Review(target, entry.series().overall(), batch.get(survey, q, q), raised, run),
              entry,
              batch.get(sample, q, q),
              batch.get(sandwich, q, q),
              run);
        }
      }
      variances.add(Variances.of(batch, survey, sample));
    }
    return variances;
  }

  private double[] sandwich(DomainTotals grid, Run run) {
    List<Sandwich.Part> own =
        grid.targets().stream()
            .map(target -> parts.computeIfAbsent(target, t -> part(t, run)))
            .toList();
    return Sandwich.of(donors(run), domains(), grid, own, run);
  }

  /**
   * Scales the sandwich of totals. Means of the same units whose variances are negative have none.
   */
  private double[][] notNegative(Batch batch, List<ScaledTotal> entries, Run run) {
    Batch.Entry form = sandwiches.of(batch, entries, domains().count(), run);
    double[][] matrix =
        batch.matrix(
            (a, b) ->
                entries.get(a).domain() == entries.get(b).domain()
                        && form.of(a, a) < 0
                        && form.of(b, b) < 0
                    ? 0
                    : form.of(a, b) * entries.get(a).scale() * entries.get(b).scale());
    for (int q = 0; batch.full() && q < entries.size(); q++) {
      ScaledTotal first = entries.get(q);
      Target target = problem.targets().get(first.target());
      if (target.level() == 0) {
        int[] levels =
            Vectors.which(
                entries.size(),
                other ->
                    entries.get(other).domain() == first.domain()
                        && entries.get(other).series().divisor() == first.series().divisor()
                        && entries.get(other).target() >= first.target()
                        && entries.get(other).target() < first.target() + target.span());
        if (levels.length == target.span()) {
          balance(matrix, levels);
        }
      }
    }
    return matrix;
  }

  /**
   * Restores a zero variance to the sum of shares, after some of theirs were raised to zero, by the
   * least change in their covariances.
   */
  private static void balance(double[][] matrix, int[] levels) {
    double[] rows =
        Vectors.of(levels.length, a -> Vectors.sum(Vectors.gather(matrix[levels[a]], levels)));
    double common = Vectors.sum(rows) / (levels.length - 1);
    for (int a = 0; a < levels.length; a++) {
      for (int b = 0; b < levels.length; b++) {
        matrix[levels[a]][levels[b]] -=
            a == b ? 0 : (rows[a] + rows[b] - common) / (levels.length - 2);
      }
    }
  }

  /**
   * Returns the analytic V_NP, Σ f·e² / D² over a domain's own donors. A domain without any takes
   * the sandwich, and so has no covariance with the estimates that do not.
   *
   * @param expanded whether f is N/n − 1, as for a simple random sample, rather than 1
   */
  double[][] analytic(
      Batch batch, List<ScaledTotal> entries, double[][] sandwich, boolean expanded, Run run) {
    Batch.Entry form = products.of(batch, entries, domains().count(), run);
    double[] sizes = domains().sums(Vectors.filled(d.length, 1));
    double[] roots = new double[entries.size()];
    boolean[] bare = new boolean[roots.length];
    for (int q = 0; q < roots.length; q++) {
      ScaledTotal entry = entries.get(q);
      double n = Objects.requireNonNull(counted.get(entry.target()))[entry.domain()];
      double size =
          entry.domain() == 0 && entry.series().divisor() != Series.Divisor.HAJEK
              ? problem.reference().size()
              : sizes[entry.domain()];
      bare[q] = n == 0 && size != 0;
      roots[q] = n == 0 ? 0 : entry.scale() * (expanded ? Math.sqrt(Math.max(0, size / n - 1)) : 1);
    }
    return batch.matrix(
        (a, b) ->
            bare[a] != bare[b]
                ? Double.NaN
                : bare[a] ? batch.get(sandwich, a, b) : roots[a] * roots[b] * form.of(a, b));
  }

  /**
   * Returns Σ e_a·e_b over the donors of both domains, and notes each domain's number of donors.
   */
  private double[] products(DomainTotals grid, Run run) {
    NumberedDomains domains = domains();
    List<Slice.Values> errors = grid.targets().stream().map(t -> errors(t, run)).toList();
    double[] sums =
        donors(run)
            .sum(
                grid.length() + errors.size() * domains.count(),
                (slice, into) -> addProducts(slice, domains.ofDonors(slice), grid, errors, into),
                run);
    for (int a = 0; a < errors.size(); a++) {
      int from = grid.length() + a;
      counted.put(
          grid.targets().get(a), Vectors.of(domains.count(), g -> sums[from + g * errors.size()]));
    }
    return sums;
  }

  private static void addProducts(
      Slice slice, int[][] homes, DomainTotals grid, List<Slice.Values> errors, double[] into) {
    double[][] e = errors.stream().map(each -> each.on(slice)).toArray(double[][]::new);
    for (int a = 0; a < e.length; a++) {
      double[] y = slice.target(grid.targets().get(a));
      for (int[] split : homes) {
        for (int row = 0; row < y.length; row++) {
          if (split[row] >= 0 && !Double.isNaN(y[row])) {
            into[grid.length() + split[row] * e.length + a]++;
          }
        }
      }
      for (int b = 0; b <= a; b++) {
        // One triangle stands for both.
        double times = a == b ? 1 : 2;
        into[grid.place(a, 0, b, 0)] += times * Vectors.dot(e[a], e[b]);
        for (int g = 0; grid.to() > 1 && g < homes.length; g++) {
          for (int h = g == 0 ? 1 : 0; h < homes.length; h++) {
            for (int row = 0; row < y.length; row++) {
              grid.add(into, a, homes[g][row], b, homes[h][row], times * e[a][row] * e[b][row]);
            }
          }
        }
      }
    }
  }
}
