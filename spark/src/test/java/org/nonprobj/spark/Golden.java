package org.nonprobj.spark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.Csv;
import org.nonprobj.EstMethod;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.LonelyPsu;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.ReplicateWeights;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.Ties;

/** The library's golden calls, as requests on its golden panel. */
final class Golden {
  static final Path FOLDER = Path.of("../test-fixtures/golden");
  static final Table PANEL = Csv.read(FOLDER.resolve("panel.csv"));
  static final Table SURVEY = Csv.read(FOLDER.resolve("survey.csv"));
  static final Table MARGINS =
      Csv.read(
          FOLDER.resolve("margins.csv"), Csv.Options.defaults().withCategorical(List.of("level")));
  static final SurveyDesign FIRST =
      SurveyDesign.of(SURVEY).ids("psu").strata("region").weights("adjusted");
  static final ControlSel RAKING = ControlSel.defaults().withEstMethod(EstMethod.RAKING);
  static final ControlOut AVERAGED = ControlOut.defaults().withTies(Ties.AVERAGE);
  static final String TERMS = "~ x1 + age + size";

  private Golden() {}

  static Nonprob onSurvey() {
    return Nonprob.data(PANEL).svydesign(FIRST);
  }

  /** Returns the calls of cases.json that need no rows in memory, with ties averaged. */
  static Map<String, Nonprob> cases() throws IOException {
    Map<String, Nonprob> cases = new LinkedHashMap<>();
    for (JsonNode entry : new ObjectMapper().readTree(FOLDER.resolve("cases.json").toFile())) {
      String id = entry.get("id").asText();
      if (!id.matches("dr-joint.*|npar.*|pmm-loess.*")) {
        Nonprob start = Nonprob.data(PANEL);
        if (entry.get("args").path("method_outcome").asText().matches("nn|pmm")) {
          start = start.controlOutcome(AVERAGED);
        }
        Nonprob request = fold(start, entry.get("args"), Golden::apply);
        cases.put(
            id, entry.has("design") ? request.svydesign(design(entry.get("design"))) : request);
      }
    }
    return cases;
  }

  /** Returns the same of jobs.json. */
  static Map<String, Nonprob> jobs() {
    Nonprob weighted = onSurvey().selection(TERMS);
    Nonprob raked = Nonprob.data(PANEL).target("~ y_num + y_bin").controlSelection(RAKING);
    Nonprob margins = raked.selection("~ size + urban + region").popMargins(MARGINS);
    Map<String, Nonprob> jobs = new LinkedHashMap<>();
    jobs.put("covariance-ipw", weighted.target("~ y_num + y_bin").caseWeights("freq"));
    jobs.put("covariance-glm", onSurvey().outcome("y_num + y_bin " + TERMS));
    jobs.put(
        "covariance-domains",
        weighted.outcome("y_bin " + TERMS).familyOutcome(Family.BINOMIAL).strata("~ urban"));
    jobs.put("totals-dr", weighted.outcome("y_num + y_bin " + TERMS));
    jobs.put("categories-ipw", weighted.target("~ y_cat"));
    jobs.put("categories-dr", weighted.outcome("y_cat " + TERMS).familyOutcome(Family.BINOMIAL));
    jobs.put("gaps-ipw", weighted.target("~ y_num + y_gap").naAction(NaAction.PASS));
    jobs.put("gaps-dr", weighted.outcome("y_num + y_gap " + TERMS).naAction(NaAction.PASS));
    jobs.put("raking-margins", margins);
    jobs.put(
        "raking-bounds", margins.popSize(20000).controlSelection(RAKING.withBounds(0.7, 1.38)));
    jobs.put("raking-survey", raked.selection(TERMS).svydesign(FIRST));
    jobs.put(
        "raking-three-sources",
        raked
            .selection("~ size + x1 + online")
            .popMargins(MARGINS.filter("variable == 'size'"))
            .svydesign(
                FIRST, SurveyDesign.of(Csv.read(FOLDER.resolve("second.csv"))).weights("weight"))
            .popSize(Double.POSITIVE_INFINITY));
    jobs.put("raking-gaps", rakedOverGaps().target("~ y_num + y_gap"));
    jobs.put("multilevel-gaussian", multilevel("y_area", Family.GAUSSIAN));
    jobs.put("multilevel-binomial", multilevel("y_bin", Family.BINOMIAL));
    jobs.put("multilevel-poisson", multilevel("y_count", Family.POISSON));
    return jobs;
  }

  static Nonprob rakedOverGaps() {
    return Nonprob.data(PANEL)
        .selection("~ size_gap + urban")
        .controlSelection(RAKING)
        .naAction(NaAction.PASS)
        .popMargins(
            Map.of(
                "size_gap", Map.of("L", 20, "M", 30, "S", 50),
                "urban", Map.of("FALSE", 40, "TRUE", 60)));
  }

  private static Nonprob multilevel(String target, Family family) {
    return onSurvey()
        .outcome(target + " ~ x1 + (1 | region) + (1 | size:urban)")
        .subset("region != '05'")
        .strata("~ region")
        .familyOutcome(family);
  }

  private static Nonprob apply(Nonprob request, Map.Entry<String, JsonNode> argument) {
    JsonNode value = argument.getValue();
    return switch (argument.getKey()) {
      case "selection" -> request.selection(value.asText());
      case "outcome" -> request.outcome(value.asText());
      case "target" -> request.target(value.asText());
      case "pop_size" -> request.popSize(value.asDouble());
      case "pop_totals" -> request.popTotals(numbers(value));
      case "pop_means" -> request.popMeans(numbers(value));
      case "case_weights" -> request.caseWeights(value.asText());
      case "method_selection" -> request.methodSelection(Link.valueOf(upper(value)));
      case "method_outcome" -> request.methodOutcome(OutcomeMethod.valueOf(upper(value)));
      case "family_outcome" -> request.familyOutcome(Family.valueOf(upper(value)));
      case "control_selection" ->
          request.controlSelection(
              fold(
                  ControlSel.defaults(),
                  value,
                  (c, e) -> c.with(e.getKey(), e.getValue().asText())));
      case "control_outcome" ->
          request.controlOutcome(
              fold(AVERAGED, value, (c, e) -> c.with(e.getKey(), e.getValue().asText()))
                  .withTies(Ties.AVERAGE));
      case "control_inference" ->
          request.controlInference(
              fold(
                  ControlInf.defaults(),
                  value,
                  (c, e) -> c.with(e.getKey(), e.getValue().asText())));
      default -> throw new AssertionError("Unknown argument " + argument.getKey());
    };
  }

  private static SurveyDesign design(JsonNode arguments) {
    return fold(
        SurveyDesign.of(SURVEY),
        arguments,
        (design, argument) -> {
          String[] columns = argument.getValue().asText().replace("~", "").split(" \\+ ", -1);
          return switch (argument.getKey()) {
            case "ids" -> columns[0].equals("1") ? design : design.ids(columns);
            case "weights" -> design.weights(columns[0]);
            case "strata" -> design.strata(columns);
            case "fpc" -> design.fpc(columns);
            case "lonely_psu" -> design.lonelyPsu(LonelyPsu.valueOf(upper(argument.getValue())));
            case "repweights" ->
                design.replicates(
                    ReplicateWeights.matching(
                            ReplicateWeights.Type.valueOf(upper(arguments.get("type"))), columns[0])
                        .withCombinedWeights(arguments.get("combined.weights").asBoolean()));
            default -> design;
          };
        });
  }

  private static <T> T fold(
      T start, JsonNode object, BiFunction<T, Map.Entry<String, JsonNode>, T> step) {
    T value = start;
    for (Map.Entry<String, JsonNode> entry : object.properties()) {
      value = step.apply(value, entry);
    }
    return value;
  }

  private static String upper(JsonNode name) {
    return name.asText().toUpperCase(Locale.ROOT);
  }

  private static Map<String, Double> numbers(JsonNode object) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    object.properties().forEach(entry -> numbers.put(entry.getKey(), entry.getValue().asDouble()));
    return numbers;
  }
}
