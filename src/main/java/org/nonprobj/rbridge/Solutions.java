package org.nonprobj.rbridge;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Diagnostics;
import org.nonprobj.Distribution;
import org.nonprobj.DomainEstimate;
import org.nonprobj.Estimate;
import org.nonprobj.Holdout;
import org.nonprobj.ModelFit;
import org.nonprobj.Quantile;
import org.nonprobj.RandomIntercept;
import org.nonprobj.Total;
import org.nonprobj.TotalError;
import org.nonprobj.Warning;
import org.nonprobj.internal.estimate.HeldOut;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Neighbours;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.problem.Series;
import org.nonprobj.internal.problem.Target;

/** Writes what the engine found as arrays, under the names that R's result uses. */
final class Solutions {
  private Solutions() {}

  static void write(Solution solution, Values out) {
    out.put("estimator", solution.estimator())
        .put("method", solution.method())
        .put("pop_size", solution.popSize())
        .put("pop_size_fixed", solution.popSizeFixed());
    results(solution.results(), out);
    quantiles(solution.quantiles(), out.at("quantiles"));
    heldOut(solution.heldOut(), out);
    Propensities propensities = solution.propensities();
    if (propensities != null) {
      out.at("propensities")
          .put("sample", propensities.sample())
          .put("reference", propensities.reference())
          .put("weights", propensities.weights());
      model(propensities.model(), out.at("propensities/model"));
    }
    for (int t = 0; t < solution.imputations().size(); t++) {
      imputation(solution.imputations().get(t), out.at("imputations", t));
    }
    numbered(solution.bootSample(), out.at("boot_sample"));
    numbered(solution.bootWeights(), out.at("boot_weights"));
    if (!solution.replicates().sets().isEmpty()) {
      numbered(solution.replicates().sets(), out.at("replicates/sets"));
      out.put("replicates/rscales", solution.replicates().rscales());
    }
    diagnostics(solution.diagnostics(), out.at("diagnostics"));
    distributions(solution.distributions(), out.at("diagnostics/distributions"));
  }

  private static void numbered(List<double[]> arrays, Values out) {
    for (int k = 0; k < arrays.size(); k++) {
      out.put(String.valueOf(k + 1), arrays.get(k));
    }
  }

  private static void results(Results results, Values out) {
    out.at("targets")
        .put("name", texts(results.targets(), Target::name))
        .put("variable", texts(results.targets(), Target::variable))
        .put("level", results.targets().stream().mapToInt(Target::level).toArray());
    out.put(
        "known_size",
        results.meanSet().entries().stream()
            .anyMatch(entry -> entry.series().divisor() == Series.Divisor.KNOWN_SIZE));
    estimates(results.estimates(), out.at("estimates"));
    if (!results.domains().isEmpty()) {
      domains(results.domains(), out.at("domains"));
    }
    List<Total> totals = results.totals();
    if (!totals.isEmpty()) {
      rows(totals, Total::target, Total::domain, out.at("totals"))
          .put("total", column(totals, Total::total))
          .put("SE", column(totals, Total::se))
          .put("lower_bound", column(totals, Total::lowerBound))
          .put("upper_bound", column(totals, Total::upperBound));
    }
    Covariances.write(results, out.at("covariance"));
    IntervalTask.write(results, out.at("intervals"));
  }

  private static void quantiles(List<Quantile> quantiles, Values out) {
    if (!quantiles.isEmpty()) {
      rows(quantiles, Quantile::target, Quantile::domain, out)
          .put("p", column(quantiles, Quantile::p))
          .put("quantile", column(quantiles, Quantile::quantile))
          .put("lower_bound", column(quantiles, Quantile::lowerBound))
          .put("upper_bound", column(quantiles, Quantile::upperBound));
    }
  }

  private static void heldOut(HeldOut heldOut, Values out) {
    List<TotalError> errors = heldOut.errors();
    if (errors.isEmpty()) {
      return;
    }
    rows(errors, TotalError::target, TotalError::domain, out.at("total_error"))
        .put("mean", column(errors, TotalError::mean))
        .put("SE", column(errors, TotalError::se))
        .put("bias_sd", column(errors, TotalError::biasSd))
        .put("lower_bound", column(errors, TotalError::lowerBound))
        .put("upper_bound", column(errors, TotalError::upperBound));
    List<Holdout> holdouts = heldOut.holdouts();
    out.at("holdout")
        .put("variable", texts(holdouts, Holdout::variable))
        .put("level", texts(holdouts, Holdout::level))
        .put("estimate", column(holdouts, Holdout::estimate))
        .put("truth", column(holdouts, Holdout::truth))
        .put("SE", column(holdouts, Holdout::se))
        .put("spread", column(holdouts, Holdout::spread));
  }

  /** Starts a table whose rows are for a domain, or else {@code overall}. */
  private static <T> Values rows(
      List<T> rows, Function<T, String> target, Function<T, @Nullable String> domain, Values out) {
    return out.put("target", texts(rows, target))
        .put("domain", texts(rows, row -> Objects.requireNonNullElse(domain.apply(row), "")))
        .put("overall", rows.stream().mapToInt(row -> domain.apply(row) == null ? 1 : 0).toArray());
  }

  private static void distributions(List<Distribution> rows, Values out) {
    out.put("variable", texts(rows, Distribution::variable))
        .put("level", texts(rows, Distribution::level))
        .put("sample", column(rows, Distribution::sample))
        .put("weighted", column(rows, Distribution::weighted))
        .put("reference", column(rows, Distribution::reference));
  }

  private static void estimates(List<Estimate> estimates, Values out) {
    out.put("mean", column(estimates, Estimate::mean))
        .put("SE", column(estimates, Estimate::se))
        .put("prob", column(estimates, Estimate::seProb))
        .put("nonprob", column(estimates, Estimate::seNonprob))
        .put("lower_bound", column(estimates, Estimate::lowerBound))
        .put("upper_bound", column(estimates, Estimate::upperBound))
        .put("naive", column(estimates, Estimate::naiveMean));
  }

  static void warnings(List<Warning> warnings, Values out) {
    out.put("code", warnings.stream().map(Warning::code).toList())
        .put("message", warnings.stream().map(Warning::message).toList());
  }

  private static void domains(List<DomainEstimate> domains, Values out) {
    out.put("target", texts(domains, domain -> domain.estimate().target()))
        .put("domain", texts(domains, DomainEstimate::domain));
    estimates(domains.stream().map(DomainEstimate::estimate).toList(), out);
    out.put("nonprob_size", domains.stream().mapToInt(DomainEstimate::nonprobSize).toArray())
        .put("prob_size", domains.stream().mapToInt(DomainEstimate::probSize).toArray());
  }

  private static void imputation(Imputation imputation, Values out) {
    out.put("sample", imputation.sample()).put("reference", imputation.reference());
    if (imputation.k() > 0) {
      out.put("k", imputation.k());
    }
    if (imputation.kCurve().length > 0) {
      out.put("k_curve", imputation.kCurve());
    }
    if (imputation.modelWeights().length > 0) {
      out.put("model_weights", imputation.modelWeights());
    }
    if (imputation.model() != null) {
      model(imputation.model(), out.at("model"));
    }
    for (int k = 0; k < imputation.intercepts().size(); k++) {
      RandomIntercept intercept = imputation.intercepts().get(k);
      out.at("intercepts", k)
          .put("term", intercept.term())
          .put("sd", intercept.sd())
          .put("levels", intercept.effects().keySet())
          .put("effects", column(List.copyOf(intercept.effects().values()), Double::doubleValue));
    }
    Neighbours neighbours = imputation.neighbours();
    if (neighbours != null) {
      out.at("neighbours")
          .put("k", neighbours.k())
          .put("indices", neighbours.indices())
          .put("distances", neighbours.distances());
    }
  }

  private static void model(ModelFit fit, Values out) {
    out.put("names", fit.coefficients().stream().map(ModelFit.Coefficient::name).toList())
        .put("coefficients", column(fit.coefficients(), ModelFit.Coefficient::estimate))
        .put("std_err", column(fit.coefficients(), ModelFit.Coefficient::se))
        .put("iterations", fit.iterations());
    fit.statistics().forEach((name, value) -> out.put(name, value.doubleValue()));
    fit.selection()
        .ifPresent(
            selection ->
                out.at("selection")
                    .put("lambda", selection.lambda())
                    .put("lambdas", column(selection.lambdas(), Double::doubleValue))
                    .put("cve", column(selection.errors(), Double::doubleValue))
                    .put("kept", selection.kept()));
  }

  private static void diagnostics(Diagnostics diagnostics, Values out) {
    out.put("effective_size", diagnostics.effectiveSize())
        .put("largest_weight", diagnostics.largestWeight())
        .put("largest_weight_share", diagnostics.largestWeightShare())
        .put("uncovered_share", diagnostics.uncoveredShare());
    List<Diagnostics.Balance> balance = diagnostics.balance();
    out.at("balance")
        .put("column", balance.stream().map(Diagnostics.Balance::column).toList())
        .put("sample_mean", column(balance, Diagnostics.Balance::sampleMean))
        .put("weighted_mean", column(balance, Diagnostics.Balance::weightedMean))
        .put("reference_mean", column(balance, Diagnostics.Balance::referenceMean))
        .put("before", column(balance, Diagnostics.Balance::before))
        .put("after", column(balance, Diagnostics.Balance::after));
    warnings(diagnostics.warnings(), out.at("warnings"));
  }

  private static <T> List<String> texts(List<T> rows, Function<T, String> field) {
    return rows.stream().map(field).toList();
  }

  private static <T> double[] column(List<T> rows, ToDoubleFunction<T> field) {
    return rows.stream().mapToDouble(field).toArray();
  }
}
