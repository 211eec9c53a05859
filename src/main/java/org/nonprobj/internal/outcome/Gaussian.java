package org.nonprobj.internal.outcome;

record Gaussian() implements ExponentialFamily {
  @Override
  public double mean(double eta) {
    return eta;
  }

  @Override
  public double link(double mean) {
    return mean;
  }

  @Override
  public double slope(double mean) {
    return 1;
  }

  @Override
  public double bend(double mean) {
    return 0;
  }

  @Override
  public double deviance(double y, double mean) {
    return (y - mean) * (y - mean);
  }

  @Override
  public boolean admits(double y) {
    return Double.isFinite(y);
  }

  @Override
  public String range() {
    return "finite numbers";
  }

  @Override
  public boolean linear() {
    return true;
  }
}
