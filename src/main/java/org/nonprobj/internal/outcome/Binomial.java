package org.nonprobj.internal.outcome;

record Binomial() implements ExponentialFamily {
  @Override
  public double mean(double eta) {
    return 1 / (1 + Math.exp(-eta));
  }

  @Override
  public double link(double mean) {
    return Math.log(mean / (1 - mean));
  }

  @Override
  public double slope(double mean) {
    return mean * (1 - mean);
  }

  @Override
  public double bend(double mean) {
    return slope(mean) * (1 - 2 * mean);
  }

  @Override
  public double deviance(double y, double mean) {
    return 2 * (divergence(y, mean) + divergence(1 - y, 1 - mean));
  }

  // A prediction that has rounded to 0 or 1 still gets a finite deviance.
  private static double divergence(double observed, double expected) {
    return observed <= 0 ? 0 : observed * Math.log(observed / Math.max(expected, 1e-16));
  }

  @Override
  public boolean admits(double y) {
    return y >= 0 && y <= 1;
  }

  @Override
  public String range() {
    return "values from 0 to 1";
  }
}
