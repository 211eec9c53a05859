package org.nonprobj.internal.propensity;

record Logit() implements LinkFunction {
  @Override
  public double probability(double eta) {
    return 1 / (1 + Math.exp(-eta));
  }

  @Override
  public double link(double probability) {
    return Math.log(probability / (1 - probability));
  }

  @Override
  public void evaluate(double eta, LinkValues into) {
    double odds = Math.exp(-Math.abs(eta));
    double larger = 1 / (1 + odds);
    double p = eta < 0 ? odds * larger : larger;
    double q = eta < 0 ? larger : odds * larger;
    into.set(p, q, p, q - p);
  }
}
