package org.nonprobj.internal.problem;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.matrix.Covariates;
import org.nonprobj.internal.numeric.Run;

/**
 * The numeric problem at which R, Java and the command line meet. Arrays are shared, never written.
 *
 * @param caseWeights one for each row of the non-probability sample
 * @param rowNumbers each row's position from 0 in the user's data, for messages; null if none went
 * @param outcomes none for IPW; several for multiply robust matching
 * @param auxiliaries what total error holds out: the benchmarks, else the covariates; else none
 */
public record Problem(
    List<Target> targets,
    double[] caseWeights,
    int @Nullable [] rowNumbers,
    @Nullable Model selection,
    List<Model> outcomes,
    Reference reference,
    List<Domains> breakdowns,
    List<Auxiliary> auxiliaries,
    Settings settings) {
  /** Returns the rows of the non-probability sample. */
  public int rows() {
    return caseWeights.length;
  }

  /** Returns a row's number in the user's data, from 1. */
  public int rowNumber(int row) {
    return 1 + (rowNumbers == null ? row : rowNumbers[row]);
  }

  /** Returns the weights of the full samples. */
  public Weights weights() {
    return new Weights(caseWeights, null, reference.weights());
  }

  /** Returns the scope of the overall mean. */
  public Scope population() {
    return new Scope(null, 0, reference.popSize());
  }

  /** Returns the selection model, if there is one, and then the outcome models. */
  public List<Model> models() {
    return selection == null
        ? outcomes
        : Stream.concat(Stream.of(selection), outcomes.stream()).toList();
  }

  /** Prepares one of the models for fitting. */
  public Covariates covariates(Model model, Run run) {
    return Covariates.of(model.sample(), model.reference(), caseWeights, run);
  }

  /** Returns the first breakdown. */
  public @Nullable Domains domains() {
    return breakdowns.isEmpty() ? null : breakdowns.get(0);
  }
}
