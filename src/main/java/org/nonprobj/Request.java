package org.nonprobj;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.problem.MatchingRequest;
import org.nonprobj.internal.problem.Settings;

/** The choices of a {@link Nonprob}. Only a fresh copy is written, before anyone else sees it. */
final class Request implements Cloneable {
  final Table data;
  @Nullable Formula selection;
  List<Formula> outcomes = List.of();
  @Nullable Formula target;
  @Nullable Formula strata;
  @Nullable SurveyDesign svydesign;

  /** The survey's covariates, where they are not in the design's own table. */
  @Nullable Table surveyColumns;

  @Nullable Map<String, Double> popTotals;
  @Nullable Map<String, Double> popMeans;
  @Nullable Double popSize;
  Link link = Link.LOGIT;
  OutcomeMethod method = OutcomeMethod.GLM;
  Family family = Family.GAUSSIAN;
  @Nullable String subset;
  @Nullable String caseWeightColumn;
  double @Nullable [] caseWeights;
  NaAction naAction = NaAction.OMIT;
  ControlSel controlSelection = ControlSel.defaults();
  ControlOut controlOutcome = ControlOut.defaults();
  ControlInf controlInference = ControlInf.defaults();
  double @Nullable [] startSelection;
  double @Nullable [] startOutcome;
  boolean verbose;
  boolean se = true;
  @Nullable Long seed;
  Progress progress = Progress.NONE;
  MatchingRequest matching = MatchingRequest.NONE;

  Request(Table data) {
    this.data = data;
  }

  Request copy() {
    try {
      return (Request) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  Settings settings() {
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
        null,
        0);
  }

  /** Returns the choices by their R names. */
  Map<String, String> options() {
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    all.put("selection", selection);
    all.put(
        "outcome",
        outcomes.isEmpty()
            ? null
            : outcomes.stream().map(Formula::toString).collect(Collectors.joining("; ")));
    all.put("target", target);
    all.put("svydesign", svydesign);
    all.put("pop_totals", popTotals);
    all.put("pop_means", popMeans);
    all.put("pop_size", popSize);
    all.put("method_selection", link);
    all.put("method_outcome", method);
    all.put("family_outcome", family);
    all.put("subset", subset);
    all.put("strata", strata);
    all.put(
        "case_weights", caseWeights == null ? caseWeightColumn : caseWeights.length + " values");
    all.put("na_action", naAction);
    all.put("start_selection", startSelection == null ? null : Arrays.toString(startSelection));
    all.put("start_outcome", startOutcome == null ? null : Arrays.toString(startOutcome));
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
}
