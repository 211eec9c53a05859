package org.nonprobj.internal.survey;

import java.util.List;
import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Some rows of a design. The others have weight zero, but keep their strata and clusters, as in R's
 * {@code subset}.
 *
 * @param inside 1 for a row of the part, and else 0
 */
public record PartOfDesign(Design design, double[] inside, double[] weights) implements Design {
  /** Picks the rows. */
  public PartOfDesign(Design design, double[] inside) {
    this(design, inside, Vectors.times(design.weights(), inside));
  }

  private List<double[]> zeroOutside(List<double[]> t) {
    return t.stream().map(values -> Vectors.weighted(inside, values)).toList();
  }

  @Override
  public double[][] covariance(List<double[]> t) {
    return design.covariance(zeroOutside(t));
  }

  @Override
  public double[] variances(List<double[]> t) {
    return design.variances(zeroOutside(t));
  }

  @Override
  public boolean census() {
    return design.census();
  }

  @Override
  public Replicates replicates(ControlInf control, Run run) {
    return design.replicates(control, run).changed(all -> Vectors.times(all, inside));
  }
}
