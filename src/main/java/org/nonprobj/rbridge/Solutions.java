package org.nonprobj.rbridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nonprobj.Diagnostics;
import org.nonprobj.Diagnostics.Balance;
import org.nonprobj.Distribution;
import org.nonprobj.Holdout;
import org.nonprobj.Interval;
import org.nonprobj.ModelFit;
import org.nonprobj.RandomIntercept;
import org.nonprobj.VariableSelection;
import org.nonprobj.Warning;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.estimate.Variance;
import org.nonprobj.internal.plan.Neighbours;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.problem.Target;

/** Writes what the engine found, under the names that R's result uses. */
final class Solutions {
  private static final String RULE =
      "A fit keeps the covariances of up to 500 estimates of up to 32 targets and levels. Others"
          + " come from fitting again.";

  private Solutions() {}

  static void write(Solution solution, Values out) {
    Problem problem = solution.problem();
    boolean known = !problem.targets().isEmpty() && problem.dividesBySize();
    out.put("estimator", problem.plan().estimator())
        .put("method", solution.method())
        .put("pop_size", solution.popSize())
        .put("pop_size_fixed", solution.popSizeFixed())
        .put("known_size", known)
        .putArrays("y", problem.targets().stream().map(Target::values).toList())
        .putArrays("boot_sample", solution.bootSample())
        .putArrays("boot_weights", solution.bootWeights());
    out.at("replicates")
        .putArrays("sets", solution.replicates().sets())
        .put("rscales", solution.replicates().rscales());
    for (Target target : problem.targets()) {
      if (!target.levels().isEmpty() && target.level() <= 0) {
        out.at("levels").append().put("variable", target.variable()).put("levels", target.levels());
      }
    }
    results(solution.results(), out);
    out.frame("holdout", solution.holdouts())
        .texts("variable", Holdout::variable)
        .texts("level", Holdout::level)
        .numbers("estimate", Holdout::estimate)
        .numbers("truth", Holdout::truth)
        .numbers("SE", Holdout::se)
        .numbers("spread", Holdout::spread);
    Propensities propensities = solution.propensities();
    if (propensities != null) {
      out.at("propensities")
          .put("sample", propensities.sample())
          .put("reference", propensities.reference())
          .put("weights", propensities.weights());
      model(propensities.model(), out.at("propensities").at("model"));
    }
    solution.imputations().forEach(each -> imputation(each, out.at("imputations").append()));
    diagnostics(solution, out.at("diagnostics"));
  }

  private static void results(Results results, Values out) {
    List<Row> means = results.rows(Results.MEAN);
    table("means", Results.MEAN, means, out)
        .numbers("prob", row -> Math.sqrt(row.variance().survey()))
        .numbers("nonprob", row -> Math.sqrt(row.variance().sample()))
        .numbers("naive", row -> row.support().naive())
        .counts("nonprob_size", row -> row.support().rows())
        .counts("prob_size", row -> row.support().referenceRows())
        .counts("level", row -> row.key().target().level());
    results.estimands().stream()
        .filter(name -> !name.equals(Results.MEAN))
        .forEach(name -> table(name + "s", name, results.rows(name), out.at("tables")));
    List<Row> widened = means.stream().filter(row -> row.totalError() != null).toList();
    Function<Row, Row.Bias> bias = row -> Objects.requireNonNull(row.totalError());
    out.at("tables")
        .frame("total_error", widened)
        .texts("target", Row::target)
        .texts("domain", Row::label)
        .numbers("mean", Row::value)
        .numbers("SE", row -> row.variance().se())
        .numbers("bias_sd", row -> bias.apply(row).sd())
        .numbers("lower_bound", row -> bias.apply(row).bounds().lower())
        .numbers("upper_bound", row -> bias.apply(row).bounds().upper());

    out.at("covariance").put("rule", RULE);
    for (String estimand : List.of(Results.MEAN, Results.TOTAL)) {
      int kept = results.knows(results.rows(estimand)) ? results.rows(estimand).size() : 0;
      Values pairs = out.at("covariance").at(estimand.equals(Results.MEAN) ? "mean" : "totals");
      covariances(results, estimand, IntStream.range(0, kept).toArray(), pairs);
    }
    IntervalTask.write(results, out);
  }

  /** Writes an estimand's rows. Those with a probability have that in place of an SE. */
  private static Values.DataFrame<Row> table(
      String name, String estimand, List<Row> rows, Values out) {
    Values.DataFrame<Row> frame =
        out.frame(name, rows).texts("target", Row::target).texts("domain", Row::label);
    if (rows.stream().allMatch(row -> Double.isNaN(row.key().p()))) {
      frame.numbers(estimand, Row::value).numbers("SE", row -> row.variance().se());
    } else {
      frame.numbers("p", row -> row.key().p()).numbers(estimand, Row::value);
    }
    return frame
        .numbers("lower_bound", row -> row.bounds().lower())
        .numbers("upper_bound", row -> row.bounds().upper());
  }

  /**
   * Writes the covariances of an estimand's rows at some positions, as pairs of R's row numbers.
   */
  static void covariances(Results results, String estimand, int[] positions, Values out) {
    record Pair(int first, int second, Variance covariance) {}

    List<Row> rows = Arrays.stream(positions).mapToObj(results.rows(estimand)::get).toList();
    BiFunction<Row, Row, Variance> among = results.covariances(rows);
    List<Pair> pairs = new ArrayList<>();
    for (int a = 0; a < positions.length; a++) {
      for (int b = 0; b < a; b++) {
        pairs.add(
            new Pair(positions[a] + 1, positions[b] + 1, among.apply(rows.get(a), rows.get(b))));
      }
    }
    pairs.removeIf(pair -> Double.isNaN(pair.covariance.total()));
    Values.DataFrame<Pair> frame =
        new Values.DataFrame<>(pairs, out)
            .counts("first", Pair::first)
            .counts("second", Pair::second)
            .numbers("value", pair -> pair.covariance.total());
    if (results.intervals().kind() == Interval.ADJUSTED) {
      frame.numbers("survey", pair -> pair.covariance.survey());
    }
  }

  static void warnings(List<Warning> warnings, Values out) {
    out.frame("warnings", warnings).texts("code", Warning::code).texts("message", Warning::message);
  }

  private static void imputation(Imputation imputation, Values out) {
    out.put("sample", imputation.sample())
        .put("reference", imputation.reference())
        .store("k", imputation.k() > 0 ? new int[] {imputation.k()} : null)
        .store("k_curve", imputation.kCurve().length > 0 ? imputation.kCurve() : null)
        .store(
            "model_weights",
            imputation.modelWeights().length > 0 ? imputation.modelWeights() : null);
    if (imputation.model() != null) {
      model(imputation.model(), out.at("model"));
    }
    for (RandomIntercept intercept : imputation.intercepts()) {
      out.at("intercepts")
          .append()
          .put("term", intercept.term())
          .put("sd", intercept.sd())
          .put("levels", intercept.effects().keySet())
          .put("effects", numbers(intercept.effects().values()));
    }
    Neighbours neighbours = imputation.neighbours();
    if (neighbours != null) {
      out.at("neighbours")
          .put("k", neighbours.k())
          .put("indices", Columns.forR(neighbours.indices()))
          .put("distances", neighbours.distances());
    }
  }

  private static void model(ModelFit fit, Values out) {
    new Values.DataFrame<>(fit.coefficients(), out.put("iterations", fit.iterations()))
        .texts("names", ModelFit.Coefficient::name)
        .numbers("coefficients", ModelFit.Coefficient::estimate)
        .numbers("std_err", ModelFit.Coefficient::se);
    fit.statistics().forEach((name, value) -> out.put(name, value.doubleValue()));
    if (fit.selection().isPresent()) {
      VariableSelection chosen = fit.selection().get();
      out.at("selection").put("lambda", chosen.lambda()).put("lambdas", numbers(chosen.lambdas()));
      out.at("selection").put("cve", numbers(chosen.errors())).put("kept", chosen.kept());
    }
  }

  private static void diagnostics(Solution solution, Values out) {
    Diagnostics diagnostics = solution.diagnostics();
    out.put("effective_size", diagnostics.effectiveSize())
        .put("largest_weight", diagnostics.largestWeight())
        .put("largest_weight_share", diagnostics.largestWeightShare())
        .put("uncovered_share", diagnostics.uncoveredShare());
    out.frame("balance", diagnostics.balance())
        .texts("column", Balance::column)
        .numbers("sample_mean", Balance::sampleMean)
        .numbers("weighted_mean", Balance::weightedMean)
        .numbers("reference_mean", Balance::referenceMean)
        .numbers("before", Balance::before)
        .numbers("after", Balance::after);
    warnings(diagnostics.warnings(), out);
    out.frame("distributions", solution.distributions())
        .texts("variable", Distribution::variable)
        .texts("level", Distribution::level)
        .numbers("sample", Distribution::sample)
        .numbers("weighted", Distribution::weighted)
        .numbers("reference", Distribution::reference);
    out.put("design_effect", solution.designEffect());
  }

  private static double[] numbers(Collection<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
