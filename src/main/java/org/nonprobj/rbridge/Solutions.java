package org.nonprobj.rbridge;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.nonprobj.Diagnostics;
import org.nonprobj.DomainEstimate;
import org.nonprobj.Estimate;
import org.nonprobj.ModelFit;
import org.nonprobj.Warning;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Neighbours;
import org.nonprobj.internal.problem.Propensities;

/** Writes what the engine found as arrays, under the names that R's result uses. */
final class Solutions {
  private Solutions() {}

  static void write(Solution solution, Values out) {
    out.put("estimator", solution.estimator())
        .put("method", solution.method())
        .put("pop_size", solution.popSize())
        .put("pop_size_fixed", solution.popSizeFixed());
    estimates(solution.estimates(), out.at("estimates"));
    if (!solution.domains().isEmpty()) {
      domains(solution.domains(), out.at("domains"));
    }
    Propensities propensities = solution.propensities();
    if (propensities != null) {
      out.at("propensities")
          .put("sample", propensities.sample())
          .put("reference", propensities.reference());
      model(propensities.model(), out.at("propensities/model"));
    }
    for (int t = 0; t < solution.imputations().size(); t++) {
      imputation(solution.imputations().get(t), out.at("imputations", t));
    }
    for (int t = 0; t < solution.bootSample().size(); t++) {
      out.put("boot_sample/" + (t + 1), solution.bootSample().get(t));
    }
    diagnostics(solution.diagnostics(), out.at("diagnostics"));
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

  private static <T> double[] column(List<T> rows, ToDoubleFunction<T> field) {
    return rows.stream().mapToDouble(field).toArray();
  }
}
