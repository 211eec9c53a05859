package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A number is compared with a labelled column's code, and text with its label. */
class LabelledColumnsTest {
  private static final String[] SCALE = {"1=Awful", "2=Poor", "3=Fair", "4=Good", "5=Great"};
  private static final String[] WORDS = {"Poor", "Fair", "Good", "Great"};

  @TempDir Path folder;

  private Table four() {
    return new SavFile(4)
        .numbers("q", i -> i + 2, SCALE)
        .numbers("r", i -> 5 - i, SCALE)
        .numbers("smokes", i -> i < 3 ? 1 : 2, "1=No", "2=Yes")
        .numbers("votes", i -> i < 3 ? 1 : 2, "1=Yes", "2=No")
        .numbers("trust", i -> new int[] {0, 4, 9, 10}[i], "0=None", "10=Full")
        .numbers("kids", i -> i % 3 + 1, "1=0", "2=1", "3=2")
        .numbers("plain", i -> 3)
        .text("sex", i -> i < 1 ? "m" : "f", "m=Man", "f=Woman")
        .table(folder);
  }

  private static List<String> warnings(Nonprob request) {
    return request.fit().warnings().stream().map(w -> w.code() + ": " + w.message()).toList();
  }

  private static Nonprob mean(Table table, String target) {
    return Nonprob.data(table).outcome(target + " ~ 1").popTotals(Map.of("(Intercept)", 1e6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "q >= 4; 0 0 1 1",
        "3 < (q); 0 0 1 1",
        "q %in% c(4, 5); 0 0 1 1",
        "q %in% 4:9; 0 0 1 1",
        "q %in% c(\"Awful\", \"Poor\", 5); 1 0 0 1",
        "q == 1; 0 0 0 0",
        "q != \"Fair\"; 1 0 1 1",
        "q >= \"Good\"; 0 0 1 1",
        "q > r; 0 0 1 1",
        "q == plain; 0 1 0 0",
        "as.numeric(q); 2 3 4 5",
        "smokes == 1; 1 1 1 0",
        "smokes != 2; 1 1 1 0",
        "smokes == TRUE; 0 0 0 1",
        "votes == 1; 1 1 1 0",
        "votes > 1; 0 0 0 1",
        "as.numeric(votes); 1 1 1 2",
        "trust == \"Full\"; 0 0 0 1",
        "trust %in% c(\"None\", 4); 1 1 0 0",
        "trust < \"Full\"; 1 1 1 0",
        "kids == 1; 1 0 0 1",
        "kids == \"1\"; 0 1 0 0",
        "sex == \"Man\"; 1 0 0 0",
        "sex == \"m\"; 1 0 0 0",
        "factor(votes, levels = 2:1, labels = c(\"a\", \"b\")) == \"a\"; 0 0 0 1",
        "is.na(factor(trust, levels = c(\"None\", \"Full\"))); 0 1 1 0"
      })
  void everyKindOfLabelledColumnFollowsTheRule(String expression, String expected) {
    assertThat(four().withColumn("v", expression).numbers("v"))
        .containsExactly(Arrays.stream(expected.split(" ")).mapToDouble(Double::valueOf).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "q == \"Goood\"; Did you mean 'Good'?",
        "q > \"Goood\"; Did you mean 'Good'?",
        "trust == \"Ful\"; Did you mean 'Full'?",
        "q %in% c(4, 55); 'q' has no code 55",
        "smokes == 0; Its codes are '1 = No', '2 = Yes'",
        "q + 1 > 2; Its codes are as.numeric(q)"
      })
  void whatNamesNoAnswerIsRefused(String condition, String message) {
    assertThatThrownBy(() -> four().filter(condition)).hasMessageContaining(message);
  }

  @Test
  void labelsNeverChangeAComparisonWithANumber() {
    Random random = new Random(7);
    List<String> pool = List.of("Yes", "No", "1", "2", "TRUE", "Agree", "0");
    for (int trial = 0; trial < 60; trial++) {
      int[] codes = random.ints(-2, 8).distinct().limit(2 + random.nextInt(4)).toArray();
      int shift = random.nextInt(2) * random.nextInt(pool.size());
      String[] labels =
          IntStream.range(0, 1 + random.nextInt(codes.length))
              .mapToObj(k -> codes[k] + "=" + pool.get((k + shift) % pool.size()))
              .toArray(String[]::new);
      Table table =
          new SavFile(12)
              .numbers("q", i -> codes[i % codes.length], labels)
              .numbers("bare", i -> codes[i % codes.length])
              .table(folder);
      for (String test : List.of("== ", "!= ", "< ", ">= ", "%in% ")) {
        String rest = " " + test + codes[random.nextInt(codes.length)];
        assertThat(table.withColumn("v", "q" + rest).numbers("v"))
            .as("%s under %s", rest, List.of(labels))
            .isEqualTo(table.withColumn("v", "bare" + rest).numbers("v"));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "labels; labels; I(q >= 4)",
        "labels; codes; I(q >= 4)",
        "labels; codes; I(q %in% c(\"Good\", \"Great\"))",
        "labels; words; I(q %in% c(4, 5))",
        "labels; ends; I(q > 3)",
        "labels; reversed; I(q %in% c(\"Good\", \"Great\"))",
        "codes; labels; I(q >= 4)",
        "ends; labels; I(q == \"Great\" | q == 4)"
      })
  void aSurveyTakesTheSamplesCodes(String sample, String survey, String term) {
    NonprobResult fit =
        Nonprob.data(coded(sample, 8))
            .outcome("y ~ " + term)
            .strata("~ " + term)
            .svydesign(SurveyDesign.of(coded(survey, 5)).weights("w"))
            .fit();
    // In the survey, two rows in five have the code 4 or 5, and so y = 1.
    assertThat(fit.estimate("y").mean()).isCloseTo(0.4, within(1e-9));
    assertThat(fit.estimate("y", "TRUE").mean()).isCloseTo(1, within(1e-9));
  }

  private Table coded(String form, int period) {
    SavFile file = new SavFile(200).numbers("w", i -> 50);
    file.numbers("y", i -> i % period % 4 / 2);
    switch (form) {
      case "labels" -> file.numbers("q", i -> i % period % 4 + 2, SCALE);
      case "ends" -> file.numbers("q", i -> i % period % 4 + 2, "1=Awful", "5=Great");
      case "codes" -> file.numbers("q", i -> i % period % 4 + 2);
      case "words" -> file.text("q", i -> WORDS[i % period % 4]);
      default ->
          file.numbers("q", i -> 4 - i % period % 4, "4=Poor", "3=Fair", "2=Good", "1=Great");
    }
    return file.table(folder);
  }

  @Test
  void codesThatDifferBetweenTheFilesCannotBeCompared() {
    SurveyDesign reversed = SurveyDesign.of(coded("reversed", 5)).weights("w");
    assertThatThrownBy(
            () ->
                Nonprob.data(coded("labels", 8)).outcome("y ~ I(q >= 4)").svydesign(reversed).fit())
        .hasMessageContaining("has the code 2 in the sample but 4");
  }

  @Test
  void norCanTheLabelsOfTwoScalesThatAreReadAsNumbers() {
    Table turned =
        new SavFile(40)
            .numbers("q", i -> i % 5 + 1, "5=Awful", "1=Great")
            .numbers("w", i -> 50)
            .table(folder);
    Nonprob request = Nonprob.data(coded("ends", 8)).outcome("y ~ I(q == \"Great\")");
    assertThatThrownBy(() -> request.svydesign(SurveyDesign.of(turned).weights("w")).fit())
        .hasMessageContaining("has the code 1 in the sample but 5");
  }

  @Test
  void aLabelStaysApartFromTheBareCodeThatItSpells() {
    Table table = new SavFile(4).numbers("q", i -> i, "1=0", "2=1", "3=2").table(folder);
    assertThat(table.levels("q")).containsExactly("0", "0 (1)", "1", "2");
    assertThat(table.withColumn("v", "as.numeric(q)").numbers("v")).containsExactly(0, 1, 2, 3);
  }

  @Test
  void bothSubsetsFollowTheRule() {
    SurveyDesign design = SurveyDesign.of(coded("labels", 5)).weights("w").subset("q >= 4");
    NonprobResult fit =
        Nonprob.data(coded("labels", 8)).subset("q != 2").outcome("y ~ 1").svydesign(design).fit();
    assertThat(fit.popSize()).isEqualTo(80 * 50);
    assertThat(fit.nonprobSize()).isEqualTo(150);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "9=Refused; as.numeric(q); 1",
        "9=Keine Angabe; I(q >= 4); 1",
        "9=Ei tiedossa; as.numeric(q); 1",
        "6=Ne sait pas; as.numeric(q); 1",
        "-1=Ei tiedossa; I(q < 3); 1",
        "6=Superb; as.numeric(q); 0",
        "9=Refused; I(q <= 2); 0",
        "9=Refused; I(q == 9); 0",
        "9=Refused; ifelse(q == 9, NA, as.numeric(q)); 0",
        "9=Refused; q; 0"
      })
  void aRefusalIsNoQuantity(String label, String target, int expected) {
    String code = label.substring(0, label.indexOf('='));
    String[] labels = Arrays.copyOf(SCALE, 6);
    labels[5] = label;
    Table table =
        new SavFile(120)
            .numbers("q", i -> i % 6 == 0 ? Integer.parseInt(code) : i % 6, labels)
            .table(folder);
    assertThat(warnings(mean(table, target).naAction(NaAction.PASS)))
        .filteredOn(warning -> warning.startsWith("labelled_as_number"))
        .hasSize(expected)
        .allSatisfy(warning -> assertThat(warning).contains("`missing` 'q = " + code + "'"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1=Lebt allein; 9=Keine Angabe; 90 110 70 50 20 10 6 4 40; true",
        "1=Asuu yksin; 9=Ei tiedossa; 9 9 9 9 9 9 9 9 9; true",
        "1=Asuu yksin; 7=Ei tiedossa; 90 110 70 50 20 4 40; true",
        "1=Jamais; 6=Ne sait pas; 9 9 9 9 9 9; true",
        "-1=Ei tiedossa; 5=Aina; 9 9 9 9 9 9 9; true",
        "1=Dislike extremely; 9=Like extremely; 9 9 9 9 9 9 9 9 9; false",
        "1=Ei koskaan; 7=Aina; 9 20 30 40 30 20 25; false",
        "-3=Vasen; 3=Oikea; 9 9 9 9 9 9 9; false",
        "0=Vasen; 10=Oikea; 30 2 9 9 9 60 9 9 9 2 30; false"
      })
  void aRefusalIsNoScalesEndInAnyLanguage(String low, String high, String counts, boolean doubted) {
    int first = Integer.parseInt(low.substring(0, low.indexOf('=')));
    int[] rows = Arrays.stream(counts.split(" ")).mapToInt(Integer::parseInt).toArray();
    int[] codes =
        IntStream.range(0, rows.length)
            .flatMap(k -> IntStream.range(0, rows[k]).map(i -> first + k))
            .toArray();
    Table table = new SavFile(codes.length).numbers("q", i -> codes[i], low, high).table(folder);
    assertThat(String.join("", warnings(mean(table, "q"))).contains("partly_labelled"))
        .isEqualTo(doubted);
  }

  @Test
  void arithmeticOnYesAndNoSaysThatItIgnoresTheCodes() {
    Table table =
        new SavFile(80)
            .numbers("votes", i -> i % 2 + 1, "1=Yes", "2=No")
            .numbers("smokes", i -> i % 2, "0=No", "1=Yes")
            .table(folder);
    assertThat(warnings(mean(table, "I(2 - votes)")))
        .singleElement()
        .asString()
        .contains("labelled_as_number", "as.numeric(votes)");
    assertThat(warnings(mean(table, "I(100 * smokes) + I(2 - as.numeric(votes)) + I(!votes)")))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "I(q %in% 4:5); ; 'q' is missing in 20 rows of the sample",
        "I(!q %in% 4:5); ; ifelse(is.na(q), NA, q %in% 4:5)",
        "ifelse(q %in% 4:5, \"top\", \"rest\"); ; 20 rows",
        "I(q %in% 4:5 & x > 0); ; 10 rows",
        "I(cut(x, c(0, 9), labels = FALSE) %in% 1); ; 50 rows",
        "x; !(q %in% 4:5); Add & !is.na(q)",
        "ifelse(is.na(q), NA, q %in% 4:5); ;",
        "I(!is.na(q) & q %in% 4:5); ;",
        "I(q %in% c(4, NA)); ;",
        "q + I(q %in% 4:5); ;",
        "I(x %in% 1); ;",
        "I(q %in% 4:5); !is.na(q);",
        "x; q %in% 4:5;",
        "x; !(q %in% 4:5) & !is.na(q);",
        "x; !(q %in% 4:5) | is.na(q);"
      })
  void gapsThatCountAsNoAreReported(String target, String subset, String message) {
    Nonprob request = mean(gappy(), target);
    assertThat(gapWarnings(subset == null ? request : request.subset(subset)))
        .contains(message == null ? "" : message)
        .matches(message == null ? "" : ".+");
  }

  @Test
  void soAreThoseOfASurveyItsSubsetAndANewColumn() {
    SurveyDesign design = SurveyDesign.of(gappy()).weights("w");
    Nonprob request = Nonprob.data(gappy().filter("!is.na(q)"));
    assertThat(gapWarnings(request.outcome("x ~ I(q %in% 4:5)").svydesign(design)))
        .contains("20 rows of the survey");
    assertThat(gapWarnings(request.outcome("x ~ 1").svydesign(design.subset("!q %in% 4:5"))))
        .contains("keeps 20 rows of the survey");
    assertThat(gapWarnings(mean(gappy().withColumn("net", "q %in% 4:5"), "net")))
        .contains("'q' is missing in 20 rows");
  }

  private Table gappy() {
    return new SavFile(100)
        .numbers("q", i -> i % 5 == 0 ? Double.NaN : i % 5 + 1, SCALE)
        .numbers("x", i -> i % 2)
        .numbers("w", i -> 50)
        .table(folder);
  }

  private static String gapWarnings(Nonprob request) {
    return warnings(request).stream()
        .filter(warning -> warning.startsWith("gaps_as_no"))
        .collect(Collectors.joining());
  }
}
