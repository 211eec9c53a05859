package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlInf;
import org.nonprobj.DomainEstimate;
import org.nonprobj.EstMethod;
import org.nonprobj.Estimate;
import org.nonprobj.EstimationException;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.internal.numeric.Normal;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Estimator;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Linearised;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.problem.Scope;
import org.nonprobj.internal.problem.Settings;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.propensity.Equation;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.survey.Replicates;

/** Turns a problem into a solution. Every front end comes through here. */
public final class Engine {
  private static final double MOST_EXCESS_VARIANCE = 0.15;

  private final Problem problem;
  private final Run run;
  private final @Nullable DomainSizes sizes;

  /** The overall mean of each target, and then the domains' that can be estimated. */
  private final List<Quantity> quantities = new ArrayList<>();

  private Engine(Problem problem, Run run) {
    this.problem = problem;
    this.run = run;
    sizes = problem.domains() == null ? null : DomainSizes.of(problem, problem.domains());
    int targets = problem.targets().size();
    for (int target = 0; target < targets; target++) {
      quantities.add(new Quantity(target, problem.population()));
    }
    if (sizes != null) {
      sizes.warn(run);
      for (int target = 0; target < targets; target++) {
        for (int code = 0; code < sizes.sample().length; code++) {
          if (sizes.usable(code) > 0) {
            quantities.add(new Quantity(target, new Scope(sizes.domains(), code, Double.NaN)));
          }
        }
      }
    }
  }

  /** Checks the problem, fits its models, and estimates every mean with its variance. */
  public static Solution solve(Problem problem, Run run) {
    ProblemChecks.check(problem, run);
    return new Engine(problem, run).solve();
  }

  private Solution solve() {
    ControlInf control = problem.settings().inference();
    boolean bootstrap = problem.settings().bootstrap();
    Design design = problem.reference().design();
    // Asked for before the fit, so that a design that cannot serve is refused at once.
    Replicates replicates = bootstrap && design != null ? design.replicates(control, run) : null;
    Estimator estimator = Estimators.fit(problem, run);
    double[] means = new double[quantities.size()];
    List<Variance> variances =
        pointEstimates(estimator, problem.settings().se() && !bootstrap, means);
    int targets = problem.targets().size();
    List<double[]> bootSample = List.of();
    if (bootstrap) {

      Bootstrap.Result result =
          new Bootstrap(problem, estimator, quantities, run).run(replicates, means);
      variances = result.variances();
      bootSample =
          control.keepBoot() ? List.copyOf(result.samples().subList(0, targets)) : bootSample;
    }
    List<Estimate> estimates = new ArrayList<>();
    for (int q = 0; q < means.length; q++) {
      estimates.add(estimate(quantities.get(q), means[q], variances.get(q)));
    }
    warnIfConservative(bootstrap, variances.subList(0, targets));
    Propensities propensities = estimator.propensities(run).orElse(null);
    List<Imputation> imputations = estimator.imputations(run);
    List<DomainEstimate> domains = domainEstimates(estimates.subList(targets, estimates.size()));
    for (int t = 0; sizes != null && propensities == null && t < targets; t++) {
      int count = sizes.sample().length;
      DomainFit.warn(
          problem,
          sizes.domains(),
          problem.targets().get(t),
          imputations.get(t).sample(),
          domains.subList(t * count, (t + 1) * count),
          run);
    }
    return new Solution(
        kind(),
        method(),
        List.copyOf(estimates.subList(0, targets)),
        domains,
        propensities,
        imputations,
        bootSample,
        problem.reference().size(),
        problem.reference().sizeKnown(),
        new Diagnoser(problem, run).diagnose(propensities));
  }

  private List<Variance> pointEstimates(Estimator estimator, boolean linearised, double[] means) {
    List<Variance> variances = new ArrayList<>();
    for (int q = 0; q < means.length; q++) {
      run.checkCancelled();
      Quantity quantity = quantities.get(q);
      Linearised parts =
          linearised ? estimator.linearise(quantity.target(), quantity.scope(), run) : null;
      means[q] = parts == null ? estimator.mean(quantity.target(), quantity.scope()) : parts.mean();
      variances.add(
          parts == null
              ? Variance.NONE
              : Variance.of(
                  problem.reference().variance(parts.influence()), parts.sampleVariance()));
      if (!Double.isFinite(means[q])
          || (linearised && !Double.isFinite(variances.get(q).total()))) {
        throw new EstimationException(
            "The estimate or the variance of "
                + Words.quote(problem.targets().get(quantity.target()).name())
                + " is not finite. Look for extreme covariates or weights, or simplify the model.");
      }
    }
    return variances;
  }

  // Neither resampling with replacement nor the GLM's sandwich has a factor for the units observed.
  private void warnIfConservative(boolean bootstrap, List<Variance> variances) {
    if (!bootstrap
        && (problem.selection() != null || problem.settings().method() != OutcomeMethod.GLM)) {
      return;
    }
    double fraction = Vectors.sum(problem.caseWeights()) / problem.reference().size();
    for (Variance variance : variances) {
      double sampleShare =
          Double.isNaN(variance.sample()) && variance.total() > 0
              ? 0.5
              : variance.sample() / variance.total();
      if (fraction * sampleShare > MOST_EXCESS_VARIANCE) {
        run.warn(
            "conservative_variance",
            "The non-probability sample is "
                + Math.round(100 * fraction)
                + "% of the population, and this variance has no finite population correction for"
                + " it, so the interval may be too wide. The analytic variance of a doubly robust"
                + " estimate has one.");
      }
    }
  }

  private Estimate estimate(Quantity quantity, double mean, Variance variance) {
    Target target = problem.targets().get(quantity.target());
    double[] w = problem.caseWeights();
    double total = 0;
    double size = 0;
    for (int i = 0; i < w.length; i++) {
      if (quantity.scope().hasSampleRow(i)) {
        total += w[i] * target.values()[i];
        size += w[i];
      }
    }
    double se = Math.sqrt(variance.total());
    double margin = Normal.criticalValue(problem.settings().inference().alpha()) * se;
    return new Estimate(
        target.name(),
        mean,
        se,
        Math.sqrt(variance.survey()),
        Math.sqrt(variance.sample()),
        mean - margin,
        mean + margin,
        total / size);
  }

  private List<DomainEstimate> domainEstimates(List<Estimate> found) {
    List<DomainEstimate> domains = new ArrayList<>();
    int next = 0;
    for (int target = 0; sizes != null && target < problem.targets().size(); target++) {
      for (int code = 0; code < sizes.sample().length; code++) {
        Estimate estimate =
            sizes.usable(code) > 0
                ? found.get(next++)
                : estimate(
                    new Quantity(target, new Scope(sizes.domains(), code, Double.NaN)),
                    Double.NaN,
                    Variance.NONE);
        domains.add(
            new DomainEstimate(
                sizes.domains().labels().get(code),
                sizes.sample()[code],
                sizes.reference()[code],
                estimate));
      }
    }
    return List.copyOf(domains);
  }

  private String kind() {
    return problem.outcomes().isEmpty() ? "ipw" : problem.selection() == null ? "mi" : "dr";
  }

  private String method() {
    Settings settings = problem.settings();
    if (problem.outcomes().isEmpty()) {
      return settings.link()
          + " ("
          + (Equation.of(problem) == Equation.MLE ? EstMethod.MLE : EstMethod.GEE)
          + ")";
    }
    return settings.outcomeIsGlm()
        ? settings.method() + " (" + settings.family() + ")"
        : settings.method().toString();
  }
}
