package org.nonprobj.internal.outcome;

record Poisson() implements ExponentialFamily {
  @Override
  public double mean(double eta) {
    return Math.exp(eta);
  }

  @Override
  public double link(double mean) {
    return Math.log(mean);
  }

  @Override
  public double slope(double mean) {
    return mean;
  }

  @Override
  public double bend(double mean) {
    return mean;
  }

  @Override
  public double deviance(double y, double mean) {
    return 2 * ((y == 0 ? 0 : y * Math.log(y / mean)) - (y - mean));
  }

  @Override
  public boolean admits(double y) {
    return y >= 0 && Double.isFinite(y);
  }

  @Override
  public String range() {
    return "values of zero or more";
  }
}
