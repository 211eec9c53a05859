package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A variable means the same in both samples, however each writes it. */
class SameMeaningTest {
  /**
   * Groups 0, 1 and 2 are a half, a third and a sixth of the sample, and the reverse in the survey.
   */
  private static final int[] IN_SAMPLE = groups(0, 0, 0, 1, 1, 2);

  private static final int[] IN_SURVEY = groups(0, 1, 1, 2, 2, 2);

  private static int[] groups(int... pattern) {
    return IntStream.range(0, 600).map(i -> pattern[i % 6]).toArray();
  }

  private static String[] spelled(int[] groups, String... levels) {
    return Arrays.stream(groups).mapToObj(g -> levels[g]).toArray(String[]::new);
  }

  private static double[] numbers(IntFunction<Number> ofRow) {
    return IntStream.range(0, 600).mapToDouble(i -> ofRow.apply(i).doubleValue()).toArray();
  }

  /** The target is 10 times the group, give or take 0.1, so its population mean is 40/3. */
  private static Table sample(String... levels) {
    return Table.builder()
        .numeric("y", numbers(i -> 10 * IN_SAMPLE[i] + (i / 6 % 2 == 0 ? 0.1 : -0.1)))
        .text("g", spelled(IN_SAMPLE, levels))
        .build();
  }

  private static Table survey(String... levels) {
    return Table.builder()
        .numeric("w", numbers(i -> 100))
        .text("g", spelled(IN_SURVEY, levels))
        .build();
  }

  private static Table logical(Table table) {
    return table.withColumn("g", "g == \"yes\"");
  }

  private static Nonprob request(Table sample, Table survey) {
    return Nonprob.data(sample).svydesign(SurveyDesign.of(survey).weights("w"));
  }

  private static double mean(Table sample, Table survey, String outcome) {
    return Fixtures.first(request(sample, survey).outcome(outcome)).mean();
  }

  @Test
  void leadingZerosDoNotPartTheGroupsOfARandomIntercept() {
    double same = mean(sample("2", "7", "10"), survey("2", "7", "10"), "y ~ (1 | g)");
    assertThat(same).isCloseTo(40 / 3.0, within(1e-3));
    assertThat(mean(sample("02", "07", "10"), survey("2", "7", "10"), "y ~ (1 | g)"))
        .isCloseTo(same, within(1e-8));
  }

  @Test
  void groupsThatNeverMeetAreWarnedOf() {
    Nonprob apart = request(sample("a", "b", "c"), survey("d", "e", "f")).outcome("y ~ (1 | g)");
    assertThat(Fixtures.codes(apart.fit())).contains("codes_differ");
  }

  @Test
  void aLevelForEveryTwoRowsIsNoIdentifier() {
    String[] pairs = IntStream.range(0, 600).mapToObj(i -> "a" + i / 2).toArray(String[]::new);
    Table sample = sample("a", "b", "c").withColumn("g", pairs);
    assertThat(mean(sample, survey("a", "b", "c").withColumn("g", pairs), "y ~ g"))
        .isCloseTo(20 / 3.0, within(1e-10));
  }

  @Test
  void theSurveyTakesTheSamplesOrderOfLevels() {
    Table sample = sample("low", "mid", "high").asOrdered("g", List.of("low", "mid", "high"));
    Table survey = survey("low", "mid", "high").asOrdered("g", List.of("high", "low", "mid"));
    assertThat(mean(sample, survey, "y ~ I((g > \"low\") + (g > \"mid\"))"))
        .isCloseTo(40 / 3.0, within(1e-10));
    // Outside R a level has no number but the one that it spells.
    assertThatThrownBy(() -> mean(sample, survey, "y ~ as.integer(g)"))
        .hasMessageContaining("no such function");
    assertThatThrownBy(() -> mean(sample, survey, "y ~ as.numeric(g)"))
        .hasMessageContaining("must be numeric");
    Table codes = survey("1", "2", "3").asFactor("g", List.of("3", "1", "2"));
    assertThat(mean(sample("1", "2", "3"), codes, "y ~ as.numeric(g)"))
        .isCloseTo(40 / 3.0, within(1e-10));
  }

  @Test
  void anUnusedLevelDoesNotHideAYesAndANo() {
    List<String> levels = List.of("yes", "refused", "no");
    Table sample = sample("no", "no", "yes");
    Table survey = survey("no", "no", "yes");
    assertThat(mean(sample.asFactor("g", levels), logical(survey), "y ~ g"))
        .isCloseTo(12, within(1e-10));
    assertThat(mean(logical(sample), survey.asFactor("g", levels), "y ~ g"))
        .isCloseTo(12, within(1e-10));
    Nonprob margins =
        Nonprob.data(sample.asFactor("g", levels))
            .outcome("y ~ g")
            .popMargins(Map.of("g", Map.of("0", 50, "1", 50)));
    assertThat(Fixtures.first(margins).mean()).isCloseTo(12, within(1e-10));
  }

  @Test
  void aThirdAnswerBesideTrueAndFalseIsADomainButNoCovariate() {
    Nonprob request =
        request(logical(sample("no", "no", "yes")), survey("FALSE", "unsure", "TRUE"));
    NonprobResult fit = request.selection("~ 1").target("~ y").strata("~ g").fit();
    assertThat(fit.breakdowns().get("g")).containsExactly("FALSE", "TRUE", "unsure");
    assertThat(fit.estimate("y", "TRUE").mean()).isCloseTo(20, within(1e-10));
    assertThatThrownBy(request.outcome("y ~ g")::fit).hasMessageContaining("the level 'unsure'");
  }

  @Test
  void aLearnerGetsTheSurveysMeanForAGap() {
    Table sample =
        sample("a", "b", "c").withColumn("x", numbers(i -> i < 6 ? Double.NaN : IN_SAMPLE[i]));
    Learner line =
        (x, y, weights, newx) -> Arrays.stream(newx.numbers("x")).map(v -> 10 * v).toArray();
    NonprobResult fit =
        request(sample, survey("a", "b", "c").withColumn("x", numbers(i -> IN_SURVEY[i])))
            .selection("~ g")
            .outcome("y ~ x")
            .methodOutcome(line)
            .naAction(NaAction.PASS)
            .fit();
    assertThat(fit.samplePredictions("y")[0]).isCloseTo(40 / 3.0, within(1e-10));
  }
}
