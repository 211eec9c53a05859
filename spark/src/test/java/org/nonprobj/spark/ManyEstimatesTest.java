package org.nonprobj.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.Covariance;
import org.nonprobj.EstMethod;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.Ties;
import org.nonprobj.Warning;

/** A large fit gives any covariances after it has released what it cached. */
class ManyEstimatesTest {
  private static final Table PANEL = draw(3900);
  private static final Dataset<Row> DATA = Sparks.dataset(PANEL, 3);
  private static final Nonprob REQUEST =
      Nonprob.data(PANEL).svydesign(SurveyDesign.of(draw(1950)).weights("weight")).seed(1);

  private static Table draw(int rows) {
    Random random = new Random(rows);
    double[] x = random.doubles(rows).toArray();
    return Table.builder()
        .numeric("x", x)
        .numeric("seat", IntStream.range(0, rows).mapToDouble(i -> 1 + i % 650).toArray())
        .numeric("state", IntStream.range(0, rows).mapToDouble(i -> 1 + i % 50).toArray())
        .numeric("y", Arrays.stream(x).map(v -> v + random.nextGaussian()).toArray())
        .text("party", random.ints(rows, 0, 10).mapToObj(k -> "p" + k).toArray(String[]::new))
        .numeric("weight", random.doubles(rows, 200, 400).toArray())
        .build();
  }

  static Stream<Named<Nonprob>> estimators() {
    Nonprob ipw = REQUEST.selection("~ x").target("~ y");
    Nonprob mi = REQUEST.outcome("y ~ x");
    ControlOut averaged = ControlOut.defaults().withTies(Ties.AVERAGE);
    return Stream.of(
        Named.of(
            "raking, gaps",
            ipw.selection("~ ifelse(state == 1, NA, x)")
                .naAction(NaAction.PASS)
                .controlSelection(ControlSel.defaults().withEstMethod(EstMethod.RAKING))),
        Named.of("DR", mi.selection("~ x")),
        Named.of("nn", mi.methodOutcome(OutcomeMethod.NN).controlOutcome(averaged)),
        Named.of("pmm", mi.methodOutcome(OutcomeMethod.PMM).controlOutcome(averaged)),
        Named.of("multilevel", REQUEST.outcome("y ~ x + (1 | state)")));
  }

  private static void assertAgree(Nonprob request, String all, String some, List<String> names) {
    Covariance many = SparkFit.of(DATA, request.strata(all)).result().covariance();
    Covariance few = request.strata(some).fit().covariance();
    assertThat(many.names()).hasSizeGreaterThan(500);
    assertThat(Sparks.context().getPersistentRDDs().values()).allMatch(rdd -> rdd.isCheckpointed());
    double[][] matrix = many.matrix(names);
    for (int k = 0; k < names.size(); k++) {
      assertThat(matrix[0][k])
          .isCloseTo(few.get(names.get(0), names.get(k)), withinPercentage(1e-6));
    }
    String gap = "`%s` - `%s`".formatted(names.get(0), names.get(1));
    assertThat(many.contrast("gap", gap).se())
        .isPositive()
        .isCloseTo(few.contrast("gap", gap).se(), withinPercentage(1e-6));
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void twoOf650Seats(Nonprob request) {
    assertAgree(
        request, "~ seat", "~ ifelse(seat %in% c(3, 640), seat, 0)", List.of("y:640", "y:3", "y"));
  }

  @Test
  void statesThatTheSurveyCodesOtherwiseAreWarnedOf() {
    Table survey = draw(1950).withColumn("state", "ifelse(state > 40, state + 100, state)");
    Nonprob request =
        REQUEST.svydesign(SurveyDesign.of(survey).weights("weight")).outcome("y ~ x + (1 | state)");
    Warning inMemory = request.fit().warnings().get(0);
    assertThat(inMemory.message()).contains("20.0% of its rows");
    assertThat(SparkFit.of(DATA, request).result().warnings()).contains(inMemory);
  }

  @Test
  void aLeadInOneOf50States() {
    // The first has a row for each unit, and the second collapses them to patterns.
    for (String selection : List.of("~ x", "~ 1")) {
      assertAgree(
          REQUEST.selection(selection).target("~ party"),
          "~ state",
          "~ ifelse(state == 12, state, 0)",
          List.of("party=p2:12", "party=p0:12", "party=p2"));
    }
  }
}
