package org.nonprobj.internal.smooth;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.GroupWeights;
import org.nonprobj.internal.problem.Groups;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Influence;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.SmoothWeighting;
import org.nonprobj.internal.problem.Variances;
import org.nonprobj.internal.problem.Weighting;
import org.nonprobj.internal.problem.Weights;

/**
 * Weighted means of groups that are each weighted by themselves. The groups' rows are independent,
 * so their V_NP add up, each with its own π. Their t add up too, so groups that share a survey
 * covary through it.
 */
public final class GroupedEstimator implements Estimator {
  private final Problem problem;
  private final Sample sample;
  private final GroupWeights weighting;
  private final Groups groups;
  private final Lazy<List<Sample>> samples = new Lazy<>();

  /** Creates the estimator of a problem's targets and domains under these weights. */
  public GroupedEstimator(Problem problem, GroupWeights weighting) {
    this(problem, problem.sample(), weighting);
  }

  private GroupedEstimator(Problem problem, Sample sample, GroupWeights weighting) {
    this.problem = problem;
    this.sample = sample;
    this.weighting = weighting;
    groups = weighting.groups();
  }

  /** Says whether these are totals inside groups that each stand for the whole population. */
  private boolean unpooled(Series series) {
    return series.divisor() == Series.Divisor.TOTAL
        && groups.shares() == Groups.Shares.ROWS
        && !series.overall()
        && groups.nested().get(series.breakdown());
  }

  private List<WeightedMeans> means(
      Sample rows, View<double[]> weights, List<Series> series, Run run) {
    List<Slice.Values> values =
        series.stream().<Slice.Values>map(each -> slice -> slice.target(each.target())).toList();
    return WeightedMeans.of(problem, rows, weights, series, values, run);
  }

  @Override
  public List<double[]> estimates(List<Series> series, Run run) {
    List<WeightedMeans> means = means(sample, weighting.weights(), series, run);
    double[] cases = sample.rows().cases();
    double size = Vectors.sum(cases);
    double[] shares =
        groups.onRows(
            g -> {
              int[] rows = groups.all().get(g).rows();
              return Vectors.filled(rows.length, Vectors.sum(Vectors.gather(cases, rows)) / size);
            });
    List<double[]> estimates = new ArrayList<>();
    for (Series each : series) {
      double[] pooled = means.get(estimates.size()).linearised(problem.divisor(each)).estimates();
      double[] own = pooled.clone();
      int[] codes = unpooled(each) ? sample.rows().domains().get(each.breakdown()) : new int[0];
      for (int i = 0; i < codes.length; i++) {
        if (codes[i] >= 0) {
          own[codes[i]] = pooled[codes[i]] / shares[i];
        }
      }
      estimates.add(own);
    }
    return estimates;
  }

  @Override
  public List<Variances> variances(List<Batch> batches, Run run) {
    List<Series> series =
        batches.stream().flatMap(batch -> batch.series().stream()).distinct().toList();
    List<WeightedMeans> pooled = means(sample, weighting.weights(), series, run);
    Reference reference = problem.reference();
    List<double[][]> ofSample = batches.stream().map(Batch::zeros).toList();
    Map<Series, Influence> whole = new HashMap<>();
    series.forEach(each -> whole.put(each, new Influence(each, null)));
    for (int g = 0; g < groups.all().size(); g++) {
      Sample rows =
          samples
              .get(() -> groups.all().stream().map(each -> each.in(problem).sample()).toList())
              .get(g);
      Map<Series, Influence> own = influences(g, rows, series, pooled, whole, run);
      List<double[][]> found =
          new SampleCovariance(
                  rows, weighting.parts().get(g).weights(), s -> Objects.requireNonNull(own.get(s)))
              .of(batches, run);
      for (int b = 0; b < batches.size(); b++) {
        for (int q = 0; q < found.get(b).length; q++) {
          Vectors.addTo(ofSample.get(b)[q], 1, found.get(b)[q]);
        }
      }
    }
    return Variances.of(reference, batches, ofSample, whole, run);
  }

  /** Returns u over one group's rows, and adds the group's part of t to that of the whole. */
  private Map<Series, Influence> influences(
      int g,
      Sample rows,
      List<Series> series,
      List<WeightedMeans> pooled,
      Map<Series, Influence> whole,
      Run run) {
    Groups.Group group = groups.all().get(g);
    SmoothWeighting part = weighting.parts().get(g);
    List<WeightedMeans> own = means(rows, part.weights(), series, run);
    GroupedTotals totals = new GroupedTotals();
    WeightedTerms terms = new WeightedTerms(part, totals, run);
    IntStream.range(0, series.size()).forEach(s -> terms.order(series.get(s), pooled.get(s)));
    totals.take(rows, run);
    double[] scale = weighting.surveyScale(group);
    double[] inMass = slopesOfMass(group, scale);
    Map<Series, Influence> influences = new HashMap<>();
    for (int s = 0; s < series.size(); s++) {
      Series each = series.get(s);
      WeightedMeans.Linearised all = pooled.get(s).linearised(problem.divisor(each));
      WeightedMeans.Linearised here =
          all.times(weighting.factors()[g] / (unpooled(each) ? group.share() : 1));
      double[] growth = own.get(s).growth(here, pooled.get(s));
      // A share of the rows grows with the group's own rows, and shrinks with everyone's.
      double[] held =
          groups.shares() == Groups.Shares.ROWS && !unpooled(each)
              ? Vectors.scaled(pooled.get(s).growth(all, pooled.get(s)), group.share())
              : growth;
      Influence influence = terms.influence(each, pooled.get(s), here, held, run);
      influences.put(each, influence);
      if (problem.reference().sampled()) {
        Influence.ReferenceTerm inGoals = influence.referenceTerms();
        double[] present = own.get(s).all();
        Objects.requireNonNull(whole.get(each))
            .add(
                (domain, t) -> {
                  if (present[domain] != 0) {
                    double[] mine = new double[t.length];
                    inGoals.add(domain, mine);
                    for (int i = 0; i < t.length; i++) {
                      t[i] += scale[i] * mine[i] + growth[domain] * inMass[i];
                    }
                  }
                });
      }
    }
    return influences;
  }

  /** Returns the derivative in each design weight of the logarithm of a group's pooled weight. */
  private double[] slopesOfMass(Groups.Group group, double[] scale) {
    Reference reference = problem.reference();
    double[] slopes = new double[scale.length];
    double[] d = slopes.length == 0 ? slopes : reference.surveys().get(0).weights();
    double size = Vectors.sum(d);
    for (int i = 0; i < d.length; i++) {
      slopes[i] = Double.isNaN(reference.popSize()) ? 1 / size : 0;
      if (groups.shares() == Groups.Shares.SURVEY) {
        slopes[i] += ((scale[i] == 0 ? 0 : 1 / group.share()) - 1) / size;
      }
    }
    return slopes;
  }

  @Override
  public Estimator refit(Weights weights, Run run) {
    return new GroupedEstimator(problem, problem.sample(weights), weighting.refit(weights, run));
  }

  @Override
  public Optional<Estimator> regrouped(Problem other) {
    return Optional.of(new GroupedEstimator(other, weighting));
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return List.of();
  }

  @Override
  public Optional<Weighting> weighting() {
    return Optional.of(weighting);
  }
}
