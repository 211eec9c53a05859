package org.nonprobj.internal.problem;

import org.nonprobj.ModelFit;

/** The fitted propensity of each row of the two samples, and the model behind them. */
public record Propensities(double[] sample, double[] reference, ModelFit model) {}
