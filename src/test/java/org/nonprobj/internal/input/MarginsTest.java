package org.nonprobj.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.internal.input.Reads.refused;
import static org.nonprobj.internal.input.Reads.row;
import static org.nonprobj.internal.input.Reads.table;
import static org.nonprobj.internal.input.Reads.warnings;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nonprobj.BadInputException;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.Problems;
import org.nonprobj.Table;
import org.nonprobj.internal.problem.Problem;

class MarginsTest {
  private static final Table SAMPLE =
      table(
          "y,age,sex,code,ok|1,18,F,01,TRUE|0,29,M,02,FALSE|1,30,F,02,TRUE|0,64,M,01,TRUE|1,65,M,02,FALSE|1,90,F,01,TRUE");
  private static final String AGE = "age,18-29,20|age,30-64,50|age,65+,30";
  private static final String SEX = "sex,F,0.52|sex,M,0.48";
  private static final String CROSSED =
      "age:sex,<30:F,10|age:sex,<30:M,20|age:sex,30+:F,30|age:sex,30+:M,40";

  private static Nonprob on(String terms, String margins) {
    return Nonprob.data(SAMPLE)
        .outcome("y ~ " + terms)
        .popMargins(table("variable,level,share|" + margins));
  }

  private static void assertMeans(Nonprob request, double... means) {
    assertThat(row(Problems.of(request).outcomes().get(0).reference(), 0))
        .containsExactly(means, within(1e-12));
  }

  @Test
  void sharesPercentagesAndCountsGiveMeansAndN() {
    Nonprob shares = on("age + sex", AGE + "|" + SEX);
    assertMeans(shares, 1, 0.5, 0.3, 0.48);
    assertThat(Problems.of(shares).outcomes().get(0).sample().names())
        .containsExactly("(Intercept)", "age30-64", "age65+", "sexM");
    assertThat(Problems.of(shares).reference().popSize()).isInfinite();
    assertThat(Problems.of(shares.popSize(500)).reference().popSize()).isEqualTo(500);
    assertThat(Problems.of(on("sex", "sex,F,600|sex,M,400")).reference().popSize()).isEqualTo(1000);
    assertMeans(on("sex", "sex,F,50.25%|sex,M,50.25%|sex,X,0%"), 1, 0.5);
    assertMeans(
        Nonprob.data(SAMPLE)
            .outcome("y ~ sex + age")
            .popMargins(Map.of("sex", Map.of("F", 3000, "M", 1000), "age", Map.of("", 47))),
        1,
        0.25,
        47);
  }

  @Test
  void anyTermOfOneMarginIsServed() {
    assertMeans(on("age * sex", CROSSED), 1, 0.7, 0.6, 0.4);
    assertMeans(on("sex", CROSSED), 1, 0.6);
    assertMeans(on("I(age >= 65) + ordered(sex)", AGE + "|" + SEX), 1, 0.3, -0.04 / Math.sqrt(2));
    assertMeans(on("I(age / 10) + ok", "age,,47|ok,,0.6"), 1, 4.7, 0.6);
    assertMeans(on("code + ok", "code,1,0.3|code,2,0.7|ok,0,0.4|ok,1,0.6"), 1, 0.7, 0.6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "under 30;30–64;65 and over",
        "<30;30 to 64;>64",
        "up to 29;30 - 64 years;≥65",
        "\"[18,30)\";\"[30,64]\";\"(64,Inf]\""
      })
  void bandsAreReadAsPeopleWriteThem(String young, String middle, String old) {
    Problem problem =
        Problems.of(
            Nonprob.data(SAMPLE)
                .selection("~ age")
                .target("~ y")
                .popMargins(
                    table(
                        "variable,level,share|age,"
                            + old
                            + ",30|age,"
                            + young
                            + ",20|age,"
                            + middle
                            + ",50"))
                .strata("~ age"));
    assertThat(problem.breakdowns().get(0).sampleCodes()).containsExactly(0, 0, 1, 1, 2, 2);
    assertThat(row(problem.selection().reference(), 0)).containsExactly(1, 0.5, 0.3);
  }

  @Test
  void rowsWithGapsAreInNoLevel() {
    Nonprob request =
        Nonprob.data(table("y,sex|1,NA|0,M|1,F")).outcome("y ~ sex").naAction(NaAction.PASS);
    assertMeans(request.popMargins(table("variable,level,share|" + SEX)), 1, 0.48);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "sex; sex,F,0.5|sex,M,0.4; 'sex' adds up to 0.9",
        "sex; sex,F,50|sex,M,43|ok,TRUE,50|ok,FALSE,50; 'sex' adds up to 93",
        "sex; sex,F,500|sex,M,500|ok,TRUE,500|ok,FALSE,600; 'ok' adds up to 1100, but 'sex' to"
            + " 1000",
        "sex; sex,F,1.1|sex,M,-0.1; 'M' of 'sex' the amount -0.1",
        "sex; sex,F,0.5|sex,F,0.5; 'F' of 'sex' twice",
        "sex; sex,f,0.5|sex,M,0.5; Did you mean 'F'?",
        "sex; sex,F,1; level 'M' of 'sex', which `pop_margins` omits",
        "sex; sex,F,0.5|sex,M,0.4|sex,X,0.1; 'X', but nobody",
        "age; age,<18,10|age,18-29,20|age,30+,70; '<18' of 'age' a share of 0.1, but nobody",
        "age; age,18-30,30|age,30+,70; '18-30' and '30+' of 'age' overlap",
        "age; age,18-29,30|age,30-64,70; 'age' is 65 in the sample",
        "age; age,young,30|age,old,70; the level 'young'",
        "I(age > 50); age,18-29,30|age,30+,70; varies within the level '30+' of 'age'",
        "I(age^2); age,,47; does not give the mean of 'I(age^2)'",
        "sex + ok; sex,F,0.5|sex,M,0.5; lacks the variable 'ok'",
        "sex:ok; sex,F,0.5|sex,M,0.5|ok,TRUE,0.5|ok,FALSE,0.5; Add the levels of 'ok:sex'",
        "sex; sex,F,0.5|sex,M,0.5|sex:ok,F:TRUE,0.3|sex:ok,M:TRUE,0.7; Correct or remove one",
        "sex; sex:ok,F,1; one level of each variable"
      })
  void mistakesAreNamed(String terms, String margins, String message) {
    assertThatThrownBy(() -> Problems.of(on(terms, margins)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aMarginThatNoFormulaUsesIsNamed() {
    assertThat(warnings(on("sex", AGE + "|" + SEX), "unused_margin"))
        .singleElement()
        .asString()
        .contains("'age'");
    assertThat(warnings(on("sex + age", AGE + "|" + SEX), ".*")).isEmpty();
    refused(on("sex", SEX).popMeans(Map.of("sexM", 0.5)), "only one of");
  }
}
