package org.nonprobj;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link SurveyDesign} was told. It is written only before a design takes it. */
final class DesignColumns {
  @Nullable String weights;
  List<String> probs = List.of();
  List<String> strata = List.of();
  List<String> ids = List.of();
  List<String> fpc = List.of();
  List<String> subsets = List.of();
  boolean census;
  boolean nest;
  boolean poisson;
  LonelyPsu lonelyPsu = LonelyPsu.FAIL;
  @Nullable ReplicateWeights replicates;

  DesignColumns copy() {
    DesignColumns copy = new DesignColumns();
    copy.weights = weights;
    copy.probs = probs;
    copy.strata = strata;
    copy.ids = ids;
    copy.fpc = fpc;
    copy.subsets = subsets;
    copy.census = census;
    copy.nest = nest;
    copy.poisson = poisson;
    copy.lonelyPsu = lonelyPsu;
    copy.replicates = replicates;
    return copy;
  }

  @Override
  public String toString() {
    return (census ? ", census" : "")
        + (weights == null ? "" : ", weights=" + weights)
        + shown("probs", probs)
        + shown("strata", strata)
        + shown("ids", ids)
        + shown("fpc", fpc)
        + shown("subset", subsets)
        + (nest ? ", nest" : "")
        + (poisson ? ", poisson" : "")
        + (lonelyPsu == LonelyPsu.FAIL ? "" : ", lonely_psu=" + lonelyPsu)
        + (replicates == null ? "" : ", " + replicates);
  }

  private static String shown(String option, List<String> values) {
    return values.isEmpty() ? "" : ", " + option + "=" + values;
  }
}
