package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.Jobs.PANEL;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Words;

/** Gaps that may be skip logic are warned of where they change a number, and nowhere else. */
class WhoWasAskedTest {
  private static Nonprob asking(String answer) {
    Table table =
        PANEL.withColumn("q", answer).withColumn("rare", "ifelse(x3 < 0.04, 'yes', 'no')");
    return Nonprob.data(table)
        .selection("~ size")
        .target("~ q")
        .svydesign(Jobs.FIRST)
        .naAction(NaAction.PASS);
  }

  private static void warns(Nonprob request, String code, String... words) {
    assertThat(request.fit().warnings())
        .filteredOn(warning -> warning.code().equals(code))
        .singleElement()
        .satisfies(warning -> assertThat(warning.message()).contains(words));
  }

  @Test
  void manyGapsAreNamedWhereTheyAreFilledIn() {
    Nonprob filtered = asking("ifelse(x3 < 0.3, NA, y_num)");
    warns(filtered, "totals_fill_gaps", "'q'", "base", "ifelse(is.na(");
    warns(filtered.outcome("q ~ size"), "model_fills_gaps", "'q'", "base");
    warns(filtered.naAction(NaAction.OMIT), "answers_stand_for_all", "'q'", "base");
    warns(asking("ifelse(x3 < 0.3, NA, y_cat)"), "totals_fill_gaps", "'q' is missing");
  }

  @Test
  void meansAmongThoseWhoAnsweredAndAFewSkipsAreQuiet() {
    assertThat(
            asking("ifelse(x3 < 0.3, NA, y_num)")
                .popSize(Double.POSITIVE_INFINITY)
                .fit()
                .warnings())
        .isEmpty();
    Nonprob few = asking("ifelse(x3 < 0.04, NA, y_num)");
    assertThat(Stream.of(few, few.outcome("q ~ size"), few.naAction(NaAction.OMIT)))
        .allSatisfy(request -> assertThat(request.fit().warnings()).isEmpty());
  }

  @Test
  void aSmallLevelThatWasNeverAskedIsNamed() {
    Nonprob request =
        asking("ifelse(x3 < 0.04, NA, y_num)")
            .svydesign(new SurveyDesign[0])
            .selection("~ rare")
            .popMargins(Map.of("rare", Map.of("yes", 900, "no", 20_000)));
    warns(request, "totals_fill_gaps", "'q' is missing for nearly all", "rare", "yes");
  }

  @Test
  void theWayOutGivesTheTotalOfThoseWhoWereAsked() {
    NonprobResult fit =
        asking("ifelse(x3 < 0.3, NA, y_num)").target("~ I(ifelse(is.na(q), 0, q))").fit();
    double[] asked = PANEL.withColumn("q", "ifelse(x3 < 0.3, 0, y_num)").numbers("q");
    assertThat(fit.totals().get(0).total())
        .isCloseTo(Vectors.dot(asked, fit.weights()), within(1e-6));
    assertThat(fit.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "3", "TRUE", "'Yes'"})
  void oneAnswerBesideBlanksIsNamed(String tick) {
    Nonprob request =
        asking("ifelse(x3 < 0.6, NA, " + tick + ")").popSize(Double.POSITIVE_INFINITY);
    warns(request, "ticked_or_blank", "'q'", "I(!is.na(q))");
    warns(request.naAction(NaAction.OMIT), "ticked_or_blank", "'q'");
    assertThat(request.target("~ I(!is.na(q))").fit().warnings()).isEmpty();
  }

  @Test
  void domainTotalsSayHowMuchTheyLose() {
    Nonprob request = asking("ifelse(x3 < 0.2, NA, size)").target("~ y_num").strata("~ q");
    NonprobResult fit = request.fit();
    double[] x3 = PANEL.numbers("x3");
    double lost = Vectors.dot(fit.weights(), Vectors.of(x3.length, i -> x3[i] < 0.2 ? 1 : 0));
    warns(request, "totals_lose_rows", "'q'", Words.percent(lost / Vectors.sum(fit.weights())));
    assertThat(request.popSize(Double.POSITIVE_INFINITY).fit().warnings()).isEmpty();
  }
}
