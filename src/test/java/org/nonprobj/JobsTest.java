package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.Jobs.BASE;
import static org.nonprobj.Jobs.FIRST;
import static org.nonprobj.Jobs.MARGINS;
import static org.nonprobj.Jobs.TERMS;
import static org.nonprobj.Jobs.onMargins;
import static org.nonprobj.Jobs.onSurvey;
import static org.nonprobj.Jobs.raked;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The R calls of {@code jobs.json}, as a Java programmer writes them. */
class JobsTest {
  @TestFactory
  Stream<DynamicTest> jobs() {
    return Fixtures.json("jobs.json").stream()
        .map(job -> DynamicTest.dynamicTest(job.get("id").asText(), () -> check(job)));
  }

  private static void check(JsonNode job) {
    NonprobResult fit = request(job.get("id").asText()).fit();
    for (Map.Entry<String, JsonNode> expected : job.get("expect").properties()) {
      double[] wanted = numbers(expected.getValue()).toArray();
      double largest = Arrays.stream(wanted).map(Math::abs).max().orElseThrow();
      assertThat(value(fit, expected.getKey()).toArray())
          .as(job.get("id") + " " + expected.getKey())
          .containsExactly(wanted, within(job.get("tolerance").asDouble() * largest));
    }
  }

  private static DoubleStream numbers(JsonNode node) {
    return node.isArray()
        ? node.valueStream().flatMapToDouble(JobsTest::numbers)
        : DoubleStream.of(node.asDouble());
  }

  private static Nonprob request(String id) {
    Nonprob weighted = onSurvey().selection(TERMS);
    ControlInf inference = ControlInf.defaults();
    return switch (id) {
      case "covariance-ipw" -> weighted.target("~ y_num + y_bin").caseWeights("freq");
      case "covariance-glm" -> onSurvey().outcome("y_num + y_bin " + TERMS);
      case "covariance-domains" ->
          weighted.outcome("y_bin " + TERMS).familyOutcome(Family.BINOMIAL).strata("~ urban");
      case "totals-dr" -> weighted.outcome("y_num + y_bin " + TERMS);
      case "categories-ipw" -> weighted.target("~ y_cat");
      case "categories-dr" -> weighted.outcome("y_cat " + TERMS).familyOutcome(Family.BINOMIAL);
      case "gaps-ipw" -> weighted.target("~ y_num + y_gap").naAction(NaAction.PASS);
      case "gaps-dr" -> weighted.outcome("y_num + y_gap " + TERMS).naAction(NaAction.PASS);
      case "raking-margins" -> onMargins();
      case "raking-bounds" ->
          onMargins().popSize(20000).controlSelection(Jobs.RAKING.withBounds(0.7, 1.38));
      case "raking-survey" -> raked(TERMS).svydesign(FIRST);
      case "raking-three-sources" ->
          raked("~ size + x1 + online")
              .popMargins(MARGINS.filter("variable == 'size'"))
              .svydesign(FIRST, Jobs.SECOND)
              .popSize(Double.POSITIVE_INFINITY);
      case "raking-gaps" ->
          raked("~ size_gap + urban")
              .target("~ y_num + y_gap")
              .naAction(NaAction.PASS)
              .popMargins(
                  Map.of(
                      "size_gap",
                      Map.of("L", 20, "M", 30, "S", 50),
                      "urban",
                      Map.of("FALSE", 40, "TRUE", 60)));
      case "quantiles" ->
          onMargins().target("~ y_num").controlInference(inference.withQuantiles(0.5));
      case "total-error" ->
          raked("~ x1 + x2 + size + urban")
              .svydesign(FIRST)
              .controlInference(inference.withTotalError(true));
      case "base-raking" ->
          raked("~ size + region")
              .popMargins(MARGINS.filter("variable != 'urban'"))
              .baseWeights(BASE)
              .controlSelection(Jobs.RAKING.withBounds(0.45, 1.9));
      case "base-alone" -> Nonprob.data(Jobs.PANEL).target("~ y_num + y_bin").baseWeights(BASE);
      case "base-dr" ->
          weighted.outcome("y_num + y_bin " + TERMS).baseWeights(BASE).caseWeights("freq");
      case "base-glm" -> onSurvey().outcome("y_num + y_bin " + TERMS).baseWeights(BASE);
      case "within-margins" ->
          byWave("~ size + region").popMargins(MARGINS.filter("variable != 'urban'"));
      case "within-survey" -> byWave(TERMS).svydesign(FIRST);
      default -> multilevel(id.split("-")[1], id.split("-")[2]);
    };
  }

  private static Nonprob byWave(String terms) {
    return raked(terms).target("~ y_num").within("~ online").strata("~ online");
  }

  private static Nonprob multilevel(String family, String prior) {
    String target =
        Map.of("gaussian", "y_area", "binomial", "y_bin", "poisson", "y_count").get(family);
    return onSurvey()
        .outcome(target + " ~ x1 + (1 | region) + (1 | size:urban)")
        .subset("region != '05'")
        .strata("~ region")
        .familyOutcome(Family.valueOf(family.toUpperCase(Locale.ROOT)))
        .controlOutcome(ControlOut.defaults().with("sd_prior", prior));
  }

  private static DoubleStream value(NonprobResult fit, String expression) {
    int targets = fit.estimates().size();
    return switch (expression.replace('"', '\'')) {
      case "fit$output$mean" -> fit.estimates().stream().mapToDouble(Estimate::mean);
      case "vcov(fit)" -> matrix(fit, 0, targets);
      case "vcov(fit, 'domains')" -> matrix(fit, targets, targets + fit.domains().size());
      case "extract(fit, 'domains')[['mean']]", "extract(fit, 'domains')$mean" ->
          fit.domains().stream().mapToDouble(d -> d.estimate().mean());
      case "extract(fit, 'domains')[['SE']]" ->
          fit.domains().stream().mapToDouble(d -> d.estimate().se());
      case "extract(fit, 'totals')$total" -> fit.totals().stream().mapToDouble(Total::total);
      case "extract(fit, 'totals')$SE" -> fit.totals().stream().mapToDouble(Total::se);
      case "weights(fit) / mean(weights(fit))" -> {
        double mean = Arrays.stream(fit.ipwWeights()).average().orElseThrow();
        yield Arrays.stream(fit.ipwWeights()).map(weight -> weight / mean);
      }
      case "weights(fit, 'final') / mean(weights(fit, 'final'))" -> {
        double mean = Arrays.stream(fit.weights()).average().orElseThrow();
        yield Arrays.stream(fit.weights()).map(weight -> weight / mean);
      }
      case "extract(fit, 'quantiles')[c('quantile', 'lower_bound', 'upper_bound')]" ->
          fit.quantiles().stream()
              .flatMapToDouble(q -> DoubleStream.of(q.quantile(), q.lowerBound(), q.upperBound()));
      case "extract(fit, 'total_error')$bias_sd" ->
          fit.totalErrors().stream().mapToDouble(TotalError::biasSd);
      case "extract(fit, 'total_error')$upper_bound" ->
          fit.totalErrors().stream().mapToDouble(TotalError::upperBound);
      case "fit$outcome[[1]]$sd" ->
          fit.randomIntercepts(fit.estimates().get(0).target()).stream()
              .mapToDouble(RandomIntercept::sd);
      default -> throw new AssertionError(expression);
    };
  }

  private static DoubleStream matrix(NonprobResult fit, int from, int to) {
    Covariance covariance = fit.covariance();
    return IntStream.range(from, to)
        .boxed()
        .flatMapToDouble(a -> IntStream.range(from, to).mapToDouble(b -> covariance.get(a, b)));
  }
}
