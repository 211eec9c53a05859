package org.nonprobj.internal.problem;

import org.nonprobj.ModelFit;
import org.nonprobj.internal.matrix.Kernel;

/**
 * The fitted propensity of each row of the two samples, and the model behind them.
 *
 * @param weights a/π for the sample's rows, scaled to a mean of 1 when only proportions count
 * @param weigh the same for any block, where the arrays are empty because the rows are elsewhere
 */
public record Propensities(
    double[] sample,
    double[] reference,
    double[] weights,
    Kernel<double[]> weigh,
    ModelFit model) {}
