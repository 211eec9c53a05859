package org.nonprobj.internal.survey;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.nonprobj.BadInputException;
import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Run;

/**
 * Rows that entered the sample independently.
 *
 * @param probabilities each row's inclusion probability
 */
public record PoissonDesign(double[] weights, double[] probabilities) implements Design {
  /** Returns the design whose probabilities are the inverses of the weights. */
  public static PoissonDesign of(double[] weights) {
    return new PoissonDesign(
        weights, Arrays.stream(weights).map(d -> d == 0 ? 1 : 1 / d).toArray());
  }

  @Override
  public double variance(double[] t) {
    double variance = 0;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] != 0) {
        double term = weights[i] * t[i];
        variance += (1 - probabilities[i]) * term * term;
      }
    }
    return variance;
  }

  @Override
  public Replicates replicates(ControlInf control, Run run) {
    return switch (control.repType()) {
      case SUBBOOTSTRAP, BOOTSTRAP, MRBBOOTSTRAP, AUTO ->
          ReplicateSets.random(control.numBoot(), 1, r -> set(run.random(Bootstraps.STREAM, r)));
      case JK1, JKN, BRR, FAY ->
          throw new BadInputException(
              "`rep_type = \""
                  + control.repType()
                  + "\"` assumes a fixed sample size, which a Poisson sample lacks. Use `rep_type ="
                  + " \"subbootstrap\"`.");
    };
  }

  // A multiplier of 1 + v with probability 1 / (1 + v), and else 0, has mean 1 and variance v.
  private double[] set(UniformRandomProvider random) {
    double[] set = new double[weights.length];
    for (int i = 0; i < set.length; i++) {
      double multiplier = 1 + Math.max(0, 1 - probabilities[i]);
      set[i] = random.nextDouble() * multiplier < 1 ? weights[i] * multiplier : 0;
    }
    return set;
  }
}
