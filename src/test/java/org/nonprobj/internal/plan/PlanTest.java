package org.nonprobj.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nonprobj.BadInputException;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.Fixtures;
import org.nonprobj.Link;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.input.ProblemReader;
import org.nonprobj.internal.numeric.Run;

/** An option that the plan calls unused never changes a number. */
class PlanTest {
  /** A value other than the default for each option that some choice reads. */
  private static final Map<String, String> OTHER = new LinkedHashMap<>();

  static {
    String penalised =
        "penalty=lasso a_SCAD=5 a_MCP=2 lambda=0.1 lambda_min=0.1 nlambda=3 nfolds=3";
    Map.of(
            "",
            "method_selection=probit method_outcome=nn start_selection=9 start_outcome=9",
            "selection.",
            "est_method=raking gee_h_fun=2 " + penalised,
            "outcome.",
            "sd_prior=none nn_adjust=TRUE pmm_match_type=2 pmm_k_choice=min_var"
                + " pmm_reg_engine=loess k=2 ties=average pmm_weights=dist pmm_k_max=2 "
                + penalised,
            "inference.",
            "interval=adjusted quantiles=0.5 total_error=TRUE benchmarks=~size num_boot=3"
                + " rep_type=JK1 fay_rho=0.6 vars_selection=TRUE vars_combine=TRUE"
                + " bias_correction=TRUE nn_exact_se=TRUE")
        .forEach(
            (prefix, pairs) ->
                Stream.of(pairs.split(" "))
                    .map(pair -> pair.split("="))
                    .forEach(pair -> OTHER.put(prefix + pair[0], pair[1])));
  }

  private static Nonprob changed(Nonprob request, String option) {
    String value = OTHER.get(option);
    String name = option.substring(option.indexOf('.') + 1);
    var given = Internals.request(request);
    return switch (option.split("\\.")[0]) {
      case "selection" -> request.controlSelection(given.get(Settings.SELECTION).with(name, value));
      case "outcome" -> request.controlOutcome(given.get(Settings.OUTCOME).with(name, value));
      case "inference" -> request.controlInference(given.get(Settings.INFERENCE).with(name, value));
      case "method_selection" -> request.methodSelection(Link.PROBIT);
      case "method_outcome" -> request.methodOutcome(OutcomeMethod.NN);
      case "start_selection" -> request.startSelection(9);
      default -> request.startOutcome(9);
    };
  }

  static Stream<Named<Nonprob>> estimators() {
    // A size that the survey's weights miss makes every divisor count.
    Nonprob base =
        Nonprob.data(Fixtures.rows(Fixtures.SAMPLE, IntStream.range(0, 200).toArray()))
            .popSize(1.07 * Arrays.stream(Fixtures.SURVEY.numbers("weight")).sum())
            .seed(1);
    Nonprob known = base.popMeans(Map.of("x1", 0.1));
    Nonprob ipw =
        base.svydesign(Fixtures.DESIGN).selection("~ x1").target("~ y_num").strata("~ size");
    Nonprob mi = base.svydesign(Fixtures.DESIGN).outcome("y_num ~ x1").strata("~ size");
    Nonprob dr = mi.selection("~ x1");
    ControlSel selection = ControlSel.defaults();
    ControlInf inference = ControlInf.defaults();
    ControlInf bootstrap = inference.withVarMethod(VarMethod.BOOTSTRAP).withNumBoot(4);
    return Stream.of(
        Named.of("IPW", ipw),
        Named.of("GEE", ipw.controlSelection(selection.withEstMethod(EstMethod.GEE))),
        Named.of("raking", ipw.controlSelection(selection.withEstMethod(EstMethod.RAKING))),
        Named.of("IPW on means", known.selection("~ x1").target("~ y_num")),
        Named.of("GLM on means", known.outcome("y_num ~ x1").controlInference(bootstrap)),
        Named.of("GLM", mi),
        Named.of("multilevel", mi.outcome("y_num ~ x1 + (1 | size)")),
        Named.of("nn", mi.methodOutcome(OutcomeMethod.NN)),
        Named.of("pmm", mi.methodOutcome(OutcomeMethod.PMM).controlInference(bootstrap)),
        Named.of("npar", mi.methodOutcome(OutcomeMethod.NPAR)),
        Named.of("DR", dr),
        Named.of("joint fit", dr.controlInference(inference.withBiasCorrection(true))),
        Named.of("learner", dr.methodOutcome((x, y, weights, newx) -> newx.numbers("x1"))),
        Named.of(
            "selected",
            dr.controlInference(inference.withVarsSelection(true))
                .controlSelection(selection.withLambda(List.of(0.01)))
                .controlOutcome(ControlOut.defaults().withLambda(0.01))));
  }

  /** Says whether the plan accepts a request, and warns of an option. */
  private static boolean isUnused(Supplier<Nonprob> request, String option) {
    Run run = Run.serial(0);
    try {
      new ProblemReader(Internals.request(request.get())).plan().warnOfUnused(run);
    } catch (BadInputException refused) {
      return false;
    }
    String name = "\\b" + option.substring(option.indexOf('.') + 1) + "\\b";
    return run.warnings().stream()
        .anyMatch(warning -> warning.message().split("Remove")[0].matches(".*" + name + ".*"));
  }

  private static List<Object> numbers(NonprobResult fit) {
    return List.of(
        fit.estimatorMethod(),
        fit.estimates(),
        fit.domains(),
        fit.totals(),
        fit.totalErrors(),
        fit.quantiles(),
        fit.diagnostics(),
        fit.popSize(),
        fit.ipwWeights(),
        fit.referencePredictions("y_num"),
        fit.covariance().matrix(fit.covariance().names()));
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void noUnusedOptionChangesANumber(Nonprob request) {
    List<Object> expected = numbers(request.fit());
    List<String> unused = new ArrayList<>(OTHER.keySet());
    unused.removeIf(option -> !isUnused(() -> changed(request, option), option));
    assertThat(unused).hasSizeGreaterThan(10);
    for (String option : unused) {
      NonprobResult fit = changed(request, option).fit();
      assertThat(Fixtures.codes(fit)).as(option).contains("unused_options");
      assertThat(Arrays.deepToString(numbers(fit).toArray()))
          .as(option)
          .isEqualTo(Arrays.deepToString(expected.toArray()));
    }
  }

  @Test
  void everyOptionThatAChoiceReadsIsTried() {
    assertThat(
            EnumSet.allOf(Choice.class).stream()
                .flatMap(choice -> choice.rule.options.stream())
                .distinct())
        .containsExactlyInAnyOrderElementsOf(OTHER.keySet());
  }

  @Test
  void imputationDividesByTheKnownSizeWhateverTheWayToWeight() {
    Nonprob raking = changed(Fixtures.mi(), "selection.est_method");
    double size = Arrays.stream(Fixtures.SURVEY.numbers("weight")).sum();
    assertThat(Fixtures.first(raking.popSize(1.25 * size)).mean())
        .isCloseTo(0.8 * Fixtures.first(Fixtures.mi()).mean(), within(1e-10));
  }
}
