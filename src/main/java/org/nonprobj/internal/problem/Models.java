package org.nonprobj.internal.problem;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a problem's models are fitted on.
 *
 * @param outcomes none for IPW; several for multiply robust matching
 * @param auxiliaries what total error holds out: the benchmarks, else the covariates; else none
 * @param learner the outcome model in place of a GLM, if the user brings one
 * @param gaps null unless the engine has filled some
 */
public record Models(
    @Nullable Model selection,
    List<Model> outcomes,
    List<Auxiliary> auxiliaries,
    @Nullable FoldLearner learner,
    @Nullable Gaps gaps) {
  /** Returns the models of mass imputation. */
  public static Models imputing(List<Model> outcomes) {
    return new Models(null, outcomes, List.of(), null, null);
  }

  /** Returns the selection model, if there is one, and then the outcome models. */
  public List<Model> all() {
    return Stream.concat(Stream.ofNullable(selection), outcomes.stream()).toList();
  }

  /** Returns other models in the same roles, given in the order of {@link #all}. */
  public Models with(List<Model> others, @Nullable Gaps filled) {
    return new Models(
        selection == null ? null : others.get(0),
        others.subList(others.size() - outcomes.size(), others.size()),
        auxiliaries,
        learner,
        filled);
  }
}
