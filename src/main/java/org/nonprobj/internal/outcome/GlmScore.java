package org.nonprobj.internal.outcome;

import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.matrix.Curvature;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Passes;
import org.nonprobj.internal.matrix.Patterns;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.matrix.View;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * A GLM's score equations over all the blocks of a sample.
 *
 * @param size Σ w over the rows that answered
 * @param mean their mean of the target
 */
record GlmScore(
    ExponentialFamily family, Sample sample, View<GlmEquations> blocks, double size, double mean) {
  static GlmScore of(ExponentialFamily family, Covariates x, int target, Sample sample, Run run) {
    View<Patterns> columns = x.view();
    View<GlmEquations> blocks =
        new View<>(
            (block, own) ->
                GlmEquations.of(
                    family, columns.on(block, own), block.targets().get(target), block.weights()));
    double[] sums =
        sample.sum(
            (block, own) ->
                new double[] {
                  blocks.on(block, own).size(), Vectors.sum(blocks.on(block, own).totals())
                },
            run);
    return new GlmScore(family, sample, blocks, sums[0], sums[1] / sums[0]);
  }

  Passes.Sums at(double[] beta, Run run) {
    View<GlmEquations> equations = blocks;
    return sample.sums((block, own) -> equations.on(block, own).at(beta, Curvature.FULL, own), run);
  }

  /** Returns a typical size of the linear predictor, which tolerances are relative to. */
  double unit(Run run) {
    View<GlmEquations> equations = blocks;
    double centre = mean;
    Kernel<Double> squares = (block, own) -> equations.on(block, own).deviance(g -> centre);
    return family.linear() ? GlmEquations.unit(sample.total(squares, run) / size, mean) : 1;
  }
}
