package org.nonprobj.internal.survey;

import java.util.Arrays;
import java.util.List;
import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** A design with every weight multiplied by one factor. Its sampling fractions stay as they are. */
public record ScaledDesign(Design design, double factor, double[] weights) implements Design {

  /** Multiplies the design's weights, and those of its replicates, by the factor. */
  public ScaledDesign(Design design, double factor) {
    this(design, factor, Vectors.scaled(design.weights(), factor));
  }

  @Override
  public double[][] covariance(List<double[]> t) {
    return Arrays.stream(design.covariance(t))
        .map(row -> Vectors.scaled(row, factor * factor))
        .toArray(double[][]::new);
  }

  @Override
  public double[] variances(List<double[]> t) {
    return Vectors.scaled(design.variances(t), factor * factor);
  }

  @Override
  public double degreesOfFreedom() {
    return design.degreesOfFreedom();
  }

  @Override
  public boolean finite() {
    return design.finite();
  }

  @Override
  public boolean census() {
    return design.census();
  }

  @Override
  public Replicates replicates(ControlInf control, Run run) {
    return design.replicates(control, run).changed(all -> Vectors.scaled(all, factor));
  }
}
