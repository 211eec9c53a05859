package org.nonprobj.internal.propensity;

import java.io.Serializable;
import org.nonprobj.Link;

/** A link of the propensity model, in the form that stays accurate in both tails. */
public interface LinkFunction extends Serializable {
  /** Returns the link behind a choice. */
  static LinkFunction of(Link link) {
    return switch (link) {
      case LOGIT -> new Logit();
      case CLOGLOG -> new Cloglog();
      case PROBIT -> new Probit();
    };
  }

  /** Returns π at the linear predictor. */
  double probability(double eta);

  /** Returns the linear predictor at π. */
  double link(double probability);

  /** Writes π and its derivatives at the linear predictor. */
  void evaluate(double eta, LinkValues into);
}
