package org.nonprobj.rbridge;

import org.nonprobj.BadInputException;
import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.survey.Replicates;

/**
 * A design whose variance only R's survey package knows. R computes it while it polls.
 *
 * @param structure the strata and clusters with the final weights, which give the replicates
 */
record ForeignDesign(Design structure, Kind kind, Job job) implements Design {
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
    return job.ask(t);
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
          throw new BadInputException(
              "Replicates cannot be made for this kind of survey design. Use the analytic variance,"
                  + " or pass a replicate design.");
      case OPTIONS -> {}
    }
    return structure.replicates(control, run);
  }
}
