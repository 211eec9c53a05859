package org.nonprobj.internal.survey;

import java.util.Arrays;
import java.util.List;
import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/** A design with every weight multiplied by one factor. Its sampling fractions stay as they are. */
public final class ScaledDesign implements Design {
  private final Design design;
  private final double factor;
  private final double[] weights;

  /** Multiplies the design's weights, and those of its replicates, by the factor. */
  public ScaledDesign(Design design, double factor) {
    this.design = design;
    this.factor = factor;
    this.weights = Vectors.scaled(design.weights(), factor);
  }

  @Override
  public double[] weights() {
    return weights;
  }

  @Override
  public double variance(double[] t) {
    return factor * factor * design.variance(t);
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
    Replicates sets = design.replicates(control, run);
    return new ReplicateSets(
        r -> Vectors.scaled(sets.weights(r), factor),
        sets.scale(),
        sets.rscales(),
        sets.unitScale(),
        sets.jackknife());
  }
}
