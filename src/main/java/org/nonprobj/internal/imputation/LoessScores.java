package org.nonprobj.internal.imputation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.loess.Loess;
import org.nonprobj.internal.loess.Predictors;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.Slice;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Weights;

/** The predictions of loess. Those for the sample cost n², so they wait until they are needed. */
final class LoessScores implements Scores, Effect {
  private final Smoother smoother;
  private final double[] y;
  private final Loess.Surface surface;
  private final double[] atReference;
  private final Lazy<Loess.Surface> atSample = new Lazy<>();
  private final Lazy<View<double[]>> fitted = new Lazy<>();

  /**
   * What the targets that the same rows answered have in common.
   *
   * @param copies how often each row counts; null for once
   */
  private record Smoother(
      Predictors sample,
      Predictors reference,
      int @Nullable [] copies,
      Loess loess,
      Lazy<double[]> membership) {
    static Smoother of(Predictors sample, Predictors reference, double[] y, Weights weights) {
      int[] copies = RowPool.copies(y, weights.copies());
      Loess loess = new Loess(sample, Vectors.whereKnown(weights.sample(), y), copies);
      return new Smoother(sample, reference, copies, loess, new Lazy<>());
    }
  }

  private LoessScores(Smoother smoother, double[] y, Run run) {
    this.smoother = smoother;
    this.y = y;
    surface = smoother.loess.at(smoother.reference, Vectors.whereKnown(y, y), run);
    atReference = surface.values();
  }

  /** Fits one model for each target, on the rows that answered it. */
  static List<LoessScores> fitAll(Problem problem, Model model, Run run) {
    Predictors sample = Predictors.of(model.sample());
    Predictors reference = Predictors.at(model.reference());
    Map<String, Smoother> byRows = new HashMap<>();
    List<LoessScores> fits = new ArrayList<>();
    for (Target target : problem.targets()) {
      double[] y = target.values();
      Smoother smoother =
          byRows.computeIfAbsent(
              problem.tally(run).gappy().get(fits.size()) ? target.variable() : "",
              unused -> Smoother.of(sample, reference, y, problem.weights()));
      fits.add(new LoessScores(smoother, y, run));
    }
    return fits;
  }

  private Loess.Surface atSample(Run run) {
    return atSample.get(() -> smoother.loess.at(smoother.sample, Vectors.whereKnown(y, y), run));
  }

  @Override
  public View<double[]> sample(Run run) {
    return fitted.get(() -> View.of(fitted(run)));
  }

  @Override
  public double[] fitted(Run run) {
    return atSample(run).values();
  }

  @Override
  public double[] reference() {
    return atReference;
  }

  @Override
  public LoessScores refit(Weights weights, @Nullable Scores earlier, Run run) {
    return new LoessScores(Smoother.of(smoother.sample, smoother.reference, y, weights), y, run);
  }

  /** Returns e / (1 − S_jj), the residual of a fit without the row. A fit's own are too small. */
  Slice.Values leftOut(Run run) {
    double[] m = fitted(run);
    double[] leverages = atSample(run).leverages();
    double[] r =
        Vectors.of(
            y.length,
            j -> Double.isNaN(y[j]) ? 0 : (y[j] - m[j]) / Math.max(1e-6, 1 - leverages[j]));
    View<double[]> view = View.of(r);
    return slice -> slice.of(view);
  }

  @Override
  public Effect effect(Run run) {
    return this;
  }

  /** Gives (L'd − S'κ)·r, with L and S the operator at the reference and at the sample. */
  @Override
  public Source on(Use use, IntFunction<Slice.Values> residuals, Run run) {
    Patterns patterns = smoother.sample.patterns();
    View<double[]> places = View.of(patterns.expand(Vectors.of(patterns.matrix().rows(), g -> g)));
    View<double[]> weights = View.of(smoother.loess.weights());
    Slice.Values r = leftOut(run);
    Usage usage = use.usage();
    return (from, to, own) -> {
      List<double[]> byPattern = new ArrayList<>();
      for (int domain = from; domain < to; domain++) {
        double[] served = surface.usage(use.domains().weights(domain), own);
        if (usage != null) {
          Vectors.addTo(
              served, -1, atSample(own).usage(usage.kappa(domain, use.sample().rows(), own), own));
        }
        byPattern.add(served);
      }
      return Terms.apart(
          slice -> {
            int[] rows = Arrays.stream(slice.of(places)).mapToInt(place -> (int) place).toArray();
            double[] noise = Vectors.times(slice.of(weights), r.on(slice));
            return byPattern.stream()
                .map(v -> Vectors.times(noise, Vectors.gather(v, rows)))
                .toList();
          },
          to - from,
          usage == null);
    };
  }

  /** Returns ĝ at the sample's rows: the loess of membership over both samples, stacked. */
  double[] membership(double[] referenceWeights, Run run) {
    return smoother.membership.get(
        () -> {
          Predictors stacked =
              smoother.sample.stackedOn(smoother.reference, Vectors.support(referenceWeights));
          double[] member = Arrays.copyOf(Vectors.filled(y.length, 1), stacked.patterns().size());
          int[] answered = smoother.copies;
          int[] copies = new int[member.length];
          Arrays.setAll(copies, j -> answered == null || j >= y.length ? 1 : answered[j]);
          return new Loess(stacked, Arrays.stream(copies).asDoubleStream().toArray(), copies)
              .at(smoother.sample, member, run)
              .values();
        });
  }
}
