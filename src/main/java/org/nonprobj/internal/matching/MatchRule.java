package org.nonprobj.internal.matching;

import org.nonprobj.ControlOut;
import org.nonprobj.PmmWeights;
import org.nonprobj.Ties;

/** How many donors a recipient takes, how they are weighted, and how ties are broken. */
public record MatchRule(int k, PmmWeights weights, Ties ties) {
  /** Returns the rule that the options ask for. */
  public static MatchRule of(ControlOut control) {
    return new MatchRule(control.k(), control.pmmWeights(), control.ties());
  }

  /** Returns this rule with another k. */
  public MatchRule withK(int other) {
    return new MatchRule(other, weights, ties);
  }

  /** Returns this rule with ties averaged. */
  public MatchRule averaged() {
    return new MatchRule(k, weights, Ties.AVERAGE);
  }

  /** Returns the variance of the sum of {@code places} values drawn from {@code tied}. */
  static double drawVariance(double places, double tied, double sum, double squares) {
    if (places >= tied) {
      return 0;
    }
    return places * (tied - places) / (tied - 1) * Math.max(0, squares - sum * sum / tied) / tied;
  }
}
