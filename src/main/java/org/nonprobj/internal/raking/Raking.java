package org.nonprobj.internal.raking;

import static org.nonprobj.internal.options.Faults.badInput;
import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.matrix.Aliasing;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Cholesky;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Newton;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.problem.ColumnMeans;
import org.nonprobj.internal.problem.Gaps;
import org.nonprobj.internal.problem.Influence;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Sensitivity;
import org.nonprobj.internal.problem.SmoothWeighting;
import org.nonprobj.internal.problem.Weights;

/**
 * Raking (Deville and Särndal 1992): the weights v = a·exp(x'λ), cut to the bounds, that have mean
 * 1 and give each column its population mean. a/π is v·N/Σw.
 *
 * @param means the goals
 * @param end where the search for λ ended
 * @param size N
 * @param constant the score that is 1/a in every row: the units that its weight w·a brings
 */
public record Raking(
    Problem problem,
    ColumnMeans means,
    Calibration calibration,
    Newton.Outcome end,
    double size,
    View<double[]> weights,
    View<double[]> slopes,
    Influence.Score constant,
    Lazy<Sensitivity> sensitivity)
    implements SmoothWeighting {
  private static final double CONTRADICTION = 1e-3;

  private static Raking of(
      Problem problem,
      ColumnMeans means,
      Calibration calibration,
      Newton.Outcome end,
      double size) {
    double scale = size / calibration.units();
    View<double[]> weights =
        calibration.byRow(end.coefficients(), (f, eta) -> scale * f.weight(eta));
    View<double[]> slopes = calibration.byRow(end.coefficients(), (f, eta) -> scale * f.slope(eta));
    View<Patterns> ones = new View<>((block, run) -> new Patterns(ones(block.size()), null));
    View<double[]> units =
        new View<>((block, run) -> Vectors.of(block.size(), i -> 1 / block.base(i)));
    Influence.Score constant = new Influence.Score(ones, units, 1);
    return new Raking(
        problem, means, calibration, end, size, weights, slopes, constant, new Lazy<>());
  }

  private static ModelMatrix ones(int rows) {
    return new MatrixBuilder(rows).intercept().build();
  }

  /** Prepares some models' columns for raking, which always has an intercept. */
  public static Covariates covariates(Problem problem, List<Model> models, Run run) {
    Model model = models.stream().reduce(Model::union).orElseThrow();
    Kernel<ModelMatrix> columns = problem.columns(models);
    return Covariates.of(
        problem.sample(),
        (block, own) -> withOnes(columns.on(block, own)),
        withOnes(model.sample()),
        withOnes(model.reference()),
        run);
  }

  private static ModelMatrix withOnes(ModelMatrix x) {
    return x.intercept() == 0 ? x : ones(x.rows()).union(x);
  }

  /**
   * Rakes on columns from {@link #covariates}.
   *
   * @param means of those columns, and perhaps others
   * @param given start values, if there are any
   * @throws BadInputException when the margins are out of reach
   */
  public static Raking fit(
      Problem problem,
      Covariates all,
      ColumnMeans means,
      List<Double> bounds,
      double @Nullable [] given,
      Run run) {
    BitSet aliased = Cholesky.of(all.gram(Kernel.WEIGHTS, run)).dependentColumns();
    Covariates x = aliased.isEmpty() ? all : all.withAliased(aliased);
    ColumnMeans own = means.of(x.names().subList(1, x.columns()));
    BoundedWeights f = BoundedWeights.of(Distance.RAKING, bounds.get(0), bounds.get(1));
    Calibration calibration = Calibration.of(x, problem.sample(), goal(x, own.values()), f, run);
    ControlSel control = problem.plan().selection();
    double[] start = given == null ? new double[x.columns()] : x.start(given, "start_selection");
    Newton.Outcome end =
        calibration.solve(
            start, new BitSet(), control.maxit(), problem.plan().tracesWeighting(), run);
    if (end.status() == Newton.Status.OUT_OF_ITERATIONS && end.iterations() < 100) {
      throw estimationError(
          "Raking did not converge in %s iterations. Raise `maxit` in `control_selection`.",
          end.iterations());
    }
    if (end.status() != Newton.Status.CONVERGED) {
      throw new OutOfReach(problem, calibration, run).explain(end.coefficients());
    }
    Raking raking = of(problem, own, calibration, end, problem.reference().size());
    if (!aliased.isEmpty()) {
      raking.checkImplied(all, means.of(all.names().subList(1, all.columns())), run);
    }
    return raking;
  }

  private static double[] goal(Covariates x, double[] means) {
    return Vectors.of(x.columns(), j -> j == 0 ? 1 : means[j - 1] - x.shift(j));
  }

  // A column that the others determine in the sample is met with them, or cannot be met at all.
  private void checkImplied(Covariates all, ColumnMeans wanted, Run run) {
    View<double[]> raked = weights;
    double[] totals =
        all.total((block, own) -> Vectors.times(block.weights(), raked.on(block, own)), run);
    double[] gaps = Vectors.plus(goal(all, wanted.values()), -1 / size, totals);
    IntFunction<Double> miss = j -> Math.abs(gaps[j]) / all.reach()[j];
    int[] missed = Vectors.which(gaps.length, j -> miss.apply(j) > 1e-7);
    if (missed.length == 0) {
      return;
    }
    Message message =
        Message.of(
            "Raking cannot meet the margin of %s: the sample has nobody there, or the other margins"
                + " determine it and give another value. Merge levels, or drop the term.",
            Arrays.stream(missed).mapToObj(all.names()::get).toList());
    if (Arrays.stream(missed).anyMatch(j -> miss.apply(j) > CONTRADICTION)) {
      throw badInput("%s", message);
    }
    run.warn("aliased_columns", "%s It is missed by under 0.1%.", message);
  }

  @Override
  public String label() {
    return EstMethod.RAKING.toString();
  }

  @Override
  public Covariates columns(Run run) {
    return sensitivity(run).columns();
  }

  private Sensitivity sensitivity(Run run) {
    return sensitivity.get(
        () ->
            new Sensitivity(
                calibration.x(),
                end.coefficients(),
                List.of(calibration.byRow(end.coefficients(), (f, eta) -> -f.weight(eta))),
                null,
                (x, lambda) -> calibration.on(x).at(lambda, 0, run),
                Cholesky.ALIASED,
                problem.gaps()));
  }

  /** Beside the score −v·x, each row brings the goal to G and its own unit to Σw. */
  @Override
  public void account(double[][] gradients, double[] growth, Influence into, Run run) {
    double[][] solved = sensitivity(run).account(gradients, into);
    double units = calibration.units();
    double[][] constants = new double[solved.length][1];
    for (int g = 0; g < solved.length; g++) {
      constants[g][0] = Vectors.dot(solved[g], calibration.goal()) - growth[g] / units;
    }
    into.load(constant, constants);

    int counted = countedRows();
    into.add(
        (domain, t) -> {
          double[] inGoals = Arrays.copyOfRange(solved[domain], 1, solved[domain].length);
          means.addInfluence(Vectors.scaled(inGoals, units), t);
          for (int i = 0; i < counted; i++) {
            t[i] += growth[domain] / size;
          }
        });
  }

  /**
   * Returns how many of the reference's rows add up to N: the first survey's, unless N is known.
   */
  private int countedRows() {
    Reference reference = problem.reference();
    return Double.isNaN(reference.popSize()) ? reference.surveys().get(0).weights().length : 0;
  }

  @Override
  public Raking refit(Weights replicate, Run run) {
    Reference reference = problem.reference();
    Covariates x = calibration.x();
    double[] moved =
        reference.surveys().isEmpty() ? means.values() : means.under(replicate.reference());
    Gaps gaps = problem.gaps();
    if (gaps != null && reference.sampled()) {
      // The gaps keep the full sample's mean, so only the rest must move to the replicate's.
      double[] lacking =
          gaps.shares(x.names().subList(1, x.columns()), problem.sample(), finalWeights(), run);
      moved =
          Vectors.plus(moved, 1, Vectors.times(lacking, Vectors.plus(means.values(), -1, moved)));
    }
    Calibration drawn =
        Calibration.of(x, problem.sample(replicate), goal(x, moved), calibration.weights(), run);
    BitSet frozen = Aliasing.emptied(x.sample().weighted(replicate.sample()), run);
    int maxit = Math.min(100, problem.plan().selection().maxit());
    Newton.Outcome found = drawn.solve(end.coefficients(), frozen, maxit, false, run);
    if (found.status() != Newton.Status.CONVERGED) {
      throw estimationError(
          "Raking could not meet the margins in a replicate. Widen `bounds`, or merge small"
              + " levels.");
    }
    double total =
        countedRows() == 0
            ? size
            : Vectors.sum(Arrays.copyOf(replicate.reference(), countedRows()));
    return of(problem, means, drawn, found, total);
  }

  @Override
  public ModelFit describe(boolean withErrors, Run run) {
    return new ModelFit(
        calibration.x().report(end.coefficients(), c -> Double.NaN),
        end.iterations(),
        Map.of(),
        Optional.empty());
  }

  @Override
  public double[] referencePropensities(Run run) {
    double share = calibration.units() / size;
    BoundedWeights f = calibration.weights();
    return calibration
        .x()
        .reference()
        .predict(end.coefficients(), eta -> share / f.weight(eta), run);
  }
}
