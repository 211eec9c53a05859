package org.nonprobj.internal.propensity;

/** A link at one linear predictor. Loops reuse one instance, so that they allocate nothing. */
public final class LinkValues {
  private double probability;
  private double lower;
  private double upper;
  private double bend;

  void set(double probability, double lower, double upper, double bend) {
    this.probability = probability;
    this.lower = lower;
    this.upper = upper;
    this.bend = bend;
  }

  /** Returns π. */
  public double probability() {
    return probability;
  }

  /** Returns π′. */
  public double density() {
    return lower * probability;
  }

  /** Returns π′/π. */
  double lower() {
    return lower;
  }

  /** Returns π′/(1 − π). */
  double upper() {
    return upper;
  }

  double lowerSlope() {
    return lower * (bend - lower);
  }

  double upperSlope() {
    return upper * (bend + upper);
  }

  /** Returns the first derivative of 1/π. */
  public double weightSlope() {
    return -lower / probability;
  }

  /** Returns the second derivative of 1/π. */
  public double weightBend() {
    return lower * (2 * lower - bend) / probability;
  }

  /** Returns log(1 − π), from the ratio of the two tails where π is near 1. */
  double logComplement() {
    return probability < 0.5 ? Math.log1p(-probability) : Math.log(density() / upper);
  }

  double logOdds() {
    return Math.log(probability) - logComplement();
  }
}
