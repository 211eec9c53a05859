package org.nonprobj.internal.propensity;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ejml.dense.row.CommonOps_DDRM;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.Weighted;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.penalty.Penalisable;

/**
 * G(γ) = Σ w·a·x − Σ d·b·x and J = −∂G/∂γ, on patterns with summed weights.
 *
 * @param constantSide the sum whose multiplier is 1 for every row, if either is
 */
public record PropensityEquations(
    LinkFunction link,
    Equation equation,
    Sample sample,
    Kernel<Weighted> rows,
    Weighted reference,
    Lazy<double[]> constantSide)
    implements Penalisable {

  /** Creates the equations from each matrix and the weights of its rows. */
  public PropensityEquations(
      LinkFunction link,
      Equation equation,
      ModelMatrix sample,
      double[] w,
      ModelMatrix reference,
      double[] d) {
    this(
        link,
        equation,
        Sample.of(new Block(w, null, List.of(), List.of(sample), List.of(), false)),
        (block, run) -> new Weighted(sample, w),
        new Weighted(reference, d),
        new Lazy<>());
  }

  static PropensityEquations of(
      LinkFunction link, Equation equation, Covariates x, Sample sample, double[] d) {
    Weighted reference = x.reference().weighted(d);
    return new PropensityEquations(link, equation, sample, Weighted.of(x), reference, new Lazy<>());
  }

  /** Returns G and the exact J. */
  public Passes.Sums exact(double[] gamma, Run run) {
    return sums(gamma, Curvature.FULL, false, run);
  }

  /** Returns G and J, with J's expectation where J itself can be indefinite. */
  @Override
  public Passes.Sums at(double[] gamma, Curvature wanted, Run run) {
    return sums(gamma, wanted, mayBeIndefinite(), run);
  }

  boolean mayBeIndefinite() {
    return equation == Equation.MLE && !equation.constantA(link);
  }

  private Passes.Sums sums(double[] gamma, Curvature wanted, boolean expected, Run run) {
    if (equation == Equation.CALIBRATED) {
      Passes.Sums own = sampleSums(gamma, wanted, run);
      double[] totals = constantSide.get(() -> reference.totals(run));
      return new Passes.Sums(Vectors.plus(own.score(), -1, totals), own.curvature());
    }
    Passes.Sums other =
        sums(
            link,
            reference,
            gamma,
            equation::b,
            at -> expected ? at.lower() * at.upper() : equation.slopeOfB(at),
            wanted,
            run);
    double[] totals;
    if (equation.constantA(link)) {
      totals = sampleTotals(run);
    } else {
      Passes.Sums own = sampleSums(gamma, expected ? Curvature.NONE : wanted, run);
      totals = own.score();
      if (!expected) {
        CommonOps_DDRM.addEquals(other.curvature(), own.curvature());
      }
    }
    return new Passes.Sums(Vectors.plus(totals, -1, other.score()), other.curvature());
  }

  private double[] sampleTotals(Run run) {
    Kernel<Weighted> x = rows;
    return constantSide.get(() -> sample.sum((block, own) -> x.on(block, own).totals(own), run));
  }

  private Passes.Sums sampleSums(double[] gamma, Curvature wanted, Run run) {
    LinkFunction function = link;
    Equation form = equation;
    Kernel<Weighted> x = rows;
    return sample.sums(
        (block, own) ->
            sums(function, x.on(block, own), gamma, form::a, at -> -form.slopeOfA(at), wanted, own),
        run);
  }

  /** Sums one side, given its multiplier of x and that of xx'. */
  private static Passes.Sums sums(
      LinkFunction link,
      Weighted x,
      double[] gamma,
      ToDoubleFunction<LinkValues> ofScore,
      ToDoubleFunction<LinkValues> ofCurvature,
      Curvature wanted,
      Run run) {
    double[] w = x.weights();
    return Passes.sums(
        x.matrix(),
        gamma,
        (from, count, eta, score, curvature) -> {
          LinkValues at = new LinkValues();
          for (int i = 0; i < count; i++) {
            double weight = w[from + i];
            if (weight == 0) {
              score[i] = 0;
              curvature[i] = 0;
            } else {
              link.evaluate(eta[i], at);
              score[i] = weight * ofScore.applyAsDouble(at);
              curvature[i] = weight * ofCurvature.applyAsDouble(at);
            }
          }
        },
        wanted,
        run);
  }

  /** Returns the pseudo log-likelihood Σ w·log(π/(1 − π)) + Σ d·log(1 − π). */
  public double logLikelihood(double[] gamma, Run run) {
    LinkFunction function = link;
    Kernel<Weighted> x = rows;
    double logOdds =
        equation.constantA(link) && link == LinkFunction.LOGIT
            ? Vectors.dot(gamma, sampleTotals(run))
            : sample.total(
                (block, own) -> total(function, x.on(block, own), gamma, LinkValues::logOdds, own),
                run);
    return logOdds + total(link, reference, gamma, LinkValues::logComplement, run);
  }

  private static double total(
      LinkFunction link,
      Weighted rows,
      double[] gamma,
      ToDoubleFunction<LinkValues> term,
      Run run) {
    ModelMatrix x = rows.matrix();
    double[] weights = rows.weights();
    double[] eta = Passes.times(x, gamma, run);
    return run.sum(
            eta.length,
            1,
            (from, to, sum) -> {
              LinkValues at = new LinkValues();
              for (int i = from; i < to; i++) {
                if (weights[i] != 0) {
                  link.evaluate(eta[i], at);
                  sum[0] += weights[i] * term.applyAsDouble(at);
                }
              }
            })[0];
  }

  PropensityEquations withoutEmptyRows() {
    int[] own = Vectors.support(weights());
    int[] other = Vectors.support(reference.weights());
    return new PropensityEquations(
        link,
        equation,
        matrix().selectRows(own),
        Vectors.gather(weights(), own),
        reference.matrix().selectRows(other),
        Vectors.gather(reference.weights(), other));
  }

  @Override
  public ModelMatrix matrix() {
    return inMemory().matrix();
  }

  @Override
  public double[] weights() {
    return inMemory().weights();
  }

  private Weighted inMemory() {
    return rows.on(sample.rows(), Run.serial(0));
  }

  @Override
  public double size() {
    return Vectors.sum(reference.weights());
  }

  @Override
  public double nullIntercept() {
    return link.link(Vectors.sum(weights()) / size());
  }

  @Override
  public double unit() {
    return 1;
  }

  @Override
  public PropensityEquations on(int[] columns) {
    return new PropensityEquations(
        link,
        equation,
        matrix().selectColumns(columns),
        weights(),
        reference.matrix().selectColumns(columns),
        reference.weights());
  }
}
