package org.nonprobj.internal.propensity;

record Cloglog() implements LinkFunction {
  @Override
  public double probability(double eta) {
    return -Math.expm1(-Math.exp(eta));
  }

  @Override
  public double link(double probability) {
    return Math.log(-Math.log1p(-probability));
  }

  @Override
  public void evaluate(double eta, LinkValues into) {
    double rate = Math.exp(eta);
    double p = -Math.expm1(-rate);
    into.set(p, rate == 0 ? 1 : Math.exp(eta - rate) / p, rate, 1 - rate);
  }
}
