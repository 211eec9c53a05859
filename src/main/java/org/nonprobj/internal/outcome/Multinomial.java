package org.nonprobj.internal.outcome;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.nonprobj.ModelFit;
import org.nonprobj.internal.matrix.Aliasing;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Newton;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.SymmetricPoint;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.plan.Plan;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Imputation;
import org.nonprobj.internal.problem.OutcomeModel;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Sensitivity;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.problem.Weights;

/**
 * The multinomial logit of a variable's levels, against the first. Its coefficients run over the
 * columns of each later level in turn.
 */
public final class Multinomial implements OutcomeModel {
  private final Equations equations;
  private final double[] beta;
  private final int iterations;
  private final double[][] atReference;
  private final List<View<double[]>> predictions = new ArrayList<>();
  private final Lazy<Sensitivity> sensitivity = new Lazy<>();

  private Multinomial(Equations equations, Newton.Outcome solved, Run run) {
    this.equations = equations;
    beta = solved.coefficients();
    iterations = solved.iterations();
    Patterns reference = equations.z.reference();
    atReference =
        Arrays.stream(chances(reference.matrix(), beta, run))
            .map(reference::expand)
            .toArray(double[][]::new);
    View<Patterns> columns = equations.z.view();
    double[] fitted = beta;
    View<double[][]> all =
        new View<>((block, own) -> chances(columns.on(block, own).matrix(), fitted, own));
    for (int level = 0; level < atReference.length; level++) {
      int k = level;
      predictions.add(
          new View<>((block, own) -> columns.on(block, own).expand(all.on(block, own)[k])));
    }
  }

  /** Fits the variable whose first level is the problem's target at this position. */
  public static Multinomial fit(Problem problem, Covariates z, int first, Run run) {
    Target target = problem.targets().get(first);
    ModelMatrix.checkColumnCount((long) z.columns() * (target.span() - 1));
    Equations equations = new Equations(problem, z, first, problem.sample());
    double[] start = new double[z.columns() * (target.span() - 1)];
    double tolerance = Newton.toleranceFor(problem.plan().outcome().epsilon());
    Newton.Outcome solved = equations.solve(start, new BitSet(), tolerance, run);
    if (solved.status() == Newton.Status.BOUNDARY) {
      run.warn(
          "separation",
          "The outcome model of '%s' has separation: some levels never occur among the units"
              + " singled out by %s. Their predictions are at the edge of the range, and the SE"
              + " counts no uncertainty for them. Merge small categories or rare levels.",
          target.variable(),
          solved.moving().stream()
              .mapToObj(j -> z.names().get(j % z.columns()))
              .distinct()
              .toList());
    }
    return new Multinomial(equations, solved, run);
  }

  /** The score equations of the variable whose first level is the target at {@code first}. */
  private record Equations(Problem problem, Covariates z, int first, Sample sample) {
    Passes.Sums at(Covariates x, double[] beta, Run run) {
      View<Patterns> columns = x.view();
      int target = first;
      return sample.sums(
          (block, own) -> sums(columns.on(block, own), block, target, beta, own), run);
    }

    Newton.Outcome solve(double[] start, BitSet frozen, double tolerance, Run run) {
      Plan plan = problem.plan();
      String name = Glm.name(problem.targets().get(first).variable());
      double[] reach = Vectors.concat(Collections.nCopies(start.length / z.columns(), z.reach()));
      String traced = plan.outcome().trace() || plan.get(Settings.VERBOSE) ? name : null;
      double scale = problem.tally(run).size();
      Newton.Outcome outcome =
          new Newton(reach, scale, tolerance, plan.outcome().maxit(), traced)
              .<SymmetricPoint>solve(start, beta -> at(z, beta, run).point(frozen), run);
      if (outcome.status() != Newton.Status.CONVERGED
          && outcome.status() != Newton.Status.BOUNDARY) {
        throw estimationError(
            "%s did not converge in %s iterations. Merge rare levels, simplify the model, raise"
                + " `maxit` in `control_outcome`, or use `family_outcome = \"gaussian\"`.",
            name, outcome.iterations());
      }
      return outcome;
    }
  }

  private static double[][] chances(ModelMatrix x, double[] beta, Run run) {
    int p = x.columns();
    double[][] chances = new double[beta.length / p + 1][];
    chances[0] = new double[x.rows()];
    for (int k = 1; k < chances.length; k++) {
      chances[k] = Passes.times(x, Arrays.copyOfRange(beta, (k - 1) * p, k * p), run);
    }
    run.forRows(
        x.rows(),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double largest = 0;
            double sum = 0;
            for (double[] eta : chances) {
              largest = Math.max(largest, eta[i]);
            }
            for (double[] odds : chances) {
              odds[i] = Math.exp(odds[i] - largest);
              sum += odds[i];
            }
            for (double[] odds : chances) {
              odds[i] /= sum;
            }
          }
        });
    return chances;
  }

  private static Passes.Sums sums(Patterns x, Block block, int first, double[] beta, Run run) {
    int p = x.matrix().columns();
    double[][] m = chances(x.matrix(), beta, run);
    double[] w = x.sum(block.answered(first));
    List<double[]> scores = new ArrayList<>();
    DMatrixRMaj curvature = new DMatrixRMaj(beta.length, beta.length);
    for (int a = 1; a < m.length; a++) {
      double[] observed = x.sum(block.weightedTarget(first + a));
      double[] residuals = Vectors.plus(observed, -1, Vectors.times(w, m[a]));
      scores.add(Passes.transposeTimes(x.matrix(), residuals, run));
      for (int b = 1; b <= a; b++) {
        DMatrixRMaj part =
            Passes.gram(x.matrix(), Vectors.times(w, slope(m[a], m[b], a == b)), run);
        CommonOps_DDRM.insert(part, curvature, (a - 1) * p, (b - 1) * p);
        CommonOps_DDRM.insert(part, curvature, (b - 1) * p, (a - 1) * p);
      }
    }
    return new Passes.Sums(Vectors.concat(scores), curvature);
  }

  /** Returns the derivative of one level's chance in the linear predictor of another. */
  private static double[] slope(double[] chance, double[] other, boolean same) {
    return Vectors.of(chance.length, i -> chance[i] * ((same ? 1 : 0) - other[i]));
  }

  @Override
  public View<double[]> predictions(int level) {
    return predictions.get(level);
  }

  @Override
  public double[] referencePredictions(int level) {
    return atReference[level];
  }

  @Override
  public List<Slope> slopes(int level) {
    List<Slope> slopes = new ArrayList<>();
    View<double[]> own = predictions.get(level);
    for (int k = 1; k < atReference.length; k++) {
      View<double[]> other = predictions.get(k);
      boolean same = k == level;
      slopes.add(
          new Slope(
              slice -> slope(slice.of(own), slice.of(other), same),
              slope(atReference[level], atReference[k], same)));
    }
    return slopes;
  }

  @Override
  public Sensitivity sensitivity(Run run) {
    return sensitivity.get(
        () ->
            new Sensitivity(
                equations.z,
                beta,
                IntStream.range(1, atReference.length)
                    .mapToObj(k -> View.residuals(equations.first + k, predictions.get(k)))
                    .toList(),
                null,
                (columns, theta) -> equations.at(columns, theta, run),
                SymmetricPoint.SINGULAR,
                equations.problem.gaps()));
  }

  @Override
  public Multinomial refit(Weights replicate, Run run) {
    if (!replicate.resampled()) {
      return this;
    }
    Covariates z = equations.z;
    Sample drawn = equations.problem.sample(replicate);
    BitSet emptied =
        Aliasing.emptied(z.sample().weighted(drawn.rows().answered(equations.first)), run);
    BitSet frozen = new BitSet();
    IntStream.range(0, beta.length).filter(j -> emptied.get(j % z.columns())).forEach(frozen::set);
    Equations moved = new Equations(equations.problem, z, equations.first, drawn);
    return new Multinomial(moved, moved.solve(beta, frozen, Newton.REPLICATE_TOLERANCE, run), run);
  }

  /** The first level's coefficients are zero by definition. */
  @Override
  public Imputation imputation(int level, boolean withErrors, Run run) {
    int p = equations.z.columns();
    ToDoubleFunction<double[]> variance =
        c -> {
          if (!withErrors || level == 0) {
            return Double.NaN;
          }
          double[] placed = new double[beta.length];
          System.arraycopy(c, 0, placed, (level - 1) * p, p);
          return equations.problem.tally(run).baseEffect()
              * Vectors.dot(placed, sensitivity(run).jacobian().solve(placed));
        };
    double[] own =
        level == 0 ? new double[p] : Arrays.copyOfRange(beta, (level - 1) * p, level * p);
    return Imputation.of(
        equations.sample.collect(predictions.get(level), run),
        atReference[level],
        new ModelFit(equations.z.report(own, variance), iterations, Map.of(), Optional.empty()));
  }
}
