package org.nonprobj.internal.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.nonprobj.Family;
import org.nonprobj.Fixtures;
import org.nonprobj.Link;
import org.nonprobj.Methods;
import org.nonprobj.Penalty;
import org.nonprobj.Problems;
import org.nonprobj.PropensityFunctions;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.penalty.Penalisable;
import org.nonprobj.internal.penalty.PenalisedPath;
import org.nonprobj.internal.penalty.Threshold;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.propensity.Equation;
import org.nonprobj.internal.propensity.LinkFunction;
import org.nonprobj.internal.propensity.PropensityEquations;

/** The conditions that define a penalised fit, computed from dense columns and written out anew. */
class OptimalityTest {
  private static final String TERMS = "~ x1 + x2 + x3 + age + size + urban + region";
  private static final Run RUN = Run.serial(1);

  @Property(seed = "1")
  void ofOutcomeModels(
      @ForAll Family family,
      @ForAll Penalty penalty,
      @ForAll @DoubleRange(min = 0.01, max = 0.99) double share) {
    Problem problem = Problems.of(Fixtures.mi().outcome("y_bin " + TERMS).caseWeights("freq"));
    ModelMatrix x = problem.outcomes().get(0).sample();
    double[] w = problem.caseWeights();
    double[] y = problem.targets().get(0).values();
    ExponentialFamily model = ExponentialFamily.of(family);
    check(
        new GlmEquations(model, x, w, Vectors.times(w, y)),
        penalty,
        share,
        beta -> {
          double[] m = Passes.times(x, beta, model::mean, RUN);
          return List.of(new Side(x, i -> w[i] * (y[i] - m[i]), i -> w[i] * model.slope(m[i])));
        });
  }

  @Property(seed = "2", tries = 100)
  void ofPropensityModels(
      @ForAll Link link,
      @ForAll Equation equation,
      @ForAll Penalty penalty,
      @ForAll @DoubleRange(min = 0.01, max = 0.99) double share) {
    Problem problem = Problems.of(Fixtures.ipw().selection(TERMS).caseWeights("freq"));
    Model x = problem.selection();
    double[] w = problem.caseWeights();
    double[] d = problem.reference().weights();
    PropensityFunctions f = Methods.ps(link);
    check(
        new PropensityEquations(LinkFunction.of(link), equation, x.sample(), w, x.reference(), d),
        penalty,
        share,
        gamma -> {
          double[] p = Passes.times(x.sample(), gamma, f::linkInv, RUN);
          double[] dp = Passes.times(x.sample(), gamma, f::linkInvDer, RUN);
          double[] q = Passes.times(x.reference(), gamma, f::linkInv, RUN);
          double[] dq = Passes.times(x.reference(), gamma, f::linkInvDer, RUN);
          return switch (equation) {
            case MLE ->
                List.of(
                    new Side(x.sample(), i -> w[i] * dp[i] / (p[i] * (1 - p[i])), i -> 0),
                    new Side(
                        x.reference(),
                        i -> -d[i] * dq[i] / (1 - q[i]),
                        i -> d[i] * dq[i] * dq[i] / (q[i] * (1 - q[i]))));
            case CALIBRATED ->
                List.of(
                    new Side(x.sample(), i -> w[i] / p[i], i -> w[i] * dp[i] / (p[i] * p[i])),
                    new Side(x.reference(), i -> -d[i], i -> 0));
            case EXPECTED_TOTALS ->
                List.of(
                    new Side(x.sample(), i -> w[i], i -> 0),
                    new Side(x.reference(), i -> -d[i] * q[i], i -> d[i] * dq[i]));
          };
        });
  }

  private record Side(ModelMatrix x, IntToDoubleFunction score, IntToDoubleFunction curvature) {}

  private static void check(
      Penalisable equations,
      Penalty penalty,
      double share,
      Function<double[], List<Side>> sidesAt) {
    double a = penalty == Penalty.MCP ? 3 : 3.7;
    PenalisedPath path = new PenalisedPath(equations, new Threshold(penalty, a), 500, RUN);
    double[] grid = path.grid(8, share * share);
    for (double step : grid) {
      assertThat(path.moveTo(step)).isTrue();
    }
    double lambda = grid[7];
    double[] beta = path.coefficients();
    List<Side> sides = sidesAt.apply(beta);
    double[] w = equations.weights();
    for (int j = 0; j < beta.length; j++) {
      double[] column = equations.matrix().column(j);
      double centre = j == 0 ? 0 : Vectors.dot(w, column) / Vectors.sum(w);
      double scale =
          Math.sqrt(
              Vectors.dot(w, Vectors.times(column, column)) / Vectors.sum(w) - centre * centre);
      double g = 0;
      double v = 0;
      for (Side side : sides) {
        double[] values = side.x.column(j);
        for (int i = 0; i < values.length; i++) {
          double z = (values[i] - centre) / scale;
          g += side.score.applyAsDouble(i) * z / equations.size();
          v += side.curvature.applyAsDouble(i) * z * z / equations.size();
        }
      }
      double size = v * Math.abs(beta[j]) * scale;
      double slope =
          j == 0
              ? 0
              : switch (penalty) {
                case LASSO -> lambda;
                case MCP -> Math.max(0, lambda - size / a);
                case SCAD -> Math.min(lambda, Math.max(0, a * lambda - size) / (a - 1));
              };
      assertThat(g)
          .as("column %d", j)
          .isCloseTo(Math.signum(beta[j]) * slope, within(1e-5 * v + (beta[j] == 0 ? lambda : 0)));
    }
  }
}
