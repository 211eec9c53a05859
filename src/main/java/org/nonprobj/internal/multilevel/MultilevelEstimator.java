package org.nonprobj.internal.multilevel;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.nonprobj.ModelFit;
import org.nonprobj.RandomIntercept;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.outcome.ExponentialFamily;
import org.nonprobj.internal.outcome.Glm;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.problem.Batch;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.ReferenceMeans;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Variances;
import org.nonprobj.internal.problem.Weights;

/**
 * Multilevel regression and poststratification: the reference mean of m at the mode. V_NP is the
 * model's own variance of that mean, so it has no covariance between targets.
 */
public final class MultilevelEstimator implements Estimator {
  private final Problem problem;
  private final List<Covariates> columns = new ArrayList<>();
  private final List<MultilevelFit> fits = new ArrayList<>();

  private MultilevelEstimator(Problem problem, MultilevelEstimator fitted) {
    this.problem = problem;
    columns.addAll(fitted.columns);
    fits.addAll(fitted.fits);
  }

  /** Fits a model for each target. */
  public MultilevelEstimator(Problem problem, Run run) {
    this.problem = problem;
    Model model = problem.outcomes().get(0);
    Plan plan = problem.plan();
    IntFunction<Covariates> usable = Glm.usable(problem, problem.covariates(model, run), run);
    for (Target target : problem.targets()) {
      Covariates z = usable.apply(fits.size());
      columns.add(z);
      fits.add(
          Multilevel.fit(
              target.name(),
              z.sample().rows(),
              z.reference().rows(),
              model.groups(),
              target.values(),
              effectiveWeights(problem.sample().rows(), fits.size()),
              ExponentialFamily.of(plan.family()),
              plan.outcome().sdPrior(),
              plan.outcome().maxit(),
              run));
    }
  }

  /** The model takes weights as counts, so those of the answers add up to Kish's effective size. */
  private static double[] effectiveWeights(Block rows, int target) {
    double[] answered = rows.answered(target);
    double scale = Vectors.sum(answered) / Vectors.sum(rows.timesBase(answered));
    return Vectors.scaled(rows.weights(), scale);
  }

  private ReferenceMeans predicted(Series series) {
    return ReferenceMeans.of(
        problem,
        series,
        fits.get(series.target()).referencePredictions(),
        problem.reference().weights());
  }

  @Override
  public List<double[]> estimates(List<Series> series, Run run) {
    return series.stream().map(each -> predicted(each).estimates()).toList();
  }

  @Override
  public List<Variances> variances(List<Batch> batches, Run run) {
    List<Variances> variances = new ArrayList<>();
    for (Batch batch : batches) {
      List<ReferenceMeans> means = batch.series().stream().map(this::predicted).toList();
      IntUnaryOperator target = q -> batch.series().get(batch.position(q)).target();
      double[][] ofSample =
          batch.matrix((a, b) -> target.applyAsInt(a) == target.applyAsInt(b) ? 0 : Double.NaN);
      for (int t : batch.series().stream().mapToInt(Series::target).distinct().toArray()) {
        add(batch, t, means, Vectors.which(batch.size(), q -> target.applyAsInt(q) == t), ofSample);
      }
      variances.add(
          Variances.of(
              batch, ReferenceMeans.covariance(problem.reference(), batch, means, run), ofSample));
    }
    return variances;
  }

  private void add(
      Batch batch, int target, List<ReferenceMeans> means, int[] estimates, double[][] into) {
    List<Split> splits = new ArrayList<>();
    for (int s = 0; s < means.size(); s++) {
      if (batch.series().get(s).target() == target) {
        int[] codes = means.get(s).codes();
        double[] shares = means.get(s).shares();
        int groups = batch.series().get(s).size();
        splits.add(new Split(groups, codes == null ? new int[shares.length] : codes, shares));
      }
    }
    double[] found =
        batch.full()
            ? fits.get(target).covariance(splits).data
            : fits.get(target).variances(splits);
    for (int a = 0; a < estimates.length; a++) {
      for (int b = batch.full() ? 0 : a; b <= a; b++) {
        batch.add(
            into, estimates[a], estimates[b], found[batch.full() ? a * estimates.length + b : a]);
      }
    }
  }

  @Override
  public Optional<Estimator> regrouped(Problem other) {
    return Optional.of(new MultilevelEstimator(other, this));
  }

  @Override
  public Estimator refit(Weights weights, Run run) {
    throw new IllegalStateException("A multilevel model is not resampled.");
  }

  @Override
  public List<Imputation> imputations(Run run) {
    return IntStream.range(0, fits.size()).mapToObj(this::imputation).toList();
  }

  private Imputation imputation(int target) {
    MultilevelFit fit = fits.get(target);
    List<RandomIntercept> intercepts = new ArrayList<>();
    for (Domains term : problem.outcomes().get(0).groups()) {
      Map<String, Double> effects = new LinkedHashMap<>();
      double[] values = fit.effects(intercepts.size());
      IntStream.range(0, values.length)
          .forEach(level -> effects.put(term.labels().get(level), values[level]));
      intercepts.add(new RandomIntercept(term.name(), fit.sd()[intercepts.size()], effects));
    }
    ModelFit model =
        new ModelFit(
            columns
                .get(target)
                .report(fit.beta(), problem.plan().se() ? fit::betaVariance : c -> Double.NaN),
            fit.iterations(),
            Map.of(
                "deviance", fit.deviance(), "dispersion", Math.pow(fit.residualSd().orElse(1), 2)),
            Optional.empty());
    return new Imputation(
        fit.samplePredictions(),
        fit.referencePredictions(),
        model,
        null,
        0,
        new double[0],
        new double[0],
        List.copyOf(intercepts));
  }
}
