package org.nonprobj.rbridge;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.survey.Replicates;

/**
 * A design whose variance only R's survey package knows. R computes it while it polls.
 *
 * @param structure the strata and clusters with the final weights, which give the replicates
 * @param survey answers with the covariance of the totals of some columns
 */
record ForeignDesign(
    Design structure, Kind kind, double degreesOfFreedom, UnaryOperator<Values> survey)
    implements Design {
  // R computes a whole covariance, whose cost grows with the square of its columns.
  private static final int CHUNK = 32;

  /** Why the engine does not model the design. */
  enum Kind {
    CALIBRATED,
    PPS,
    OPTIONS,
    UNSTRUCTURED
  }

  @Override
  public double[] weights() {
    return structure.weights();
  }

  @Override
  public double variance(double[] t) {
    return covariance(List.of(t))[0][0];
  }

  @Override
  public double[][] covariance(List<double[]> t) {
    int size = t.size();
    double[][] covariance = new double[size][];
    if (size > 0) {
      double[] cells = survey.apply(new Values().putArrays("columns", t)).doubles("covariance");
      Arrays.setAll(covariance, j -> Arrays.copyOfRange(cells, j * size, (j + 1) * size));
    }
    return covariance;
  }

  @Override
  public double[] variances(List<double[]> t) {
    double[] variances = new double[t.size()];
    for (int from = 0; from < t.size(); from += CHUNK) {
      double[][] chunk = covariance(t.subList(from, Math.min(from + CHUNK, t.size())));
      for (int j = 0; j < chunk.length; j++) {
        variances[from + j] = chunk[j][j];
      }
    }
    return variances;
  }

  @Override
  public boolean finite() {
    return structure.finite();
  }

  @Override
  public Replicates replicates(ControlInf control, Run run) {
    switch (kind) {
      case CALIBRATED ->
          run.warn(
              "replicates_ignore_calibration",
              "The replicates start from the survey's final weights and ignore its calibration,"
                  + " which usually overstates the variance. Calibrate a design made by"
                  + " as.svrepdesign(), or use the analytic variance.");
      case PPS ->
          run.warn(
              "replicates_ignore_pps",
              "The replicates use the survey's strata and clusters, and ignore its joint inclusion"
                  + " probabilities. The analytic variance uses them.");
      case UNSTRUCTURED ->
          throw badInput(
              "Replicates cannot be made for this kind of survey design. Use the analytic variance,"
                  + " or pass a replicate design.");
      case OPTIONS -> {}
    }
    return structure.replicates(control, run);
  }
}
