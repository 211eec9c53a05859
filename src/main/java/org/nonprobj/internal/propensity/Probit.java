package org.nonprobj.internal.propensity;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;

record Probit() implements LinkFunction {
  private static final double ROOT_TWO = Math.sqrt(2);
  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  @Override
  public double probability(double eta) {
    return Erfc.value(-eta / ROOT_TWO) / 2;
  }

  @Override
  public double link(double probability) {
    return -ROOT_TWO * InverseErfc.value(2 * probability);
  }

  @Override
  public void evaluate(double eta, LinkValues into) {
    // The scaled error function gives density over tail even where both underflow.
    double hazard = 2 / (ROOT_TWO_PI * Erfcx.value(Math.abs(eta) / ROOT_TWO));
    double density = Math.exp(-eta * eta / 2) / ROOT_TWO_PI;
    double tail = density / hazard;
    if (eta < 0) {
      into.set(tail, hazard, density / (1 - tail), -eta);
    } else {
      into.set(1 - tail, density / (1 - tail), hazard, -eta);
    }
  }
}
