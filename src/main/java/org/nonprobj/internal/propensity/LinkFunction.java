package org.nonprobj.internal.propensity;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.nonprobj.Link;

/** A link of the propensity model, in the form that stays accurate in both tails. */
public enum LinkFunction {
  LOGIT {
    @Override
    public void evaluate(double eta, LinkValues into) {
      double odds = Math.exp(-Math.abs(eta));
      double larger = 1 / (1 + odds);
      double p = eta < 0 ? odds * larger : larger;
      double q = eta < 0 ? larger : odds * larger;
      into.set(p, q, p, q - p);
    }
  },
  CLOGLOG {
    @Override
    public void evaluate(double eta, LinkValues into) {
      double rate = Math.exp(eta);
      double p = -Math.expm1(-rate);
      into.set(p, rate == 0 ? 1 : Math.exp(eta - rate) / p, rate, 1 - rate);
    }
  },
  PROBIT {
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
  };

  private static final double ROOT_TWO = Math.sqrt(2);
  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  /** Returns the link behind a choice, which has the same name. */
  public static LinkFunction of(Link link) {
    return valueOf(link.name());
  }

  /** Writes π and its derivatives at the linear predictor. */
  public abstract void evaluate(double eta, LinkValues into);

  /** Returns them in an object of their own. */
  public LinkValues at(double eta) {
    LinkValues values = new LinkValues();
    evaluate(eta, values);
    return values;
  }

  /** Returns π at the linear predictor. */
  public double probability(double eta) {
    return switch (this) {
      case LOGIT -> 1 / (1 + Math.exp(-eta));
      case CLOGLOG -> -Math.expm1(-Math.exp(eta));
      case PROBIT -> Erfc.value(-eta / ROOT_TWO) / 2;
    };
  }

  /** Returns the linear predictor at π. */
  public double link(double probability) {
    return switch (this) {
      case LOGIT -> Math.log(probability / (1 - probability));
      case CLOGLOG -> Math.log(-Math.log1p(-probability));
      case PROBIT -> -ROOT_TWO * InverseErfc.value(2 * probability);
    };
  }
}
