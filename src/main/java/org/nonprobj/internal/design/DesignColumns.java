package org.nonprobj.internal.design;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.LonelyPsu;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.table.Frame;

/** What a {@code SurveyDesign} was told. It is written only before a design takes it. */
public final class DesignColumns implements Cloneable {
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
  public @Nullable Replicates replicates;

  /** Replicate weights of some type, and what makes a design of them. */
  public record Replicates(String type, Reader reader) {}

  /** Reads replicate columns beside the full-sample weights, which came from the named column. */
  @FunctionalInterface
  public interface Reader {
    /** Returns the design. */
    Design design(Frame frame, @Nullable String column, double[] weights, Run run);
  }

  /** Says in a few words what the variance assumes, or what a census has in its rows. */
  public String outline() {
    if (census) {
      return weights == null ? "units" : "cells";
    }
    if (replicates != null || poisson) {
      return replicates != null ? replicates.type + " replicate weights" : "Poisson sampling";
    }
    List<String> used = strata.stream().limit(Math.max(1, ids.size())).toList();
    return (used.isEmpty() ? "no strata" : "strata " + String.join(", ", used))
        + (ids.isEmpty() ? "; no clusters" : "; clusters " + String.join(", ", ids));
  }

  /** Returns a copy to change. */
  public DesignColumns copy() {
    try {
      return (DesignColumns) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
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
        + (replicates == null ? "" : ", ReplicateWeights[" + replicates.type + "]");
  }

  private static String shown(String option, List<String> values) {
    return values.isEmpty() ? "" : ", " + option + "=" + values;
  }
}
