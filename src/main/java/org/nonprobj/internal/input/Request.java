package org.nonprobj.internal.input;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.NaAction;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.Progress;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.problem.FoldLearner;
import org.nonprobj.internal.problem.MatchingRequest;
import org.nonprobj.internal.problem.Settings;
import org.nonprobj.internal.table.Frame;

/** The choices of a fit. Only a fresh copy is written, before anyone else sees it. */
public final class Request implements Cloneable {
  public Frame data;
  public @Nullable Formula selection;
  public List<Formula> outcomes = List.of();
  public @Nullable Formula target;
  public List<Formula> strata = List.of();
  public List<Survey> surveys = List.of();
  public @Nullable Margins margins;
  public @Nullable Map<String, Double> popTotals;
  public @Nullable Map<String, Double> popMeans;
  public @Nullable Double popSize;
  public Link link = Link.LOGIT;
  public OutcomeMethod method = OutcomeMethod.GLM;
  public @Nullable FrameLearner learner;
  public int replicates;
  public Family family = Family.GAUSSIAN;
  public @Nullable String subset;
  public @Nullable String caseWeightColumn;
  public double @Nullable [] caseWeights;
  public NaAction naAction = NaAction.OMIT;
  public ControlSel controlSelection = ControlSel.defaults();
  public ControlOut controlOutcome = ControlOut.defaults();
  public ControlInf controlInference = ControlInf.defaults();
  public double @Nullable [] startSelection;
  public double @Nullable [] startOutcome;
  public boolean verbose;
  public boolean se = true;
  public @Nullable Long seed;
  public Progress progress = Progress.NONE;
  public MatchingRequest matching = MatchingRequest.NONE;

  /** Starts from the defaults. */
  public Request(Frame data) {
    this.data = data;
  }

  /** Returns a copy to write. */
  public Request copy() {
    try {
      return (Request) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns the choices that the engine reads. */
  public Settings settings(@Nullable FoldLearner bound) {
    return new Settings(
        link,
        method,
        family,
        controlSelection,
        controlOutcome,
        controlInference,
        startSelection,
        startOutcome,
        se,
        verbose,
        matching,
        naAction == NaAction.PASS,
        bound,
        replicates);
  }

  /** Returns the choices by their R names. */
  public Map<String, String> options() {
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    all.put("selection", selection);
    all.put("outcome", joined(outcomes));
    all.put("target", target);
    all.put("svydesign", joined(surveys.stream().map(Survey::description).toList()));
    all.put("pop_margins", margins);
    all.put("pop_totals", popTotals);
    all.put("pop_means", popMeans);
    all.put("pop_size", popSize);
    all.put("method_selection", link);
    all.put("method_outcome", learner == null ? method : "learner");
    all.put("family_outcome", family);
    all.put("subset", subset);
    all.put("strata", joined(strata));
    all.put(
        "case_weights", caseWeights == null ? caseWeightColumn : caseWeights.length + " values");
    all.put("na_action", naAction);
    all.put("start_selection", startSelection == null ? null : Arrays.toString(startSelection));
    all.put("start_outcome", startOutcome == null ? null : Arrays.toString(startOutcome));
    all.put("replicates", replicates == 0 ? null : replicates);
    all.put("se", se ? "TRUE" : "FALSE");
    controlSelection.asMap().forEach((name, value) -> all.put("control_selection." + name, value));
    controlOutcome.asMap().forEach((name, value) -> all.put("control_outcome." + name, value));
    controlInference.asMap().forEach((name, value) -> all.put("control_inference." + name, value));
    Map<String, String> given = new LinkedHashMap<>();
    all.forEach(
        (name, value) -> {
          if (value != null) {
            given.put(name, value.toString());
          }
        });
    return Collections.unmodifiableMap(given);
  }

  private static @Nullable String joined(List<?> values) {
    return values.isEmpty()
        ? null
        : values.stream().map(Object::toString).collect(Collectors.joining("; "));
  }
}
