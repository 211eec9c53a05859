package org.nonprobj;

import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.ModelMatrices;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.formula.WeightedRows;
import org.nonprobj.internal.input.ProblemReader;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.table.Frame;

/** Opens the step from a request to the engine's problem to tests in other packages. */
public final class Problems {
  private Problems() {}

  public static Problem of(Nonprob nonprob) {
    return new ProblemReader(request(nonprob)).read(Run.serial(1)).problem();
  }

  public static Request request(Nonprob nonprob) {
    return Internals.request(nonprob);
  }

  public static ModelMatrix matrix(Formula formula, Frame sample) {
    return ModelMatrices.of(formula, Samples.of(sample), false, Run.serial(1)).sample();
  }

  public static ModelMatrices matrices(
      Formula formula, Frame sample, Frame survey, double[] weights, boolean selection) {
    return ModelMatrices.of(
        formula, Samples.of(sample, WeightedRows.of(survey, weights)), selection, Run.serial(1));
  }
}
