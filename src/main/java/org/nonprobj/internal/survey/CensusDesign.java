package org.nonprobj.internal.survey;

import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Run;

/**
 * The whole population, which has no sampling variance and so no replicates.
 *
 * @param weights the number of units that each row stands for
 */
public record CensusDesign(double[] weights) implements QuadraticDesign {
  @Override
  public double[] factors() {
    return new double[0];
  }

  @Override
  public double[] terms(double[] t) {
    return new double[0];
  }

  @Override
  public boolean finite() {
    return true;
  }

  @Override
  public boolean census() {
    return true;
  }

  @Override
  public Replicates replicates(ControlInf control, Run run) {
    return new Replicates(r -> weights.clone(), 1, new double[0], false, false);
  }
}
