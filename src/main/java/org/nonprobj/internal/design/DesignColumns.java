package org.nonprobj.internal.design;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.LonelyPsu;
import org.nonprobj.ReplicateWeights;

/** What a {@code SurveyDesign} was told. It is written only before a design takes it. */
public final class DesignColumns {
  public @Nullable String weights;
  public List<String> probs = List.of();
  public List<String> strata = List.of();
  public List<String> ids = List.of();
  public List<String> fpc = List.of();
  public List<String> subsets = List.of();
  public boolean census;
  public boolean nest;
  public boolean poisson;
  public LonelyPsu lonelyPsu = LonelyPsu.FAIL;
  public @Nullable ReplicateWeights replicates;

  /** Returns a copy to change. */
  public DesignColumns copy() {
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
