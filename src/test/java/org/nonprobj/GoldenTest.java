package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Every case of {@code cases.json}, against the R oracle and, where it agrees, nonprobsvy. */
class GoldenTest {
  private static final Map<String, ToDoubleFunction<Estimate>> FIELDS =
      Map.of(
          "mean",
          Estimate::mean,
          "SE",
          Estimate::se,
          "SE_prob",
          Estimate::seProb,
          "SE_nonprob",
          Estimate::seNonprob);

  @TestFactory
  Stream<DynamicTest> cases() {
    return Fixtures.json("cases.json").stream()
        .map(entry -> DynamicTest.dynamicTest(entry.get("id").asText(), () -> check(entry)));
  }

  private static void check(JsonNode entry) {
    Nonprob request = Nonprob.data(Fixtures.SAMPLE).seed(1);
    for (Map.Entry<String, JsonNode> argument : entry.get("args").properties()) {
      request = apply(request, argument.getKey(), argument.getValue());
    }
    NonprobResult result =
        (entry.has("design") ? request.svydesign(design(entry.get("design"))) : request).fit();
    JsonNode expect = entry.get("expect");
    String id = entry.get("id").asText();
    assertThat(result.estimates()).hasSize(expect.get("target").size());
    for (int t = 0; t < result.estimates().size(); t++) {
      Estimate estimate = result.estimates().get(t);
      assertThat(estimate.target()).isEqualTo(expect.get("target").get(t).asText());
      for (String field : FIELDS.keySet()) {
        assertClose(
            id + " " + field,
            FIELDS.get(field).applyAsDouble(estimate),
            expect.get(field).get(t),
            1e-6);
      }
      for (JsonNode field : entry.path("agrees")) {
        assertClose(
            id + " nonprobsvy " + field,
            FIELDS.get(field.asText()).applyAsDouble(estimate),
            entry.get("nonprobsvy").get(field.asText()).get(t),
            1e-4);
      }
    }
    checkCoefficients(id, result.selection(), expect.get("coef_sel"));
    checkCoefficients(
        id, result.outcome(result.estimates().get(0).target()), expect.get("coef_out"));
  }

  private static void checkCoefficients(String id, Optional<ModelFit> fit, JsonNode expected) {
    if (expected != null) {
      assertThat(fit.orElseThrow().coefficients())
          .extracting(ModelFit.Coefficient::name)
          .containsExactlyElementsOf(
              expected.properties().stream().map(Map.Entry::getKey).toList());
      fit.orElseThrow()
          .coefficients()
          .forEach(
              c -> assertClose(id + " " + c.name(), c.estimate(), expected.get(c.name()), 1e-6));
    }
  }

  private static void assertClose(String what, double actual, JsonNode expected, double relative) {
    assertThat(actual)
        .as(what)
        .isCloseTo(
            expected.asDouble(), within(Math.max(1e-9, relative * Math.abs(expected.asDouble()))));
  }

  private static Nonprob apply(Nonprob request, String name, JsonNode value) {
    return switch (name) {
      case "selection" -> request.selection(value.asText());
      case "outcome" -> request.outcome(value.asText());
      case "target" -> request.target(value.asText());
      case "pop_size" -> request.popSize(value.asDouble());
      case "pop_totals" -> request.popTotals(numbers(value));
      case "pop_means" -> request.popMeans(numbers(value));
      case "case_weights" -> request.caseWeights(value.asText());
      case "method_selection" -> request.methodSelection(choice(Link.class, value));
      case "method_outcome" -> request.methodOutcome(choice(OutcomeMethod.class, value));
      case "family_outcome" -> request.familyOutcome(choice(Family.class, value));
      case "control_selection" ->
          request.controlSelection(
              control(
                  ControlSel.defaults(),
                  value,
                  (c, e) -> c.with(e.getKey(), e.getValue().asText())));
      case "control_outcome" ->
          request.controlOutcome(
              control(
                  ControlOut.defaults(),
                  value,
                  (c, e) -> c.with(e.getKey(), e.getValue().asText())));
      case "control_inference" ->
          request.controlInference(
              control(
                  ControlInf.defaults(),
                  value,
                  (c, e) -> c.with(e.getKey(), e.getValue().asText())));
      default -> throw new AssertionError("Unknown argument " + name);
    };
  }

  private static <C> C control(
      C defaults, JsonNode options, BiFunction<C, Map.Entry<String, JsonNode>, C> with) {
    C control = defaults;
    for (Map.Entry<String, JsonNode> option : options.properties()) {
      control = with.apply(control, option);
    }
    return control;
  }

  private static SurveyDesign design(JsonNode arguments) {
    return control(
        SurveyDesign.of(Fixtures.SURVEY),
        arguments,
        (design, argument) -> {
          String[] columns = argument.getValue().asText().replace("~", "").split(" \\+ ");
          return switch (argument.getKey()) {
            case "ids" -> columns[0].equals("1") ? design : design.ids(columns);
            case "weights" -> design.weights(columns[0]);
            case "strata" -> design.strata(columns);
            case "fpc" -> design.fpc(columns);
            case "lonely_psu" -> design.lonelyPsu(choice(LonelyPsu.class, argument.getValue()));
            case "repweights" ->
                design.replicates(
                    ReplicateWeights.matching(
                            choice(ReplicateWeights.Type.class, arguments.get("type")), columns[0])
                        .withCombinedWeights(arguments.get("combined.weights").asBoolean()));
            case "type", "combined.weights" -> design;
            default -> throw new AssertionError("Unknown design argument " + argument.getKey());
          };
        });
  }

  private static <E extends Enum<E>> E choice(Class<E> type, JsonNode name) {
    return Enum.valueOf(type, name.asText().toUpperCase(Locale.ROOT));
  }

  private static Map<String, Double> numbers(JsonNode object) {
    return object.properties().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, e -> e.getValue().asDouble()));
  }
}
