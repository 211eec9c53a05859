package org.nonprobj.internal.survey;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.nonprobj.ControlInf;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Rows that entered the sample independently.
 *
 * @param probabilities each row's inclusion probability
 */
public record PoissonDesign(double[] weights, double[] probabilities) implements QuadraticDesign {
  /** Returns the design whose probabilities are the inverses of the weights. */
  public static PoissonDesign of(double[] weights) {
    return new PoissonDesign(
        weights, Arrays.stream(weights).map(d -> d == 0 ? 1 : 1 / d).toArray());
  }

  @Override
  public double[] factors() {
    return Vectors.of(weights.length, i -> weights[i] == 0 ? 0 : 1 - probabilities[i]);
  }

  @Override
  public double[] terms(double[] t) {
    return Vectors.weighted(weights, t);
  }

  @Override
  public double degreesOfFreedom() {
    return Arrays.stream(weights).filter(d -> d != 0).count() - 1.0;
  }

  @Override
  public Replicates replicates(ControlInf control, Run run) {
    return switch (control.repType()) {
      case SUBBOOTSTRAP, BOOTSTRAP, MRBBOOTSTRAP, AUTO ->
          Replicates.random(control.numBoot(), 1, r -> set(run.random(Bootstraps.STREAM, r)));
      case JK1, JKN, BRR, FAY ->
          throw badInput(
              "`rep_type = \"%s\"` assumes a fixed sample size, which a Poisson sample lacks. Use"
                  + " `rep_type = \"subbootstrap\"`.",
              control.repType());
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
